package io.cruet.protocol.internal.serialization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.cruet.api.internal.Declarations;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** This class stands for the program, so its nested records are the ones that get numbers. */
class KryoSerializerTest {
  private static final long[] LONGS = {
    0, -1, Long.MIN_VALUE, Long.MAX_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE, 0x8000, 0x80
  };
  private static final double[] DOUBLES = {
    -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Double.MAX_VALUE, Float.MIN_VALUE
  };
  private static final int[] LENGTHS = {0, 1, 2, 7, 8, 9, 15, 16, 17, 253, 254, 255, 256, 70_000};
  private static final List<String> ALPHABETS =
      List.of("\0a", "abc012", "a\u00e9\u00ff", "a\u0100", "\ud83d\ude00", "a\ud800\udfff\uffff");

  enum Sign {
    PLAIN,
    WITH_BODY {
      @Override
      public String toString() {
        return "with a body";
      }
    }
  }

  record Empty() {}

  record Primitives(boolean z, byte b, short s, char c, int i, long j, float f, double d) {}

  record Boxes(
      @Nullable Boolean z,
      @Nullable Byte b,
      @Nullable Short s,
      @Nullable Character c,
      @Nullable Integer i,
      @Nullable Long j,
      @Nullable Float f,
      @Nullable Double d) {}

  private record Nested(
      @Nullable String first,
      @Nullable Primitives primitives,
      @Nullable Sign sign,
      @Nullable Boxes boxes,
      @Nullable Empty empty,
      @Nullable UUID id,
      @Nullable String last) {}

  record Chain(String name, @Nullable Chain previous) {}

  record Mutable(List<String> names) {}

  record Secret(String text) {}

  record HoldsSecret(Secret secret) {}

  record Positive(int number) {
    Positive {
      if (number <= 0) {
        throw new IllegalArgumentException(number + " is not positive");
      }
    }
  }

  private static KryoSerializer serializer(Declarations.Coding<?>... codings) {
    return new KryoSerializer(KryoSerializerTest.class, List.of(codings));
  }

  private static String string(Random random) {
    String alphabet = ALPHABETS.get(random.nextInt(ALPHABETS.size()));
    int length =
        random.nextInt(20) == 0 ? LENGTHS[random.nextInt(LENGTHS.length)] : random.nextInt(18);
    StringBuilder text = new StringBuilder();
    while (text.length() < length) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }

  private static Primitives primitives(Random random) {
    long j = random.nextBoolean() ? LONGS[random.nextInt(LONGS.length)] : random.nextLong();
    double d = random.nextBoolean() ? DOUBLES[random.nextInt(DOUBLES.length)] : random.nextDouble();
    return new Primitives(j < 0, (byte) j, (short) j, (char) ~j, (int) j, j, (float) d, d);
  }

  private static <T> @Nullable T orNull(Random random, T value) {
    return random.nextInt(4) == 0 ? null : value;
  }

  private static Boxes boxes(Random random) {
    Primitives p = primitives(random);
    return new Boxes(
        orNull(random, p.z()),
        orNull(random, p.b()),
        orNull(random, p.s()),
        orNull(random, p.c()),
        orNull(random, p.i()),
        orNull(random, p.j()),
        orNull(random, p.f()),
        orNull(random, p.d()));
  }

  private static Nested nested(Random random) {
    return new Nested(
        orNull(random, string(random)),
        orNull(random, primitives(random)),
        orNull(random, random.nextBoolean() ? Sign.PLAIN : Sign.WITH_BODY),
        orNull(random, boxes(random)),
        orNull(random, new Empty()),
        orNull(random, new UUID(random.nextLong(), random.nextLong())),
        orNull(random, string(random)));
  }

  private static @Nullable Object anything(Random random) {
    Primitives p = primitives(random);
    return switch (random.nextInt(9)) {
      case 0 -> null;
      case 1, 2 -> string(random);
      case 3 ->
          List.<Object>of(p.z(), p.b(), p.s(), p.c(), p.i(), p.j(), p.f(), p.d())
              .get(random.nextInt(8));
      case 4 ->
          List.of(Sign.PLAIN, Sign.WITH_BODY, TimeUnit.DAYS, new Empty()).get(random.nextInt(4));
      case 5 -> new Chain(string(random), new Chain(string(random), null));
      case 6 -> List.of(new Secret(string(random)));
      default -> nested(random);
    };
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void randomObjectsComeBackEqualInSequenceAndByOffset(long seed) {
    Random random = new Random(seed);
    List<@Nullable Object> objects = new ArrayList<>();
    List<Integer> offsets = new ArrayList<>();
    KryoSerializer writer = serializer();
    Output out = new Output(1, -1);
    for (int i = 0; i < 20_000; i++) {
      objects.add(anything(random));
      offsets.add(out.position());
      writer.write(out, objects.get(i));
    }
    byte[] bytes = out.toBytes();
    KryoSerializer reader = serializer();
    Input in = new Input(bytes);
    for (int i = 0; i < objects.size(); i++) {
      assertThat(reader.read(in)).isEqualTo(objects.get(i));
      assertThat(reader.read(bytes, offsets.get(i))).isEqualTo(objects.get(i));
    }
    assertThat(in.position()).isEqualTo(bytes.length);
  }

  @Test
  void anObjectThatEndsItsArrayComesBackEqual() {
    Random random = new Random(5);
    KryoSerializer serializer = serializer();
    for (int i = 0; i < 2000; i++) {
      Object object = i % 2 == 0 ? nested(random) : string(random);
      assertThat(serializer.decode(serializer.encode(object))).isEqualTo(object);
    }
  }

  @Test
  void onlyImmutableRecordsWithNoCyclesAreFlat() {
    KryoSerializer serializer = serializer();
    assertThat(serializer.isFlat(nested(new Random(6)))).isTrue();
    assertThat(serializer.isFlat("text")).isTrue();
    assertThat(serializer.isFlat(new Chain("a", null))).isFalse();
    assertThat(serializer.isFlat(new Mutable(new ArrayList<>()))).isFalse();
  }

  @Test
  void aCodecAppliesToARecordAndToAComponent() {
    KryoSerializer serializer =
        serializer(
            new Declarations.Coding<>(
                Secret.class,
                (out, secret) -> out.writeUTF("***"),
                in -> new Secret(in.readUTF())));
    assertThat(serializer.decode(serializer.encode(new Secret("a")))).isEqualTo(new Secret("***"));
    assertThat(serializer.decode(serializer.encode(new HoldsSecret(new Secret("a")))))
        .isEqualTo(new HoldsSecret(new Secret("***")));
    assertThat(serializer.isFlat(new Positive(1))).isTrue();
  }

  @Test
  void aRecordIsValidatedByItsConstructorWhenItIsRead() {
    KryoSerializer serializer = serializer();
    byte[] bytes = serializer.encode(new Positive(7));
    bytes[1] = 0;
    assertThatThrownBy(() -> serializer.decode(bytes)).hasMessage("0 is not positive");
  }
}
