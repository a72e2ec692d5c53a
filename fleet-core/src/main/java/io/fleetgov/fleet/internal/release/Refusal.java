package io.fleetgov.fleet.internal.release;

/** Why a record of the models topic was not taken. */
public record Refusal(Kind kind, String detail) {
  /** The kinds that are counted apart. */
  public enum Kind {
    UNREADABLE,
    UNSIGNED,
    UNKNOWN_KEY,
    ALTERED,
    REPLAYED,
    WRONG_PLANT
  }

  /** Carries a refusal out of the checks. */
  public static final class Raised extends Exception {
    private static final long serialVersionUID = 1L;

    private final Kind kind;

    public Raised(Kind kind, String detail) {
      super(detail);
      this.kind = kind;
    }

    public Refusal refusal() {
      return new Refusal(kind, String.valueOf(getMessage()));
    }
  }
}
