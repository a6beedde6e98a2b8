package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.TlsConfig;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A blocking TCP connection that carries one request at a time. The calling thread does the I/O
 * itself, which saves a small transfer the two thread wake-ups of an event loop.
 */
final class BlockingConnection implements AutoCloseable {
  static final int CONNECT_MILLIS = (int) TimeoutScale.seconds(5).toMillis();

  private static final long SPIN_NANOS = 60_000;

  private final ServerId server;

  /**
   * Whether to spin while awaiting a reply. It is false under TLS, where {@code available()} does
   * not show that a reply has arrived.
   */
  private final boolean spins;

  private final Socket socket;
  private final DataInputStream in;
  private final OutputStream out;
  private final String sharedFolder;

  BlockingConnection(ServerId server, Handshake handshake, @Nullable SSLContext tls) {
    this.server = server;
    this.spins = tls == null;
    Socket plain = new Socket();
    try {
      plain.setTcpNoDelay(true);
      plain.setSoTimeout(CONNECT_MILLIS);
      plain.connect(new InetSocketAddress(server.host(), server.port()), CONNECT_MILLIS);
      this.socket = tls == null ? plain : secured(plain, server, tls);
      this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      this.out = socket.getOutputStream();
      this.sharedFolder = handshake.perform(this::call);
      socket.setSoTimeout((int) CompletionCounter.DEADLINE.toMillis());
    } catch (IOException | RuntimeException e) {
      close(plain);
      throw e instanceof StoreException known ? known : server.unreachable(e);
    }
  }

  private static Socket secured(Socket plain, ServerId server, SSLContext tls) throws IOException {
    SSLSocket secure =
        (SSLSocket) tls.getSocketFactory().createSocket(plain, server.host(), server.port(), true);
    secure.setSSLParameters(TlsConfig.checkingHost(secure.getSSLParameters()));
    return secure;
  }

  String sharedFolder() {
    return sharedFolder;
  }

  boolean isOpen() {
    return !socket.isClosed();
  }

  /** Sends a request, and returns its reply's fields. If the connection fails it is closed. */
  ByteBuf call(ByteBuf request) {
    try {
      out.write(WireProtocol.finish(request, 0).array(), 0, request.writerIndex());
      spinForReply();
      int length = in.readInt();
      if (length < 1 || length > WireProtocol.MAX_DATA_BYTES + WireProtocol.MAX_FIELD_BYTES) {
        throw new IOException(
            "its answer is not in Cruet's protocol; both sides must agree on TLS");
      }
      int code = in.readByte();
      byte[] fields = new byte[length - 1];
      in.readFully(fields);
      if (code != WireProtocol.OK) {
        throw WireProtocol.failure(code, Unpooled.wrappedBuffer(fields));
      }
      return Unpooled.wrappedBuffer(fields);
    } catch (IOException e) {
      close();
      throw server.unreachable(
          e instanceof EOFException ? new IOException("it closed the connection", e) : e);
    }
  }

  /**
   * Spins briefly before blocking, because sleeping and waking take as long as a nearby server
   * takes to answer.
   */
  @SuppressWarnings("ThreadPriorityCheck") // The server may be waiting for this very core.
  private void spinForReply() throws IOException {
    long start = System.nanoTime();
    while (spins && in.available() == 0 && System.nanoTime() - start < SPIN_NANOS) {
      Thread.yield();
    }
  }

  @Override
  public void close() {
    close(socket);
  }

  private static void close(Socket open) {
    try {
      open.close();
    } catch (IOException e) {
      // Nothing is waiting to be sent.
    }
  }
}
