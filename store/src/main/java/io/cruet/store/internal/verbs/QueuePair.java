package io.cruet.store.internal.verbs;

import static java.util.Objects.requireNonNull;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvSendWR;
import com.ibm.disni.verbs.IbvSge;
import com.ibm.disni.verbs.IbvWC;
import com.ibm.disni.verbs.RdmaCm;
import com.ibm.disni.verbs.RdmaCmEvent;
import com.ibm.disni.verbs.RdmaCmEvent.EventType;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaEventChannel;
import com.ibm.disni.verbs.SVCPollCq;
import com.ibm.disni.verbs.SVCPostSend;
import com.ibm.disni.verbs.SVCReqNotify;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A client's reliable RDMA connection to a server, with prebuilt work requests. Requests finish in
 * the order in which they were posted. One thread at a time may post and poll, while one other
 * thread waits for completions.
 */
public final class QueuePair implements AutoCloseable {
  /** How many requests may be in flight. */
  public static final int DEPTH = 32;

  /** The kinds of work request. */
  public enum Verb {
    READ,
    WRITE,
    /**
     * A write, followed by a read of its last byte. Only the completion of that read proves that
     * other clients can see this write and all earlier ones.
     */
    VISIBLE_WRITE
  }

  /**
   * Tells the server, over an authenticated channel, the address from which the queue pair will
   * connect.
   */
  public interface Announcer {
    void announce(InetSocketAddress source);
  }

  private final CleanupStack cleanup = new CleanupStack();
  private final IbvWC[] finished = Stream.generate(IbvWC::new).limit(DEPTH).toArray(IbvWC[]::new);
  private final Map<Verb, SVCPostSend> posts = new EnumMap<>(Verb.class);
  private final RdmaEventChannel connectionEvents;
  private final IbvMr staging;
  private final RdmaEndpoint endpoint;
  private final SVCPollCq poll;
  private final SVCReqNotify arm;

  /**
   * Connects to a server. All data passes through {@code buffer}, which the caller must keep
   * reachable.
   */
  public QueuePair(
      InetSocketAddress server, ByteBuffer buffer, Duration timeout, Announcer announcer)
      throws IOException {
    int millis = (int) timeout.toMillis();
    try {
      connectionEvents = RdmaEventChannel.createEventChannel();
      cleanup.add(connectionEvents::destroyEventChannel);
      RdmaCmId id = connectionEvents.createId(RdmaCm.RDMA_PS_TCP);
      cleanup.add(id::destroyId);
      id.resolveAddr(null, server, millis);
      expect(EventType.RDMA_CM_EVENT_ADDR_RESOLVED, millis);
      id.resolveRoute(millis);
      expect(EventType.RDMA_CM_EVENT_ROUTE_RESOLVED, millis);
      IbvPd domain = id.getVerbs().allocPd();
      cleanup.add(domain::deallocPd);
      staging = MemoryLockLimit.register(domain, buffer, IbvMr.IBV_ACCESS_LOCAL_WRITE);
      cleanup.add(() -> staging.deregMr().execute());
      endpoint = RdmaEndpoint.create(id, domain, 2 * DEPTH, cleanup);
      prebuild(Verb.READ, IbvSendWR.IBV_WR_RDMA_READ);
      prebuild(Verb.WRITE, IbvSendWR.IBV_WR_RDMA_WRITE);
      prebuild(Verb.VISIBLE_WRITE, IbvSendWR.IBV_WR_RDMA_WRITE, IbvSendWR.IBV_WR_RDMA_READ);
      poll = endpoint.completions().poll(finished, DEPTH);
      cleanup.add(poll::free);
      arm = endpoint.completions().reqNotification(false);
      announcer.announce((InetSocketAddress) id.getSource());
      id.connect(RdmaEndpoint.connectionParameters());
      expect(EventType.RDMA_CM_EVENT_ESTABLISHED, millis);
    } catch (IOException | RuntimeException e) {
      cleanup.close();
      throw e;
    }
  }

