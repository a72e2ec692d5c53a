package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.ModelDecisions;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The figures of some telemetry: a frame's, a vehicle's, a time window's or the fleet's. Summaries
 * merge in any order and grouping. Reports, the dashboard, the stages and the metrics all read
 * this.
 */
public final class Summary {
  /** The sums over frames of the same {@link Circumstances}. */
  public final class Part {
    public final Circumstances circumstances;
    public final Counts counts;

    /** For each of the versions run, and then for the applied commands. */
    private final Performance[] judged;

    private Part(Circumstances circumstances, Counts counts) {
      this.circumstances = circumstances;
      this.counts = counts;
      int models = circumstances.versionsRun().size();
      judged = new Performance[models == 0 ? 0 : models + 1];
      Arrays.setAll(judged, any -> new Performance(plant));
    }

    /** Whether a constraint was broken, or no command could keep it. */
    boolean isUnsafe() {
      return counts.violations() > 0 || circumstances.held();
    }

    /** Empty if that model was not held against labels here. */
    public Optional<Performance> of(long version) {
      int place = circumstances.versionsRun().indexOf(version);
      return place < 0 ? Optional.empty() : Optional.of(judged[place]);
    }

    /** Of the commands that the vehicles applied. It has no samples where they are not known. */
    public Performance applied() {
      return judged.length == 0 ? new Performance(plant) : judged[judged.length - 1];
    }

    /** Empty unless both that model and the one in service were held against labels here. */
    public Optional<Comparison> comparison(long version) {
      return of(version)
          .flatMap(
              own ->
                  of(circumstances.fleetVersion())
                      .map(inService -> new Comparison(own, inService)));
    }
  }

  private static final int PERFORMANCE_BYTES = 500;

  private final PlantSpec plant;
  private final Map<Circumstances, Part> parts = new LinkedHashMap<>(2);

  public Summary(PlantSpec plant) {
    this.plant = plant;
  }

  /** {@code noted} has the faults that only the governor could see. */
  public static Summary of(DecisionFrame frame, FrameFaults noted, PlantSpec plant) {
    Summary summary = new Summary(plant);
    Part part = summary.put(Circumstances.of(frame), Counts.of(frame, noted, plant));
    List<ModelDecisions> judged = DecisionRecords.judged(frame);
    for (int i = 0; i < judged.size(); i++) {
      part.judged[i].add(frame, judged.get(i));
    }
    return summary;
  }

  public static Summary of(DeadLetter letter, FrameFaults noted, PlantSpec plant) {
    Summary summary = new Summary(plant);
    summary.put(Circumstances.NONE, Counts.of(letter, noted));
    return summary;
  }

  /** Leaves the other as it is, and keeps nothing of it that can change. */
  public void addAll(Summary other) {
    for (Part theirs : other.parts.values()) {
      Part own =
          parts.computeIfAbsent(theirs.circumstances, fresh -> new Part(fresh, new Counts()));
      own.counts.addAll(theirs.counts);
      for (int i = 0; i < own.judged.length; i++) {
        own.judged[i].addAll(theirs.judged[i]);
      }
    }
  }

  public Collection<Part> parts() {
    return Collections.unmodifiableCollection(parts.values());
  }

  public Counts counts() {
    Counts all = new Counts();
    parts.values().forEach(part -> all.addAll(part.counts));
    return all;
  }

  /** By version, the samples that it decided. */
  public SortedMap<Long, Long> decidedByVersion() {
    SortedMap<Long, Long> decided = new TreeMap<>();
    parts.values().stream()
        .filter(part -> part.counts.decided() > 0)
        .forEach(
            part ->
                decided.merge(
                    part.circumstances.servedVersion(), part.counts.decided(), Long::sum));
    return decided;
  }

  /** By version, on the labelled samples that it decided. */
  public SortedMap<Long, Performance> served() {
    return byVersion(part -> List.of(part.servedVersion()));
  }

  /** The same on all that it ran on, serving or in the shadow. */
  public SortedMap<Long, Performance> ran() {
    return byVersion(Circumstances::versionsRun);
  }

  /** Each model that served, without their merging: for a caller that is in a hurry. */
  public void forEachServed(Consumer<Performance> handler) {
    parts.values().forEach(part -> part.of(part.circumstances.servedVersion()).ifPresent(handler));
  }

