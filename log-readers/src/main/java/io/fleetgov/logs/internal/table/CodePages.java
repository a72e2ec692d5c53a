package io.fleetgov.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.internal.files.Encodings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UniversalDetector;

/** Finds the encoding of a table that does not mark it. No number depends on the answer. */
final class CodePages {
  private static final int SAMPLE_BYTES = 1 << 16;

  /** In Latin-1. Western words have accents here and there, and other scripts nothing else. */
  private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\x80-\\xFF]{3}");

  private CodePages() {}

  static Charset detect(String name, Source source) throws IOException {
    byte[] sample = wordsBeyondAscii(name, source);
    String asUtf8 = new String(sample, UTF_8);
    long malformed = asUtf8.chars().filter(c -> c == '\uFFFD').count();
    // One stray byte must not spoil every other name.
    if (4 * malformed <= asUtf8.chars().filter(c -> c > 0x7F).count()) {
      return UTF_8;
    } else if (!OTHER_SCRIPT.matcher(new String(sample, StandardCharsets.ISO_8859_1)).find()) {
      return Encodings.LEGACY;
    }
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(sample);
    detector.dataEnd();
    String found = detector.getDetectedCharset();
    if ("MACCYRILLIC".equals(found)) {
      // It shares its small letters with the Windows page, which is far the commoner.
      return Charset.forName("windows-1251");
    }
    return found != null && Charset.isSupported(found) ? Charset.forName(found) : Encodings.LEGACY;
  }

  /** The first of them, each from its first such byte to the next digit, blank or punctuation. */
  private static byte[] wordsBeyondAscii(String name, Source source) throws IOException {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    LineLimit lines = new LineLimit(name);
    byte[] buffer = new byte[Source.BUFFER_BYTES];
    boolean inWord = false;
    try (InputStream in = source.open("checking")) {
      for (int count; sample.size() < SAMPLE_BYTES && (count = in.read(buffer)) >= 0; ) {
        lines.take(buffer, count);
        for (int i = 0; i < count; i++) {
          if (inWord || buffer[i] < 0) {
            inWord = buffer[i] < 0 || buffer[i] >= '@';
            sample.write(inWord ? buffer[i] : ' ');
          }
        }
      }
    }
    return sample.toByteArray();
  }
}
