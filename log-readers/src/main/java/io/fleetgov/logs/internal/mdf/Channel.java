package io.fleetgov.logs.internal.mdf;

/** A number that was logged over time. */
public final class Channel {
  public final String name;

  /** As written; "" if it has none. */
  public final String unit;

  public final ChannelGroup group;
  final Field field;

  Channel(ChannelGroup group, Field field) {
    name = field.name;
    this.group = group;
    this.field = field;
    unit = field.unit();
  }
}
