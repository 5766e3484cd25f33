package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** A model in both decoders, which must agree on everything that they read and refuse. */
record Checks(PhraseModel model, PlainDecoder plain) {
  /** Empty if both refuse the model. */
  static Optional<Checks> tryParse(byte[] stored) {
    Optional<PhraseModel> model = attempt(() -> PhraseModel.parse(stored), Fault.Kind.DICTIONARY);
    Optional<PlainDecoder> plain = attempt(() -> new PlainDecoder(stored), Fault.Kind.DICTIONARY);
    check(model.isPresent() == plain.isPresent(), "only one decoder refuses the model");
    return model.map(parsed -> new Checks(parsed, plain.orElseThrow()));
  }

  static Checks of(byte[] stored) {
    return new Checks(PhraseModel.parse(stored), new PlainDecoder(stored));
  }

  /** The payload, under a limit that no model reaches. */
  static byte[] payload(PhraseModel model, byte[] value) {
    byte[] out = new byte[50 * value.length + 8];
    return Arrays.copyOf(out, model.compress(value, out, 0, out.length));
  }

  /** Returns the payload, after both decoders have got the value back from it. */
  byte[] roundTrip(byte[] value) {
    byte[] payload = payload(model, value);
    check(Arrays.equals(value, tryDecode(payload, value.length).orElse(null)), "a value changed");
    return payload;
  }

  /** Empty if both refuse the payload. */
  Optional<byte[]> tryDecode(byte[] payload, int length) {
    Optional<byte[]> value =
        attempt(() -> model.decompress(payload, 0, length), Fault.Kind.CORRUPT);
    Optional<byte[]> second = attempt(() -> plain.decode(payload, length), Fault.Kind.CORRUPT);
    check(Arrays.equals(value.orElse(null), second.orElse(null)), "the decoders disagree");
    value.ifPresent(bytes -> check(bytes.length == length, "the length is not the stated one"));
    return value;
  }

  private static <T> Optional<T> attempt(Supplier<T> call, Fault.Kind kind) {
    try {
      return Optional.of(call.get());
    } catch (Fault e) {
      check(e.kind() == kind, "a fault has the wrong kind");
      return Optional.empty();
    } catch (PlainDecoder.Refusal e) {
      return Optional.empty();
    }
  }

  private static void check(boolean condition, String finding) {
    if (!condition) {
      throw new AssertionError(finding);
    }
  }
}
