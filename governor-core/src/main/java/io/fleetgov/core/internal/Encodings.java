package io.fleetgov.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Finds the encoding of text as editors and spreadsheets save it. */
public final class Encodings {
  /** What text that is neither UTF-8 nor UTF-16 is taken to be. */
  public static final Charset LEGACY = Charset.forName("windows-1252");

  /** Opens the same bytes anew each time. */
  public interface Source {
    InputStream open() throws IOException;
  }

  private Encodings() {}

  public static Charset detect(Source source) throws IOException {
    byte[] head;
    try (InputStream in = source.open()) {
      head = in.readNBytes(2);
    }
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    if (head.length == 2) {
      if ((head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) || (head[0] != 0 && head[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((head[0] == (byte) 0xFE && head[1] == (byte) 0xFF) || (head[0] == 0 && head[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    try (Reader strict = new InputStreamReader(source.open(), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return LEGACY;
    }
  }

  /** Decodes a stream, less its byte-order mark. */
  public static BufferedReader reader(InputStream in, Charset charset) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
    reader.mark(1);
    if (reader.read() != '\uFEFF') {
      reader.reset();
    }
    return reader;
  }
}
