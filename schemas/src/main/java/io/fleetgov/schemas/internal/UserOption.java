package io.fleetgov.schemas.internal;

import java.util.ServiceLoader;

/**
 * What a message can tell a user to set or do. As text it is plain words, unless the program
 * supplies its own {@link Names}, as the command line does with its flags.
 */
public enum UserOption {
  ALLOW_UNSIGNED("allow unsigned releases"),
  BOOTSTRAP_SERVER("the bootstrap server"),
  CANARY_SHARE("canary share"),
  COLUMN("the column setting"),
  DATA_DIR("data folder"),
  DATES("the dates setting"),
  DECIMAL("the decimal setting"),
  ENCODING("the encoding setting"),
  FULL_POWER_W("the full power"),
  MAPPING("a mapping file"),
  MAX_STEP("the max-step setting"),
  MODEL("the model setting"),
  MQTT("the MQTT broker's address"),
  MQTT_CA("the MQTT broker's certificate authority"),
  PARAMETERS("parameter file"),
  PARTITIONS("the number of partitions"),
  PLANT_JAR("plant jar"),
  PORT("port"),
  PROFILE("the profile setting"),
  PUBLIC_KEY("a public key"),
  REPLICATION("the replication factor"),
  RETENTION("the retention"),
  ROBUST("robust mode"),
  SCHEMA_REGISTRY("a schema registry"),
  SHARD("shard"),
  SHEET("the sheet setting"),
  SIGNING_KEY("the signing key"),
  UNIT("the unit setting"),
  VEHICLE("the vehicle setting"),

  // Whole commands, which a message puts in quotes.
  APPLY_TOPIC_SETTINGS("apply topic settings"),
  SAVE_MAPPING("save mapping"),
  SAVE_PARAMETERS("save parameters"),
  WITHDRAW_CANDIDATE("roll back a candidate");

  /** What a program's users know the options by. It is found by {@link ServiceLoader}. */
  public interface Names {
    String of(UserOption option);
  }

  private static final Names NAMES =
      ServiceLoader.load(Names.class, Names.class.getClassLoader())
          .findFirst()
          .orElse(option -> option.words);

  private final String words;

  UserOption(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return NAMES.of(this);
  }
}
