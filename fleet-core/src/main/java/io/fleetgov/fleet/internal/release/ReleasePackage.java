package io.fleetgov.fleet.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.internal.format.Columns;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One release as a small, self-contained and signed string of bytes, for a vehicle that cannot or
 * need not read the models topic. {@code fleet-core/README.md} has the layout.
 *
 * @param signers the keys whose signatures it matches, each in DER
 * @param lineup with no shadowed models; empty if the package had to leave a model out
 */
public record ReleasePackage(long release, List<ByteBuffer> signers, Optional<Lineup> lineup) {
  public static final int MAX_BYTES = 128 << 10;

  /** "FGPK" */
  private static final int MAGIC = 0x4B504746;

  private static final int FORMAT_VERSION = 1;
  private static final int MAX_SECTIONS = 64;
  private static final int KEY_BYTES = 32;
  private static final int SIGNATURE_BYTES = 64;

  // The sections' types.
  private static final int RELEASE = 1;
  private static final int PLANT = 2;
  private static final int KEYS = 3;
  private static final int IN_SERVICE = 4;
  private static final int CANARY = 5;

  /** A reader skips a section that it does not know, unless its type is at least this. */
  private static final int FIRST_CRITICAL_TYPE = 0x8000;

  /**
   * A vehicle's rank is a multiple of this, so a share that is rounded up to one keeps its cohort.
   */
  private static final double SHARE_UNIT = 0x1p-53;

  /** The same inputs always give the same bytes. */
  public static byte[] seal(Lineup lineup, PlantSpec plant, Signer signer) {
    NumberedModel canary = lineup.canary();
    long share = canary == null ? 0 : (long) Math.ceil(lineup.canaryShare() / SHARE_UNIT);
    PackageBytes keys = new PackageBytes();
    signer.publicKeys().forEach(key -> keys.raw(Ed25519.toRaw(key)));
    PackageBytes body =
        new PackageBytes()
            .section(
                RELEASE,
                new PackageBytes().whole(lineup.release(), Long.BYTES).whole(share, Long.BYTES))
            .section(PLANT, new PackageBytes().text(plant.id()).text(plant.parameterHash()))
            .section(KEYS, keys)
            .section(IN_SERVICE, PackedModels.pack(lineup.inService()));
    if (canary != null) {
      body.section(CANARY, PackedModels.pack(canary));
    }
    PackageBytes out =
        new PackageBytes()
            .whole(MAGIC, Integer.BYTES)
            .whole(FORMAT_VERSION, Integer.BYTES)
            .sized(body);
    byte[] signed = out.toBytes();
    signer.keys().forEach(key -> out.raw(Ed25519.sign(key.getPrivate(), signed)));
    return out.toBytes();
  }

  /** Checks a package as a release is checked: its signatures, its plant and its models. */
  public static ReleasePackage open(byte @Nullable [] bytes, PlantSpec plant, Trust trust)
      throws Refusal.Raised {
    return reading(bytes, in -> read(in, plant, trust));
  }

  /** Checks only the layout and the signatures, for a carrier that knows no plant. */
  public static long numberOf(byte @Nullable [] bytes, Trust trust) throws Refusal.Raised {
    return reading(bytes, in -> Signed.read(in, trust).release);
  }

  private interface Reading<T> {
    T from(ByteBuffer in) throws Refusal.Raised;
  }

