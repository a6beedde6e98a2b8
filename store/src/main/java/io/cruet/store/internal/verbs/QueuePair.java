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
 * A client's reliable connection to a server, with its work requests built beforehand. Requests
 * finish in the order in which they were posted. One thread at a time may post and poll, while one
 * other waits.
 */
public final class QueuePair implements AutoCloseable {
  /** How many requests may be in flight. */
  public static final int DEPTH = 32;

  /** The requests. */
  public enum Verb {
    READ,
    WRITE,
    /**
     * A write, and a read of its last byte. Only that read proves that others can see this write
     * and all before it.
     */
    VISIBLE_WRITE
  }

  /** Tells the server, by some trusted way, from where a connection will come. */
  public interface Announcer {
    void announce(InetSocketAddress source);
  }

  private final CleanupStack cleanup = new CleanupStack();
  private final IbvWC[] finished = Stream.generate(IbvWC::new).limit(DEPTH).toArray(IbvWC[]::new);
  private final Map<Verb, SVCPostSend> posts = new EnumMap<>(Verb.class);
  private final RdmaEventChannel news;
  private final IbvMr staging;
  private final RdmaEndpoint endpoint;
  private final SVCPollCq poll;
  private final SVCReqNotify arm;

  /** Connects. All data will pass through the buffer, which the caller keeps. */
  public QueuePair(
      InetSocketAddress server, ByteBuffer buffer, Duration patience, Announcer announcer)
      throws IOException {
    int millis = (int) patience.toMillis();
    try {
      news = RdmaEventChannel.createEventChannel();
      cleanup.add(news::destroyEventChannel);
      RdmaCmId id = news.createId(RdmaCm.RDMA_PS_TCP);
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
      id.connect(RdmaEndpoint.terms());
      expect(EventType.RDMA_CM_EVENT_ESTABLISHED, millis);
    } catch (IOException | RuntimeException e) {
      cleanup.close();
      throw e;
    }
  }

  @SuppressWarnings("EnumOrdinal") // DiSNI's constants stand in the order of the C library's.
  private void expect(EventType wanted, int millis) throws IOException {
    RdmaCmEvent event = news.getCmEvent(millis);
    if (event == null) {
      throw new IOException("there was no answer in " + millis / 1000 + " s");
    } else if (event.getEvent() != wanted.ordinal()) {
      throw new IOException(meaningOf(event));
    }
  }

  @SuppressWarnings("EnumOrdinal") // As above.
  private static String meaningOf(RdmaCmEvent event) {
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
      aim(post.getWrMod(0), offset, bytes, address, key, -1);
      aim(post.getWrMod(1), offset + bytes - 1, 1, address + bytes - 1, key, ticket);
    } else {
      aim(post.getWrMod(0), offset, bytes, address, key, ticket);
    }
    post.execute();
  }

  private void aim(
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
   * Makes the next completion end a wait. One that has come already does not, so poll once more
   * first.
   */
  public void arm() throws IOException {
    arm.execute();
  }

  /**
   * Waits for a completion. A server that has gone is noticed here, long before the device stops
   * trying.
   */
  public void await(int millis) throws IOException {
    if (endpoint.events().getCqEvent(endpoint.completions(), millis)) {
      endpoint.completions().ackEvents(1);
      return;
    }
    RdmaCmEvent event = news.getCmEvent(0);
    if (event != null) {
      throw new IOException(meaningOf(event));
    }
  }

  /** After this the device does not touch the buffer. */
  @Override
  public void close() {
    cleanup.close();
  }
}