  /**
   * The serving models' proposals that would have broken a limit, on vehicles that run the guard.
   */
  public long caughtByTheGuard() {
    return parts.values().stream()
        .filter(part -> part.counts.ungoverned() == 0)
        .flatMap(part -> part.of(part.circumstances.servedVersion()).stream())
        .mapToLong(Performance::violations)
        .sum();
  }

  /** Labelled samples that had something to decide. */
  public long activeSamples() {
    return served().values().stream().mapToLong(Performance::activeSamples).sum();
  }

  public Performance applied() {
    Performance all = new Performance(plant);
    parts.values().forEach(part -> all.addAll(part.applied()));
    return all;
  }

  /** Each candidate, and the baseline, beside the model in service. */
  public SortedMap<Comparison.Pair, Comparison> comparisons() {
    SortedMap<Comparison.Pair, Comparison> comparisons = new TreeMap<>();
    for (Part part : parts.values()) {
      for (Comparison.Pair pair : part.circumstances.pairs()) {
        Comparison more = part.comparison(pair.version()).orElseThrow();
        Comparison both = comparisons.computeIfAbsent(pair, fresh -> new Comparison(plant));
        both.own().addAll(more.own());
        both.inService().addAll(more.inService());
      }
    }
    return comparisons;
  }

  /** The samples that were decided under the releases which had a pair side by side. */
  public long decidedDuring(Comparison.Pair pair) {
    Set<Long> releases =
        parts.keySet().stream()
            .filter(each -> each.pairs().contains(pair))
            .map(Circumstances::release)
            .collect(Collectors.toSet());
    return parts.values().stream()
        .filter(part -> releases.contains(part.circumstances.release()))
        .mapToLong(part -> part.counts.decided())
        .sum();
  }

  /**
   * Keeps one histogram for each version, where there would be one for each release. Only {@link
   * #ran} and {@link #applied} then have the right percentiles.
   */
  void poolHistograms() {
    Map<Long, Performance> pools = new HashMap<>();
    for (Part part : parts.values()) {
      List<Long> versions = part.circumstances.versionsRun();
      for (int i = 0; i < part.judged.length; i++) {
        Performance sums = part.judged[i];
        Performance pool =
            sums.activeSamples() == 0
                ? null
                : pools.putIfAbsent(i < versions.size() ? versions.get(i) : Long.MIN_VALUE, sums);
        if (pool != null) {
          pool.nominalSpread.takeCountsOf(sums.nominalSpread);
          pool.proposalSpread.takeCountsOf(sums.proposalSpread);
        }
      }
    }
  }

  long heapBytes() {
    return parts.values().stream()
        .flatMap(part -> Arrays.stream(part.judged))
        .mapToLong(
            sums ->
                PERFORMANCE_BYTES
                    + sums.nominalSpread.heapBytes()
                    + sums.proposalSpread.heapBytes())
        .sum();
  }

  void write(Packer out) {
    out.whole(parts.size());
    for (Part part : parts.values()) {
      part.circumstances.write(out);
      part.counts.write(out);
      for (Performance sums : part.judged) {
        sums.write(out);
      }
    }
  }

  void read(Unpacker in) {
    for (int left = in.count(); left > 0; left--) {
      Circumstances circumstances = Circumstances.read(in);
      in.require(circumstances.versionsRun().size() <= Byte.MAX_VALUE);
      Part part = put(circumstances, new Counts());
      part.counts.read(in);
      for (Performance sums : part.judged) {
        sums.read(in);
      }
    }
  }

  private Part put(Circumstances circumstances, Counts counts) {
    Part part = new Part(circumstances, counts);
    parts.put(circumstances, part);
    return part;
  }

  private SortedMap<Long, Performance> byVersion(Function<Circumstances, List<Long>> versions) {
    SortedMap<Long, Performance> sums = new TreeMap<>();
    for (Part part : parts.values()) {
      for (long version : versions.apply(part.circumstances)) {
        part.of(version)
            .ifPresent(
                more ->
                    sums.computeIfAbsent(version, fresh -> new Performance(plant)).addAll(more));
      }
    }
    return sums;
  }
}