  private static <T> T reading(byte @Nullable [] bytes, Reading<T> reading) throws Refusal.Raised {
    if (bytes == null || bytes.length > MAX_BYTES) {
      throw unreadable("it has no value, or over " + (MAX_BYTES >> 10) + " KiB");
    }
    try {
      return reading.from(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
    } catch (BufferUnderflowException e) {
      throw unreadable("it ends too early");
    } catch (IllegalArgumentException e) {
      throw unreadable("a model is mis-shaped: " + e.getMessage());
    }
  }

  /** The parts of a package that do not depend on its plant. */
  private record Signed(
      long release, double share, List<ByteBuffer> signers, Map<Integer, ByteBuffer> sections) {
    static Signed read(ByteBuffer in, Trust trust) throws Refusal.Raised {
      if (in.getInt() != MAGIC) {
        throw unreadable("it is no release package");
      }
      int version = in.getInt();
      if (version != FORMAT_VERSION) {
        throw unreadable(
            "its format is version " + version + ", and this build reads " + FORMAT_VERSION);
      }
      Map<Integer, ByteBuffer> sections = sectionsOf(take(in, in.getInt()));
      List<ByteBuffer> signers = signersOf(in, required(sections, KEYS));
      trust.require(signers);

      ByteBuffer head = required(sections, RELEASE);
      long release = head.getLong();
      double share = head.getLong() * SHARE_UNIT;
      if (release < 1 || share < 0 || share > 1) {
        throw unreadable("its release's number or its canary's share is out of range");
      }
      return new Signed(release, share, signers, sections);
    }
  }

  private static ReleasePackage read(ByteBuffer in, PlantSpec plant, Trust trust)
      throws Refusal.Raised {
    Signed signed = Signed.read(in, trust);
    Map<Integer, ByteBuffer> sections = signed.sections;
    ByteBuffer names = required(sections, PLANT);
    ModelCatalog.requirePlant(plant, text(names), text(names));
    Optional<NumberedModel> inService = PackedModels.unpack(required(sections, IN_SERVICE), plant);
    Optional<NumberedModel> canary =
        Optional.ofNullable(sections.get(CANARY))
            .flatMap(section -> PackedModels.unpack(section, plant));
    return new ReleasePackage(
        signed.release,
        signed.signers,
        inService
            .filter(model -> canary.isPresent() == sections.containsKey(CANARY))
            .map(
                model ->
                    new Lineup(
                        signed.release, model, canary.orElse(null), signed.share, List.of())));
  }

  private static Map<Integer, ByteBuffer> sectionsOf(ByteBuffer body) throws Refusal.Raised {
    Map<Integer, ByteBuffer> sections = new HashMap<>();
    for (int count = 1; body.hasRemaining(); count++) {
      int type = body.getChar();
      boolean known = type >= RELEASE && type <= CANARY;
      if (type >= FIRST_CRITICAL_TYPE) {
        throw unreadable("it has a section that only a later build can read");
      } else if ((sections.put(type, take(body, body.getInt())) != null && known)
          || count > MAX_SECTIONS) {
        throw unreadable("it has a section twice, or too many");
      }
    }
    return sections;
  }

  /** The signatures follow all that they cover, in the order of the keys. */
  private static List<ByteBuffer> signersOf(ByteBuffer in, ByteBuffer keys) throws Refusal.Raised {
    int count = keys.remaining() / KEY_BYTES;
    if (keys.remaining() % KEY_BYTES != 0
        || count > Signer.MAX_KEYS
        || in.remaining() != count * SIGNATURE_BYTES) {
      throw unreadable("its keys and signatures do not pair up");
    }
    byte[] signed = Columns.toBytes(in.duplicate().flip());
    List<ByteBuffer> signers = new ArrayList<>();
    while (keys.hasRemaining()) {
      byte[] key = Ed25519.fromRaw(Columns.toBytes(take(keys, KEY_BYTES)));
      Trust.requireSignature(key, signed, Columns.toBytes(take(in, SIGNATURE_BYTES)));
      signers.add(ByteBuffer.wrap(key));
    }
    return signers;
  }

  private static ByteBuffer required(Map<Integer, ByteBuffer> sections, int type)
      throws Refusal.Raised {
    return Optional.ofNullable(sections.get(type))
        .orElseThrow(() -> unreadable("it lacks section " + type));
  }

  private static String text(ByteBuffer in) {
    return UTF_8.decode(take(in, in.getChar())).toString();
  }

  private static ByteBuffer take(ByteBuffer in, int size) {
    if (size < 0 || size > in.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer part = in.slice(in.position(), size).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.position() + size);
    return part;
  }

  private static Refusal.Raised unreadable(String why) {
    return new Refusal.Raised(Refusal.Kind.UNREADABLE, why);
  }
}
