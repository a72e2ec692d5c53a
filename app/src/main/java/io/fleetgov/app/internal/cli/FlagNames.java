package io.fleetgov.app.internal.cli;

import io.fleetgov.schemas.internal.UserOption;

/** The flags that stand for the options in the other modules' messages. */
public final class FlagNames implements UserOption.Names {
  @Override
  public String of(UserOption option) {
    return switch (option) {
      case ALLOW_UNSIGNED -> "--allow-unsigned";
      case BOOTSTRAP_SERVER -> "--bootstrap-server";
      case CANARY_SHARE -> "--canary-share";
      case COLUMN -> "--column";
      case DATA_DIR -> "--data-dir";
      case DATES -> "--dates";
      case DECIMAL -> "--decimal";
      case ENCODING -> "--encoding";
      case FULL_POWER_W -> "--full-power-w";
      case MAPPING -> "--mapping";
      case MAX_STEP -> "--max-step";
      case MODEL -> "--model";
      case MQTT -> "--mqtt";
      case MQTT_CA -> "--mqtt-ca";
      case PARAMETERS -> "--parameters";
      case PARTITIONS -> "--partitions";
      case PLANT_JAR -> "--plant-jar";
      case PORT -> "--port";
      case PROFILE -> "--profile";
      case PUBLIC_KEY -> "--public-key";
      case REPLICATION -> "--replication";
      case RETENTION -> "--retention";
      case ROBUST -> "--robust";
      case SCHEMA_REGISTRY -> "--schema-registry";
      case SHARD -> "--shard";
      case SHEET -> "--sheet";
      case SIGNING_KEY -> "--signing-key";
      case UNIT -> "--unit";
      case VEHICLE -> "--vehicle";
      case APPLY_TOPIC_SETTINGS -> "fleetgov topics --apply";
      case SAVE_MAPPING -> "fleetgov inspect --save-mapping FILE";
      case SAVE_PARAMETERS -> "fleetgov plant --out FILE";
      case WITHDRAW_CANDIDATE -> "models rollback --candidate N";
    };
  }
}
