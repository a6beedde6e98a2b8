package io.cruet.bench.internal;

import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import io.cruet.store.Store;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/**
 * Times reads from the store over TCP against a plain blocking socket, which uses direct buffers
 * and copies nothing at either end.
 */
final class TcpBenchmark {
  private static final int SMALL_READS = 30_000;
  private static final int LARGE_BYTES = 1 << 26;
  private static final int LARGE_READS = 30;

  private interface Read {
    void of(int bytes) throws IOException;
  }

  private TcpBenchmark() {}

  static void run(Path cluster, int rounds) throws IOException {
    try (Store store = Store.connect(cluster);
        ServerSocketChannel listener =
            ServerSocketChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        SocketChannel bare =
            SocketChannel.open(listener.getLocalAddress())
                .setOption(StandardSocketOptions.TCP_NODELAY, true)) {
      Thread server = new Thread(() -> serve(listener));
      server.setDaemon(true);
      server.start();
      Region<long[]> region =
          store
              .namespace("bench")
              .allocate("data", ElementType.LONG, LARGE_BYTES / Long.BYTES, "bench");
      Mapping<long[]> mapping = region.map();
      long[] words = new long[LARGE_BYTES / Long.BYTES];
      ByteBuffer buffer = ByteBuffer.allocateDirect(LARGE_BYTES);
      Read ours = bytes -> mapping.read(0, words, 0, bytes / Long.BYTES);
      Read theirs =
          bytes -> {
            bare.write(buffer.clear().putInt(bytes).flip());
            fill(bare, buffer.clear().limit(bytes));
          };
      Comparison latency = new Comparison();
      Comparison bandwidth = new Comparison();
      for (int round = 0; round < rounds + 2; round++) {
        latency.add(
            1e6 * seconds(ours, Long.BYTES, SMALL_READS),
            1e6 * seconds(theirs, Long.BYTES, SMALL_READS));
        bandwidth.add(
            LARGE_BYTES / 1e9 / seconds(ours, LARGE_BYTES, LARGE_READS),
            LARGE_BYTES / 1e9 / seconds(theirs, LARGE_BYTES, LARGE_READS));
      }
      region.release();
      latency.print("", "Microseconds for an 8-byte read, against a bare socket");
      bandwidth.print("", "Gigabytes a second for 64 MiB reads, against a bare socket");
    }
  }

  private static double seconds(Read read, int bytes, int times) throws IOException {
    long start = System.nanoTime();
    for (int i = 0; i < times; i++) {
      read.of(bytes);
    }
    return (System.nanoTime() - start) / 1e9 / times;
  }

  private static void serve(ServerSocketChannel listener) {
    ByteBuffer data = ByteBuffer.allocateDirect(LARGE_BYTES);
    try (SocketChannel client =
        listener.accept().setOption(StandardSocketOptions.TCP_NODELAY, true)) {
      while (true) {
        fill(client, data.clear().limit(Integer.BYTES));
        client.write(data.clear().limit(data.getInt(0)));
      }
    } catch (IOException ended) {
      // The client has closed its end.
    }
  }

  private static void fill(SocketChannel from, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (from.read(buffer) < 0) {
        throw new EOFException();
      }
    }
  }
}
