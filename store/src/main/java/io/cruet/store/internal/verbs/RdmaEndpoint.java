package io.cruet.store.internal.verbs;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvCompChannel;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvQPInitAttr;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaConnParam;
import java.io.IOException;

/**
 * One end of a reliable RDMA connection: a queue pair, its completion queue, and that queue's event
 * channel.
 */
public record RdmaEndpoint(IbvQP pair, IbvCQ completions, IbvCompChannel events) {
  /**
   * The highest retry count that the protocol allows. DiSNI's default of 0 would end a connection
   * at the first lost packet.
   */
  private static final byte RETRIES = 7;

  /** Creates an endpoint that will have at most {@code depth} requests in flight. */
  public static RdmaEndpoint create(RdmaCmId id, IbvPd domain, int depth, CleanupStack cleanup)
      throws IOException {
    IbvCompChannel events = id.getVerbs().createCompChannel();
    cleanup.add(events::destroyCompChannel);
    // After an error every request produces a completion, even an unsignalled one.
    IbvCQ completions = id.getVerbs().createCQ(events, depth + 1, 0);
    cleanup.add(completions::destroyCQ);
    IbvQPInitAttr attributes = new IbvQPInitAttr();
    attributes.setQp_type(IbvQP.IBV_QPT_RC);
    attributes.setSend_cq(completions);
    attributes.setRecv_cq(completions);
    attributes.cap().setMax_send_wr(depth);
    attributes.cap().setMax_recv_wr(1);
    IbvQP pair = id.createQP(domain, attributes);
    cleanup.add(id::destroyQP);
    cleanup.add(id::disconnect);
    return new RdmaEndpoint(pair, completions, events);
  }

  public static RdmaConnParam connectionParameters() throws IOException {
    RdmaConnParam connectionParameters = new RdmaConnParam();
    connectionParameters.setRetry_count(RETRIES);
    connectionParameters.setRnr_retry_count(RETRIES);
    return connectionParameters;
  }
}
