/*
 * The native half of DiSNI, for the methods of NativeDispatcher that Cruet calls.
 *
 * Each function is one call of libibverbs or librdmacm. An object crosses to Java as its address,
 * and Java lays out work requests and reads completions in its own direct buffers. A method that
 * is declared to throw does so with the call's name and the system's reason.
 */
#include <errno.h>
#include <fcntl.h>
#include <infiniband/verbs.h>
#include <jni.h>
#include <poll.h>
#include <rdma/rdma_cma.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define METHOD(type, name, ...)                                                     \
  JNIEXPORT type JNICALL Java_com_ibm_disni_verbs_impl_NativeDispatcher__1##name( \
      __attribute__((unused)) JNIEnv *env, __attribute__((unused)) jobject self, ##__VA_ARGS__)

/* What DiSNI 2.1 insists on. */
enum { INTERFACE_VERSION = 32 };

/* Java's SockAddrIn fills in the fields of an IPv4 address, within this many bytes. */
enum { ADDRESS_BYTES = sizeof(struct sockaddr_in6) };

static void *at(jlong address) { return (void *)(intptr_t)address; }

/* Leaves an IOException pending unless the error number is 0, and returns that number. */
static int check(JNIEnv *env, const char *call, int error) {
  if (error != 0) {
    char reason[128];
    char message[192];
    strerror_r(error, reason, sizeof reason);
    snprintf(message, sizeof message, "%s: %s", call, reason);
    jclass type = (*env)->FindClass(env, "java/io/IOException");
    if (type != NULL) {
      (*env)->ThrowNew(env, type, message);
    }
  }
  return error;
}

/* As check, for a call that leaves its reason in errno. */
static int check_errno(JNIEnv *env, const char *call, int failed) {
  return check(env, call, !failed ? 0 : errno != 0 ? errno : EIO);
}

static jlong made(JNIEnv *env, const char *call, void *object) {
  return check_errno(env, call, object == NULL) ? -1 : (jlong)(intptr_t)object;
}

/* An event can be withdrawn after poll has seen it, and reading it must not then block. */
static void never_block(int descriptor) {
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK);
}

static int is_ready(int descriptor, jint millis) {
  struct pollfd watched = {.fd = descriptor, .events = POLLIN};
  return poll(&watched, 1, millis) > 0;
}

/* Layouts */

METHOD(jint, getVersion) { return INTERFACE_VERSION; }
METHOD(jint, getSockAddrInSize) { return ADDRESS_BYTES; }
METHOD(jint, getIbvRecvWRSize) { return sizeof(struct ibv_recv_wr); }
METHOD(jint, getIbvSendWRSize) { return sizeof(struct ibv_send_wr); }
METHOD(jint, getIbvSgeSize) { return sizeof(struct ibv_sge); }
METHOD(jint, getIbvWCSize) { return sizeof(struct ibv_wc); }
METHOD(jint, getRemoteAddressOffset) { return offsetof(struct ibv_send_wr, wr.rdma.remote_addr); }
METHOD(jint, getRKeyOffset) { return offsetof(struct ibv_send_wr, wr.rdma.rkey); }

/* Connections */

METHOD(jlong, createEventChannel) {
  struct rdma_event_channel *channel = rdma_create_event_channel();
  if (channel != NULL) {
    never_block(channel->fd);
  }
  return made(env, "rdma_create_event_channel", channel);
}

METHOD(jint, destroyEventChannel, jlong channel) {
  rdma_destroy_event_channel(at(channel));
  return 0;
}

/* Returns the event's type, or -1 if none came in time. Java's ackEvent names no event, so the
 * event is acknowledged here. */
METHOD(jint, getCmEvent, jlong channel, jlong listener_out, jlong id_out, jint millis) {
  struct rdma_event_channel *events = at(channel);
  struct rdma_cm_event *event;
  if (!is_ready(events->fd, millis) || rdma_get_cm_event(events, &event) != 0) {
    return -1;
  }
  *(jlong *)at(listener_out) = (intptr_t)event->listen_id;
  *(jlong *)at(id_out) = (intptr_t)event->id;
  jint type = event->event;
  rdma_ack_cm_event(event);
  return type;
}

METHOD(jlong, createId, jlong channel, jshort port_space) {
  struct rdma_cm_id *id;
  int failed = rdma_create_id(at(channel), &id, NULL, port_space);
  return made(env, "rdma_create_id", failed ? NULL : id);
}

METHOD(jint, destroyCmId, jlong id) { return rdma_destroy_id(at(id)); }

METHOD(void, bindAddr, jlong id, jlong address) {
  check_errno(env, "rdma_bind_addr", rdma_bind_addr(at(id), at(address)));
}

METHOD(void, listen, jlong id, jint backlog) {
  check_errno(env, "rdma_listen", rdma_listen(at(id), backlog));
}

METHOD(void, resolveAddr, jlong id, jlong source, jlong destination, jint millis) {
  check_errno(
      env, "rdma_resolve_addr", rdma_resolve_addr(at(id), at(source), at(destination), millis));
}

METHOD(void, resolveRoute, jlong id, jint millis) {
  check_errno(env, "rdma_resolve_route", rdma_resolve_route(at(id), millis));
}

