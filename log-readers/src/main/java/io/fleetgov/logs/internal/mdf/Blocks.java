package io.fleetgov.logs.internal.mdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an MDF file's blocks, and trusts none of their lengths or links. */
final class Blocks {
  static final int HEAD_BYTES = 24;

  private static final int MAX_LINKS = 1 << 20;
  private static final int MAX_TEXT_BYTES = 1 << 12;

  /** Each is linked from just one place, so a second visit means a loop. */
  private final NavigableSet<Long> chained = new TreeSet<>();

  private static final int MAX_CHAINED = 200_000;

  private static final Pattern XML_TEXT = Pattern.compile("<TX>([^<]*+)</TX>");

  final long fileBytes;
  private final String name;
  private final FileChannel file;

  Blocks(String name, FileChannel file, long fileBytes) {
    this.name = name;
    this.file = file;
    this.fileBytes = fileBytes;
  }

  /** Refuses one that is of none of the kinds. */
  Block at(long position, String... kinds) {
    ByteBuffer head = bytes(position, HEAD_BYTES);
    String id = StandardCharsets.ISO_8859_1.decode(head.slice(0, 4)).toString();
    long length = head.getLong(8);
    long linkCount = head.getLong(16);
    if (!id.startsWith("##") || !List.of(kinds).contains(id.substring(2))) {
      throw damaged("byte " + position + " begins no " + String.join(" or ", kinds) + " block");
    } else if (linkCount < 0
        || linkCount > MAX_LINKS
        || length < HEAD_BYTES + Long.BYTES * linkCount) {
      throw damaged("the block at byte " + position + " has an impossible length");
    }
    ByteBuffer linkBytes = bytes(position + HEAD_BYTES, (int) linkCount * Long.BYTES);
    List<Long> links = new ArrayList<>();
    while (linkBytes.hasRemaining()) {
      links.add(linkBytes.getLong());
    }
    long headBytes = HEAD_BYTES + Long.BYTES * linkCount;
    return new Block(position, id.substring(2), links, position + headBytes, length - headBytes);
  }

  /** Hands over a block and those that follow it by their first link. */
  void forEachInChain(long first, String kind, Consumer<Block> handler) {
    for (long position = first; position != 0; ) {
      if (!chained.add(position)) {
        throw damaged("its links run in a loop at byte " + position);
      } else if (chained.size() > MAX_CHAINED) {
        throw refusal(
            "it has over " + MAX_CHAINED + " channels and groups; save those that are needed");
      }
      Block block = at(position, kind);
      handler.accept(block);
      position = block.link(0);
    }
  }

  /** The first bytes of a block's data, which it must have. */
  ByteBuffer data(Block block, int count) {
    if (block.size() < count) {
      throw damaged("the " + block.kind() + " block at byte " + block.position() + " is too short");
    }
    return bytes(block.start(), count);
  }

  /** That of a text block, or the plain text within an XML block. "" for no link. */
  String text(long position) {
    if (position == 0) {
      return "";
    }
    Block block = at(position, "TX", "MD");
    String text =
        new String(data(block, (int) Math.min(block.size(), MAX_TEXT_BYTES)).array(), UTF_8);
    text = text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    if (block.kind().equals("MD")) {
      Matcher plain = XML_TEXT.matcher(text);
      text = plain.find() ? plain.group(1) : "";
    }
    return text.strip();
  }

  ByteBuffer bytes(long position, int count) {
    requireInFile(position, count);
    ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    try {
      while (bytes.hasRemaining()) {
        if (file.read(bytes, position + bytes.position()) < 0) {
          throw new IOException("it was cut short while it was read");
        }
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", name, e);
    }
    return bytes.flip();
  }

  void requireInFile(long position, long count) {
    if (position < 0 || count < 0 || position > fileBytes - count) {
      throw damaged("a block lies past its end");
    }
  }

  /** Where the next group or channel is described, or else where the file ends. */
  long nextChainedAfter(long position) {
    return Objects.requireNonNullElse(chained.higher(position), fileBytes);
  }

  BadInputException damaged(String why) {
    return refusal("the MDF file is damaged or cut short, as " + why + "; copy or save it again");
  }

  BadInputException refusal(String why) {
    return new BadInputException(name + ": " + why);
  }
}
