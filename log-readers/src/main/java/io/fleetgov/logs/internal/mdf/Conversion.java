package io.fleetgov.logs.internal.mdf;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Reads the rule that turns one channel's stored numbers into physical ones. */
final class Conversion {
  private static final int FIRST_REFERENCE = 4;
  private static final int FIRST_PARAMETER_BYTE = 24;

  /** Rules may refer to rules. This ends a loop of them. */
  private static final int MAX_RULES = 64;

  private final Blocks blocks;
  private final String channel;
  private final boolean ofIntegers;
  private int rules;

  Conversion(Blocks blocks, String channel, boolean ofIntegers) {
    this.blocks = blocks;
    this.channel = channel;
    this.ofIntegers = ofIntegers;
  }

  /** A number that stands for a text, such as "not available", gives NaN. */
  DoubleUnaryOperator at(long position) {
    if (position == 0) {
      return x -> x;
    }
    Block block = blocks.at(position, "CC", "TX", "MD");
    if (!block.kind().equals("CC")) {
      return x -> Double.NaN;
    } else if (++rules > MAX_RULES) {
      throw unread("runs in a loop, or has over " + MAX_RULES + " parts");
    }
    ByteBuffer head = blocks.data(block, FIRST_PARAMETER_BYTE);
    int type = head.get(0);
    double[] p = new double[head.getChar(6)];
    blocks
        .data(block, FIRST_PARAMETER_BYTE + p.length * Double.BYTES)
        .position(FIRST_PARAMETER_BYTE)
        .asDoubleBuffer()
        .get(p);
    if (!hasItsParameters(type, p.length)) {
      throw blocks.damaged("the conversion of " + Text.quote(channel) + " lacks its numbers");
    }
    return switch (type) {
      case 0 -> x -> x;
      case 1 -> x -> p[1] * x + p[0];
      case 2 -> x -> ((p[0] * x + p[1]) * x + p[2]) / ((p[3] * x + p[4]) * x + p[5]);
      case 3 -> {
        String formula = blocks.text(block.link(FIRST_REFERENCE));
        yield Formula.parse(formula)
            .orElseThrow(() -> unread("is the formula " + Text.quote(formula)));
      }
      case 4, 5 -> x -> lookUp(p, x, type == 4);
      case 6 -> x -> p[Math.min(3 * rangeOf(p, 3, x) + 2, p.length - 1)];
      case 7, 8 -> byCase(block, p, type == 7 ? 1 : 2);
      default -> throw unread("does not give numbers");
    };
  }

  private static boolean hasItsParameters(int type, int count) {
    return switch (type) {
      case 1 -> count >= 2;
      case 2 -> count >= 6;
      case 4, 5 -> count >= 2 && count % 2 == 0;
      case 6 -> count % 3 == 1;
      default -> true;
    };
  }

  /** Each value or range has a text or a rule of its own, and a last rule serves the rest. */
  private DoubleUnaryOperator byCase(Block block, double[] keys, int stride) {
    List<DoubleUnaryOperator> cases = new ArrayList<>();
    for (int i = 0; i <= keys.length / stride; i++) {
      long link = block.link(FIRST_REFERENCE + i);
      cases.add(link == 0 && i < keys.length / stride ? x -> Double.NaN : at(link));
    }
    return x -> cases.get(rangeOf(keys, stride, x)).applyAsDouble(x);
  }

  /** The first entry that holds a number, or else the count of entries. */
  private int rangeOf(double[] entries, int stride, double x) {
    int count = entries.length / stride;
    for (int i = 0; i < count; i++) {
      double low = entries[stride * i];
      double high = entries[stride * i + Math.min(1, stride - 1)];
      // A range of floats leaves out its upper end.
      if (x >= low && (x < high || (x == high && (ofIntegers || low == high)))) {
        return i;
      }
    }
    return count;
  }

  /** In pairs of a key and a value, sorted by key. Past either end the last value holds. */
  private static double lookUp(double[] pairs, double x, boolean interpolates) {
    int low = 0;
    int high = pairs.length / 2 - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (pairs[2 * middle] <= x) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double width = pairs[2 * high] - pairs[2 * low];
    double share = width > 0 ? Math.max(0, Math.min(1, (x - pairs[2 * low]) / width)) : 0;
    share = interpolates ? share : Math.ceil(share - 0.5);
    return (1 - share) * pairs[2 * low + 1] + share * pairs[2 * high + 1];
  }

  private BadInputException unread(String why) {
    return blocks.refusal(
        "the conversion of "
            + Text.quote(channel)
            + " "
            + why
            + ", which is not read; save the channel's physical values");
  }
}