METHOD(jint, getSrcAddr, jlong id, jlong out) {
  memcpy(at(out), rdma_get_local_addr(at(id)), sizeof(struct sockaddr_in));
  return 0;
}

METHOD(jint, getDstAddr, jlong id, jlong out) {
  memcpy(at(out), rdma_get_peer_addr(at(id)), sizeof(struct sockaddr_in));
  return 0;
}

METHOD(jlong, getContext, jlong id) {
  struct ibv_context *device = ((struct rdma_cm_id *)at(id))->verbs;
  return check(env, "the address has no RDMA device", device == NULL ? ENODEV : 0)
             ? -1
             : (jlong)(intptr_t)device;
}

/* Asks for as many reads in flight as both devices allow. */
static struct rdma_conn_param terms(jint retries, jint not_ready_retries) {
  return (struct rdma_conn_param){
      .responder_resources = RDMA_MAX_RESP_RES,
      .initiator_depth = RDMA_MAX_INIT_DEPTH,
      .retry_count = retries,
      .rnr_retry_count = not_ready_retries,
  };
}

METHOD(void, connect, jlong id, jint retries, jint not_ready_retries, jlong data, jbyte length) {
  struct rdma_conn_param asked = terms(retries, not_ready_retries);
  asked.private_data = at(data);
  asked.private_data_len = length;
  check_errno(env, "rdma_connect", rdma_connect(at(id), &asked));
}

METHOD(void, accept, jlong id, jint retries, jint not_ready_retries) {
  struct rdma_conn_param granted = terms(retries, not_ready_retries);
  check_errno(env, "rdma_accept", rdma_accept(at(id), &granted));
}

METHOD(jint, disconnect, jlong id) { return rdma_disconnect(at(id)); }

/* Memory */

METHOD(jlong, allocPd, jlong device) { return made(env, "ibv_alloc_pd", ibv_alloc_pd(at(device))); }
METHOD(jint, getPdHandle, jlong domain) { return ((struct ibv_pd *)at(domain))->handle; }
METHOD(jint, deallocPd, jlong domain) { return ibv_dealloc_pd(at(domain)); }

METHOD(jlong, regMr, jlong domain, jlong address, jint length, jint access, jlong local_key_out,
       jlong remote_key_out, jlong handle_out) {
  struct ibv_mr *region = ibv_reg_mr(at(domain), at(address), length, access);
  if (region != NULL) {
    *(uint32_t *)at(local_key_out) = region->lkey;
    *(uint32_t *)at(remote_key_out) = region->rkey;
    *(uint32_t *)at(handle_out) = region->handle;
  }
  return made(env, "ibv_reg_mr", region);
}

METHOD(void, deregMr, jlong region) { check(env, "ibv_dereg_mr", ibv_dereg_mr(at(region))); }

/* Queues */

METHOD(jlong, createCompChannel, jlong device) {
  struct ibv_comp_channel *channel = ibv_create_comp_channel(at(device));
  if (channel != NULL) {
    never_block(channel->fd);
  }
  return made(env, "ibv_create_comp_channel", channel);
}

METHOD(jint, destroyCompChannel, jlong channel) { return ibv_destroy_comp_channel(at(channel)); }

METHOD(jlong, createCQ, jlong device, jlong channel, jint entries, jint vector) {
  return made(env, "ibv_create_cq", ibv_create_cq(at(device), entries, NULL, at(channel), vector));
}

METHOD(jint, destroyCQ, jlong queue) { return ibv_destroy_cq(at(queue)); }

METHOD(jlong, createQP, jlong id, jlong domain, jlong sent, jlong received, jint type, jint sends,
       jint receives, jint inline_bytes) {
  struct rdma_cm_id *connection = at(id);
  struct ibv_qp_init_attr shape = {
      .send_cq = at(sent),
      .recv_cq = at(received),
      .qp_type = type,
      .cap = {.max_send_wr = sends,
              .max_recv_wr = receives,
              .max_send_sge = 1,
              .max_recv_sge = 1,
              .max_inline_data = inline_bytes},
  };
  int failed = rdma_create_qp(connection, at(domain), &shape);
  return made(env, "rdma_create_qp", failed ? NULL : connection->qp);
}

METHOD(jint, destroyQP, jlong id) {
  rdma_destroy_qp(at(id));
  return 0;
}

/* The data path */

METHOD(void, postSend, jlong pair, jlong requests) {
  struct ibv_send_wr *refused;
  check(env, "ibv_post_send", ibv_post_send(at(pair), at(requests), &refused));
}

METHOD(jint, pollCQ, jlong queue, jint most, jlong out) {
  return ibv_poll_cq(at(queue), most, at(out));
}

METHOD(jint, reqNotifyCQ, jlong queue, jint solicited_only) {
  return ibv_req_notify_cq(at(queue), solicited_only);
}

/* Returns 0 for an event, which Java must acknowledge, or -1 if none came in time. */
METHOD(jint, getCqEvent, jlong channel, jint millis) {
  struct ibv_comp_channel *events = at(channel);
  struct ibv_cq *queue;
  void *context;
  return is_ready(events->fd, millis) ? ibv_get_cq_event(events, &queue, &context) : -1;
}

METHOD(jint, ackCqEvent, jlong queue, jint events) {
  ibv_ack_cq_events(at(queue), events);
  return 0;
}
