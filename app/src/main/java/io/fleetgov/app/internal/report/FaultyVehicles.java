package io.fleetgov.app.internal.report;

import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.evaluation.VehicleFault;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which vehicles have shown which faults. */
final class FaultyVehicles {
  /** A sender may make up any number of ids. */
  private static final int MAX_VEHICLES = 10_000;

  private record Tally(long records, long samples) {
    Tally plus(Tally more) {
      return new Tally(records + more.records, samples + more.samples);
    }
  }

  private final Map<String, Map<VehicleFault, Tally>> vehicles = new TreeMap<>();
  private long supervised;

  void add(String vehicleId, FrameFaults faults) {
    supervised += faults.supervised();
    if (vehicles.size() < MAX_VEHICLES || vehicles.containsKey(vehicleId)) {
      faults
          .samples()
          .forEach(
              (fault, samples) ->
                  vehicles
                      .computeIfAbsent(vehicleId, id -> new EnumMap<>(VehicleFault.class))
                      .merge(fault, new Tally(1, samples), Tally::plus));
    }
  }

  long samplesSupervised() {
    return supervised;
  }

  /** A row for each vehicle and fault. */
  List<Figures> figures() {
    List<Figures> rows = new ArrayList<>();
    vehicles.forEach(
        (id, faults) ->
            faults.forEach(
                (fault, tally) ->
                    rows.add(
                        new Figures()
                            .with("vehicle_id", id)
                            .with("fault", fault.word())
                            .with("records", tally.records)
                            .with("samples", tally.samples)
                            .with("meaning", fault.meaning()))));
    return rows;
  }
}
