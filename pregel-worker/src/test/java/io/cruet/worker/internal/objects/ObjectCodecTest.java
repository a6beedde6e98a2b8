package io.cruet.worker.internal.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ObjectCodecTest {
  private static final int PARTITION = 1024;

  record Note(String text, int number) {}

  private final Store store = Store.local(64 << 20);
  private final Namespace job = store.namespace("job");
  private final Region<byte[]> region = job.allocate("payload", ElementType.BYTE, 8 << 20, "me");
  private final PayloadBuffer buffer = new PayloadBuffer(PARTITION, new MessageBudget("Test", 0));
  private final PayloadReader here = new PayloadReader(job);
  private final PayloadReader elsewhere = new PayloadReader(job);
  private final ObjectCodec sender = codecOf(here);
  private final ObjectCodec remote = codecOf(elsewhere);

  private static ObjectCodec codecOf(PayloadReader payloads) {
    return new ObjectCodec(new KryoSerializer(ObjectCodecTest.class, List.of()), payloads);
  }

  @AfterEach
  void close() {
    here.close();
    elsewhere.close();
    region.close();
    store.close();
  }

  private long[] send(List<?> messages) {
    long[] addresses = messages.stream().mapToLong(m -> sender.writeMessage(m, buffer)).toArray();
    sender.flush(buffer);
    buffer.drain(length -> region.map());
    startSuperstep();
    return addresses;
  }

  private void startSuperstep() {
    sender.forgetMessages();
    remote.forgetMessages();
    for (PayloadReader payloads : List.of(here, elsewhere)) {
      payloads.startSuperstep();
      payloads.open(PARTITION, "payload");
    }
  }

  @Test
  void aRegionAndItsPagesAreReusedWithoutStaleMessages() {
    for (int length : new int[] {0, 100, 3, 100_000, 20}) {
      List<Note> notes =
          IntStream.range(0, Math.min(20_000, 3_000_000 / (length + 1)))
              .mapToObj(i -> new Note("x".repeat(length), i))
              .toList();
      long[] addresses = send(notes);
      for (int i = 0; i < addresses.length; i++) {
        assertThat(sender.readMessage(addresses[i], true)).isSameAs(notes.get(i));
        assertThat(remote.readMessage(addresses[i], true)).isEqualTo(notes.get(i));
      }
    }
  }

  @Test
  void aSuperstepThatRunsAgainReadsTheBytes() {
    Note note = new Note("a", 1);
    long address = send(List.of(note))[0];
    sender.writeMessage(new Note("abandoned", 2), buffer);
    sender.flush(buffer);
    startSuperstep();
    assertThat(sender.readMessage(address, true)).isEqualTo(note).isNotSameAs(note);
  }

  @Test
  void manyMessagesAreKeptOnlyWhenEachHasSeveralReceivers() {
    List<String> many = Collections.nCopies(300_000, "m".repeat(16));
    send(many);
    long[] addresses = send(many);
    assertThat(sender.readMessage(addresses[0], false)).isNotSameAs(many.get(0));
    for (int i = 0; i < 4 * addresses.length; i++) {
      sender.readMessage(addresses[i / 4], false);
    }
    sender.forgetMessages();
    send(many);
    assertThat(sender.readMessage(send(many)[many.size() - 1], false)).isSameAs(many.get(0));
  }

  @Test
  void eachReceiverOfAMutableMessageGetsItsOwnCopy() {
    List<Integer> list = new ArrayList<>(List.of(1));
    long address = send(List.of("before", list, "after"))[1];
    assertThat(sender.readMessage(address, true))
        .isEqualTo(list)
        .isNotSameAs(list)
        .isNotSameAs(sender.readMessage(address, true));
  }

  @Test
  void flatMessagesCountTowardsTheBudget() {
    PayloadBuffer small = new PayloadBuffer(0, new MessageBudget("Test", 100_000));
    Note note = new Note("x".repeat(100), 0);
    assertThatThrownBy(
            () -> IntStream.range(0, 2000).forEach(i -> sender.writeMessage(note, small)))
        .hasMessageContaining("raise --mail-budget");
  }
}
