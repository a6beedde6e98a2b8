package io.cruet.server.internal;

import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import io.cruet.store.internal.verbs.CleanupStack;
import io.cruet.store.internal.verbs.RdmaEndpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts RDMA connections, whose transfers the device then serves without the CPU. RDMA has no
 * authentication and its keys can be guessed, so a connection is accepted only from the address and
 * port that a client has just announced over authenticated TCP. A client has one RDMA connection at
 * a time.
 */
final class RdmaListener implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RdmaListener.class);
  private static final int BACKLOG = 1024;
  private static final int POLL_MILLIS = 200;

  private record Peer(RdmaCmId id, CleanupStack cleanup) {}

  private final CleanupStack cleanup = new CleanupStack();
  private final Thread acceptor = new Thread(this::serve, "cruet-rdma-listener");
  private final RdmaEventChannel connectionEvents;
  private final IbvPd domain;
  private final InetSocketAddress address;
  private final MemoryRegistry registry;

  // By client, and guarded by this.
  private final Map<String, InetSocketAddress> expected = new HashMap<>();
  private final Map<String, Peer> peers = new HashMap<>();

  private volatile boolean closed;

  RdmaListener(InetAddress host) throws IOException {
    try {
      connectionEvents = RdmaEventChannel.createEventChannel();
      cleanup.add(connectionEvents::destroyEventChannel);
      RdmaCmId id = connectionEvents.createId(RdmaCm.RDMA_PS_TCP);
      cleanup.add(id::destroyId);
      id.bindAddr(new InetSocketAddress(host, 0));
      domain = id.getVerbs().allocPd();
      cleanup.add(domain::deallocPd);
      id.listen(BACKLOG);
      address = new InetSocketAddress(host, ((InetSocketAddress) id.getSource()).getPort());
    } catch (IOException e) {
      cleanup.close();
      throw e;
    }
    this.registry = new MemoryRegistry(domain);
    acceptor.setDaemon(true);
    acceptor.start();
  }

  InetSocketAddress address() {
    return address;
  }

  MemoryRegistry registry() {
    return registry;
  }

  /**
   * Closes a client's RDMA connection and allows a new one from {@code source}, unless {@code
   * check} throws. The check and the change are atomic with respect to {@link #drop}.
   */
  synchronized void expect(String client, InetSocketAddress source, Runnable check) {
    check.run();
    drop(client);
    expected.values().remove(source);
    expected.put(client, source);
  }

  /** Destroys a client's queue pair. None of its writes takes effect after this. */
  synchronized void drop(String client) {
    expected.remove(client);
    Peer peer = peers.remove(client);
    if (peer != null) {
      peer.cleanup().close();
    }
  }

  private void serve() {
    while (!closed) {
      try {
        RdmaCmEvent event = connectionEvents.getCmEvent(POLL_MILLIS);
        if (event != null) {
          handle(event);
        }
      } catch (IOException e) {
        LOG.warn("an RDMA connection cannot be accepted: {}", e.getMessage());
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // DiSNI's constants stand in the order of the C library's.
  private synchronized void handle(RdmaCmEvent event) throws IOException {
    RdmaCmId id = event.getConnIdPriv();
    if (event.getEvent() == EventType.RDMA_CM_EVENT_CONNECT_REQUEST.ordinal()) {
      admit(id);
    } else if (event.getEvent() != EventType.RDMA_CM_EVENT_ESTABLISHED.ordinal()) {
      peers.entrySet().stream()
          .filter(entry -> entry.getValue().id().equals(id))
          .map(Map.Entry::getKey)
          .findFirst()
          .map(peers::remove)
          .ifPresent(peer -> peer.cleanup().close());
    }
  }

  /** Accepts a connection request that was announced. Any other is refused by destroying its id. */
  private void admit(RdmaCmId id) throws IOException {
    Object source = id.getDestination();
    Optional<String> client =
        expected.keySet().stream().filter(name -> source.equals(expected.get(name))).findFirst();
    CleanupStack undo = new CleanupStack();
    undo.add(id::destroyId);
    try {
      if (client.isEmpty()) {
        throw new IOException("no client has announced " + source);
      }
      expected.remove(client.get());
      RdmaEndpoint.create(id, domain, 1, undo);
      id.accept(RdmaEndpoint.connectionParameters());
      peers.put(client.get(), new Peer(id, undo));
    } catch (IOException e) {
      undo.close();
      throw e;
    }
  }

  /** Stops listening and closes all connections. All keys must have been revoked first. */
  @Override
  public void close() {
    closed = true;
    try {
      acceptor.join(10L * POLL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (this) {
      List.copyOf(peers.keySet()).forEach(this::drop);
      // An acceptor that still waits on the channel would crash the JVM if that were freed.
      if (!acceptor.isAlive()) {
        cleanup.close();
      }
    }
  }
}
