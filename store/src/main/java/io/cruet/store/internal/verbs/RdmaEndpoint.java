package io.cruet.store.internal.verbs;

import com.ibm.disni.verbs.IbvCQ;
import com.ibm.disni.verbs.IbvCompChannel;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.IbvQP;
import com.ibm.disni.verbs.IbvQPInitAttr;
import com.ibm.disni.verbs.RdmaCmId;
import com.ibm.disni.verbs.RdmaConnParam;
import java.io.IOException;

/** What both ends of a reliable connection have: a queue pair, and the queue of its completions. */
public record RdmaEndpoint(IbvQP pair, IbvCQ completions, IbvCompChannel events) {
  /**
   * The most that the protocol allows. DiSNI's default of 0 would end a connection at the first
   * lost packet.
   */
  private static final byte RETRIES = 7;

  /** Makes them for a connection that will have at most {@code depth} requests in flight. */
  public static RdmaEndpoint create(RdmaCmId id, IbvPd domain, int depth, CleanupStack cleanup)
      throws IOException {
    IbvCompChannel events = id.getVerbs().createCompChannel();
    cleanup.add(events::destroyCompChannel);
    // After an error every request completes, even one that did not ask to.
    IbvCQ completions = id.getVerbs().createCQ(events, depth + 1, 0);
    cleanup.add(completions::destroyCQ);
    IbvQPInitAttr shape = new IbvQPInitAttr();
    shape.setQp_type(IbvQP.IBV_QPT_RC);
    shape.setSend_cq(completions);
    shape.setRecv_cq(completions);
    shape.cap().setMax_send_wr(depth);
    shape.cap().setMax_recv_wr(1);
    IbvQP pair = id.createQP(domain, shape);
    cleanup.add(id::destroyQP);
    cleanup.add(id::disconnect);
    return new RdmaEndpoint(pair, completions, events);
  }

  public static RdmaConnParam terms() throws IOException {
    RdmaConnParam terms = new RdmaConnParam();
    terms.setRetry_count(RETRIES);
    terms.setRnr_retry_count(RETRIES);
    return terms;
  }
}
