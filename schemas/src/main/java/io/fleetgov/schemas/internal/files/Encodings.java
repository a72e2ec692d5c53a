package io.fleetgov.schemas.internal.files;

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
import java.util.Optional;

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
    try (InputStream in = source.open()) {
      Optional<Charset> marked = markedBy(in.readNBytes(3));
      if (marked.isPresent()) {
        return marked.get();
      }
    }
    try (Reader strict = new InputStreamReader(source.open(), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return LEGACY;
    }
  }

  /** The encoding that a text's first bytes show. */
  public static Optional<Charset> markedBy(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith("\357\273\277")) {
      return Optional.of(UTF_8);
    } else if (head.length < 2) {
      return Optional.empty();
    }
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    if (start.startsWith("\377\376") || (head[0] != 0 && head[1] == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    return start.startsWith("\376\377") || (head[0] == 0 && head[1] != 0)
        ? Optional.of(StandardCharsets.UTF_16BE)
        : Optional.empty();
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
