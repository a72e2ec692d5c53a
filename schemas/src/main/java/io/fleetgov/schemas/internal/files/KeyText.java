package io.fleetgov.schemas.internal.files;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Small files of keys, certificates and passwords, in whichever encoding an editor saved them. */
public final class KeyText {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");

  /** One block of a PEM file, such as a CERTIFICATE, and all the text after its first line. */
  public record Block(Path file, String kind, CharSequence rest) {
    /** Refuses a block of another kind. */
    public byte[] decodeAs(String needed) {
      if (!kind.equals(needed)) {
        throw new BadInputException(
            file + ": it is marked " + kind + ", where a plain " + needed + " is needed");
      }
      String noun = kind.substring(kind.lastIndexOf(' ') + 1).toLowerCase(Locale.ROOT);
      Matcher end = Pattern.compile("-----END " + kind + "-----").matcher(rest);
      if (!end.find()) {
        throw new BadInputException(
            file + ": the " + noun + " has no END line; it may be cut short");
      }
      try {
        return Base64.getDecoder()
            .decode(rest.subSequence(0, end.start()).toString().replaceAll("[\\s\\h]", ""));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(file + ": the " + noun + " is damaged: it is not Base64", e);
      }
    }
  }

  private KeyText() {}

  public static List<Block> blocksOf(Path file) {
    String text = read(file);
    return BEGIN
        .matcher(text)
        .results()
        .map(
            begin ->
                new Block(
                    file,
                    begin.group(1),
                    java.nio.CharBuffer.wrap(text, begin.end(), text.length())))
        .toList();
  }

  /** The whole text, less its byte-order mark. */
  public static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(
            file + ": larger than 1 MiB, so not a key, a certificate or a password");
      }
      String text = new String(bytes, Encodings.detect(() -> new ByteArrayInputStream(bytes)));
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }
}
