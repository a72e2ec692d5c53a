package io.fleetgov.lab.internal.study;

import io.fleetgov.avro.ModelRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** All that a study has found. Experiments may write to it from several threads. */
public final class Notebook {
  private final Map<String, List<Row>> tables = Collections.synchronizedMap(new LinkedHashMap<>());
  private final List<Row> findings = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, Recording> recordings = new ConcurrentSkipListMap<>();
  private final Map<String, ModelRecord> models = new ConcurrentSkipListMap<>();

  void table(String name, List<Row> rows) {
    tables.put(name, List.copyOf(rows));
  }

  /** A claim of the paper, or of ours, and whether this run bears it out. */
  void finding(String name, String claim, boolean holds) {
    findings.add(new Row().with("name", name).with("claim", claim).with("holds", holds));
  }

  void keep(String name, Recording recording) {
    recordings.put(name, recording);
  }

  void keep(String name, ModelRecord model) {
    models.put(name, model);
  }

  public Map<String, List<Row>> tables() {
    return Collections.unmodifiableMap(tables);
  }

  public List<Row> findings() {
    return List.copyOf(findings);
  }

  public Map<String, Recording> recordings() {
    return Collections.unmodifiableMap(recordings);
  }

  public Map<String, ModelRecord> models() {
    return Collections.unmodifiableMap(models);
  }
}
