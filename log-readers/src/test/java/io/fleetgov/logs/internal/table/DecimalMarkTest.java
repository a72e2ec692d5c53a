package io.fleetgov.logs.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalMarkTest {
  @Property(tries = 3000, seed = "41")
  void aNumberIsReadToTheBitAsTheJdkReadsIt(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double value = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-20, 20));
    // The exact decimals of a tie between two doubles are the hardest to round.
    BigDecimal tie = new BigDecimal(value).add(new BigDecimal(Math.ulp(value) / 2));
    for (String text : List.of(Double.toString(value), tie.toPlainString())) {
      assertThat(DecimalMark.POINT.parse(text)).isEqualTo(Double.parseDouble(text));
      assertThat(DecimalMark.COMMA.parse(text.replace('.', ',')))
          .isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-", ".", "-.", "1.2.3", "--1", "1-", "1d", "0x1p3", "NaN", "1e999", "\u0661"})
  void whatOnlyResemblesANumberIsNone(String cell) {
    assertThat(DecimalMark.POINT.parse(cell)).isNaN();
  }
}