  @SuppressWarnings("EnumOrdinal") // DiSNI's constants stand in the order of the C library's.
  private void expect(EventType wanted, int millis) throws IOException {
    RdmaCmEvent event = connectionEvents.getCmEvent(millis);
    if (event == null) {
      throw new IOException("there was no answer in " + millis / 1000 + " s");
    } else if (event.getEvent() != wanted.ordinal()) {
      throw new IOException(describe(event));
    }
  }

  @SuppressWarnings("EnumOrdinal") // DiSNI's constants are in the C library's order.
  private static String describe(RdmaCmEvent event) {
    EventType type = EventType.values()[Math.min(event.getEvent(), EventType.values().length - 1)];
    return switch (type) {
      case RDMA_CM_EVENT_ADDR_ERROR, RDMA_CM_EVENT_ROUTE_ERROR ->
          "no RDMA device here has a route to it";
      case RDMA_CM_EVENT_REJECTED -> "nobody listens there, or the connection was refused";
      case RDMA_CM_EVENT_UNREACHABLE -> "it does not answer";
      case RDMA_CM_EVENT_DISCONNECTED -> "it closed the connection";
      default -> type.toString();
    };
  }

  private void prebuild(Verb verb, int... opcodes) throws IOException {
    List<IbvSendWR> chain = new ArrayList<>();
    for (int opcode : opcodes) {
      IbvSge local = new IbvSge();
      local.setLkey(staging.getLkey());
      IbvSendWR request = new IbvSendWR();
      request.setOpcode(opcode);
      request.getSg_list().add(local);
      request.setNum_sge(1);
      chain.add(request);
    }
    SVCPostSend post = endpoint.pair().postSend(chain, null);
    cleanup.add(post::free);
    posts.put(verb, post);
  }

  /**
   * Starts a transfer between an offset in the buffer and the server's memory.
   *
   * @param ticket what {@link #poll} will return once it has finished, or -1 to ask for no
   *     completion
   */
  public void post(Verb verb, int offset, int bytes, long address, int key, long ticket)
      throws IOException {
    SVCPostSend post = requireNonNull(posts.get(verb));
    if (verb == Verb.VISIBLE_WRITE) {
      configure(post.getWrMod(0), offset, bytes, address, key, -1);
      configure(post.getWrMod(1), offset + bytes - 1, 1, address + bytes - 1, key, ticket);
    } else {
      configure(post.getWrMod(0), offset, bytes, address, key, ticket);
    }
    post.execute();
  }

  private void configure(
      SVCPostSend.SendWRMod request, int offset, int bytes, long address, int key, long ticket) {
    request.setWr_id(ticket);
    request.setSend_flags(ticket < 0 ? 0 : IbvSendWR.IBV_SEND_SIGNALED);
    request.getSgeMod(0).setAddr(staging.getAddr() + offset);
    request.getSgeMod(0).setLength(bytes);
    request.getRdmaMod().setRemote_addr(address);
    request.getRdmaMod().setRkey(key);
  }

  /**
   * Returns the latest ticket to have finished since the last call, or -1. Any failure ends the
   * connection.
   */
  public long poll() throws IOException {
    int count = poll.execute().getPolls();
    for (int i = 0; i < count; i++) {
      if (finished[i].getStatus() != 0) {
        throw new IOException(
            "the device reports " + IbvWC.IbvWcStatus.valueOf(finished[i].getStatus()));
      }
    }
    return count == 0 ? -1 : finished[count - 1].getWr_id();
  }

  /**
   * Requests an event for the next completion, which ends {@link #await}. Completions that have
   * already arrived raise no event, so poll once more before waiting.
   */
  public void arm() throws IOException {
    arm.execute();
  }

  /**
   * Waits for a completion. It also detects a disconnected server, long before the device would
   * give up retrying.
   */
  public void await(int millis) throws IOException {
    if (endpoint.events().getCqEvent(endpoint.completions(), millis)) {
      endpoint.completions().ackEvents(1);
      return;
    }
    RdmaCmEvent event = connectionEvents.getCmEvent(0);
    if (event != null) {
      throw new IOException(describe(event));
    }
  }

  /** After this the device does not touch the buffer. */
  @Override
  public void close() {
    cleanup.close();
  }
}
