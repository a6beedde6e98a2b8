package io.cruet.store.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import java.security.MessageDigest;
import java.util.function.UnaryOperator;

/**
 * Authenticates a new connection in both directions. The client and then the server prove that they
 * know the secret, with an HMAC over both sides' nonces.
 */
final class Handshake {
  private final ServerId server;
  private final String client;
  private final ClusterSecret secret;

  Handshake(ServerId server, String client, ClusterSecret secret) {
    this.server = server;
    this.client = client;
    this.secret = secret;
  }

  /** Returns the server's folder of shared memory, or an empty string. */
  String perform(UnaryOperator<ByteBuf> call) {
    byte[] ours = ClusterSecret.randomBytes(WireProtocol.NONCE_BYTES);
    byte[] name = client.getBytes(UTF_8);
    byte[] theirs =
        WireProtocol.readToken(
            call.apply(
                WireProtocol.writeText(
                        WireProtocol.Op.HELLO
                            .start()
                            .writeInt(WireProtocol.MAGIC)
                            .writeInt(WireProtocol.VERSION),
                        client)
                    .writeBytes(ours)));
    ByteBuf reply =
        call.apply(
            WireProtocol.Op.PROVE.start().writeBytes(secret.prove("client", ours, theirs, name)));
    if (!MessageDigest.isEqual(
        WireProtocol.readToken(reply), secret.prove("server", ours, theirs, name))) {
      throw new StoreException(
          StoreException.Reason.REFUSED, server.label() + " does not know the cluster's secret");
    } else if (!WireProtocol.readText(reply).equals(server.toString())) {
      throw new StoreException(
          StoreException.Reason.MISSING,
          server.label()
              + " has been restarted, and what it held is lost; a graph comes back if there is a"
              + " data directory, and else must be imported again");
    }
    return WireProtocol.readText(reply);
  }
}
