package io.cruet.server.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Splits a connection's bytes into frames, and runs the server's side of the handshake. It passes
 * no frame on until the client has proved that it knows the secret.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures to the pipeline.
final class AuthenticatingDecoder extends ByteToMessageDecoder {
  private static final long HANDSHAKE_SECONDS = TimeoutScale.seconds(10).toSeconds();

  private final Supplier<ServerId> server;
  private final ClusterSecret secret;
  private final MemoryPool pool;
  private final Optional<String> refusal;
  private final byte[] ours = ClusterSecret.randomBytes(WireProtocol.NONCE_BYTES);
  private byte[] theirs = {};
  private String client = "";
  private boolean proved;
  private boolean refused;

  /** If {@code refusal} is present, the client is sent that message and disconnected. */
  AuthenticatingDecoder(
      Supplier<ServerId> server, ClusterSecret secret, MemoryPool pool, Optional<String> refusal) {
    this.server = server;
    this.secret = secret;
    this.pool = pool;
    this.refusal = refusal;
  }

  String client() {
    return client;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    Future<?> deadline =
        context
            .executor()
            .schedule(() -> proved ? null : context.close(), HANDSHAKE_SECONDS, TimeUnit.SECONDS);
    context.channel().closeFuture().addListener(closed -> deadline.cancel(false));
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> frames) {
    if (refused) {
      in.skipBytes(in.readableBytes());
    } else if (in.readableBytes() >= Integer.BYTES) {
      int length = in.getInt(in.readerIndex());
      int limit = WireProtocol.MAX_FIELD_BYTES + (proved ? WireProtocol.MAX_DATA_BYTES : 0);
      if (length < 1 || length > limit) {
        refused = true;
        throw new CorruptedFrameException(
            "a frame of " + length + " bytes, where the limit is " + limit);
      } else if (in.readableBytes() - Integer.BYTES >= length) {
        ByteBuf frame = in.skipBytes(Integer.BYTES).readSlice(length);
        if (proved) {
          frames.add(frame.retain());
        } else {
          handshake(context, frame);
        }
      }
    }
  }

  private void handshake(ChannelHandlerContext context, ByteBuf frame) {
    WireProtocol.Op op = WireProtocol.Op.of(frame.readByte());
    if (op == WireProtocol.Op.HELLO
        && theirs.length == 0
        && frame.readInt() == WireProtocol.MAGIC) {
      int version = frame.readInt();
      if (version != WireProtocol.VERSION || refusal.isPresent()) {
        refuse(
            context,
            refusal.orElse(
                "speaks protocol version "
                    + WireProtocol.VERSION
                    + ", and this client speaks version "
                    + version
                    + "; run one release everywhere"));
        return;
      }
      client = WireProtocol.readText(frame);
      theirs = WireProtocol.readToken(frame);
      reply(context, WireProtocol.startReply(context.alloc().buffer()).writeBytes(ours));
    } else if (op == WireProtocol.Op.PROVE
        && theirs.length > 0
        && MessageDigest.isEqual(WireProtocol.readToken(frame), proof("client"))) {
      proved = true;
      pool.connectionOpened(client);
      context.channel().closeFuture().addListener(closed -> pool.connectionClosed(client));
      reply(
          context,
          WireProtocol.writeText(
              WireProtocol.writeText(
                  WireProtocol.startReply(context.alloc().buffer()).writeBytes(proof("server")),
                  server.get().toString()),
              pool.sharedFolder()));
    } else {
      refuse(
          context, "has refused the secret; use the secret file that the cluster was started with");
    }
  }

  private byte[] proof(String side) {
    return secret.prove(side, theirs, ours, client.getBytes(UTF_8));
  }

  private static void reply(ChannelHandlerContext context, ByteBuf frame) {
    context.writeAndFlush(WireProtocol.finish(frame, 0), context.voidPromise());
  }

  private void refuse(ChannelHandlerContext context, String why) {
    refused = true;
    context
        .writeAndFlush(
            WireProtocol.refusal(
                context.alloc().buffer(),
                new StoreException(
                    StoreException.Reason.REFUSED, server.get().label() + " " + why)))
        .addListener(ChannelFutureListener.CLOSE);
  }
}
