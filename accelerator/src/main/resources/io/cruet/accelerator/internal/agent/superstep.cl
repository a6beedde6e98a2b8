// A dense superstep over one block. Every work group has 64 items.
//
// A block is compressed rows: `starts` gives each vertex's edges, and `senders` each edge's index in the
// broadcast table. Neighbouring items always read neighbouring edges. cruet_tiles takes as many whole rows as fit in
// local memory, and cruet_hubs gives a longer row a work group of its own. Both leave each row's merged
// mail for cruet_apply, and cruet_collect packs what has changed for the host.

#define GROUP 64
#define RAN 32
#define CHANGED 64
#define NOBODY 0xFFFFFFFFu

#define PASTE(a, b) a##b
#define AS(type) PASTE(as_, type)

#define SUM_double(a, b) ((a) + (b))
#define SUM_long(a, b) ((a) + (b))
#define MIN_double(a, b) fmin(a, b)
#define MIN_long(a, b) min(a, b)
#define MAX_double(a, b) fmax(a, b)
#define MAX_long(a, b) max(a, b)
#define SUM_double_START 0.0
#define SUM_long_START 0L
#define MIN_double_START ((double) INFINITY)
#define MIN_long_START LONG_MAX
#define MAX_double_START (-(double) INFINITY)
#define MAX_long_START LONG_MIN

#define EDGES global const uint *senders, global const WEIGHT *weights, global const word *broadcasts, \
    global const uint *sent, uint full
#define BALLOTS global word *ballots, global uint *votes

static bool cruet_has_sent(global const uint *sent, uint full, uint place) {
  return full || (sent[place >> 5] >> (place & 31) & 1);
}

static word cruet_message(uint edge, global const uint *senders, global const WEIGHT *weights,
                          global const word *broadcasts) {
#if GENERATES_LAST
  return broadcasts[senders[edge]];
#else
  return generate(broadcasts[senders[edge]], WEIGHTED ? weights[edge] : 1.0);
#endif
}

// Stores an edge's message in *message, and returns how many messages the edge stands for.
static uint cruet_fetch(uint edge, word *message, EDGES, BALLOTS) {
#if VOTES
  *message = ballots[edge];
  return votes[edge];
#else
  if (!cruet_has_sent(sent, full, senders[edge])) {
    return 0;
  }
  *message = cruet_message(edge, senders, weights, broadcasts);
  return 1;
#endif
}

static void cruet_merge(word *total, uint *count, word message, uint more) {
  if (more != 0) {
#if VOTES
    if (*count == 0 || merge(message, more, *total, *count)) {
      *total = message;
      *count = more;
    }
#else
    *total = *count == 0 ? message : merge(*total, message);
    *count = 1;
#endif
  }
}

kernel void cruet_fill(global ulong *words, uint count, uint high, uint low) {
  if (get_global_id(0) < count) {
    words[get_global_id(0)] = upsample(high, low);
  }
}

kernel void cruet_patch(global ulong *words, global const ulong *pairs, uint count) {
  uint i = get_global_id(0);
  if (i < count) {
    words[pairs[2 * i]] = pairs[2 * i + 1];
  }
}

#if VOTES
kernel void cruet_cast(EDGES, BALLOTS, global uint *table, uint edges) {
  uint edge = get_global_id(0);
  if (edge < edges) {
    ballots[edge] = cruet_has_sent(sent, full, senders[edge]) ? cruet_message(edge, senders, weights, broadcasts) : 0;
    votes[edge] = 0;
    table[2 * edge] = table[2 * edge + 1] = NOBODY;
  }
}

// Each row has a hash table of twice its length. The first edge to enter a message there gets all its votes.
kernel void cruet_count(global const uint *starts, uint rows, global const uint *senders, global const uint *sent,
                        uint full, BALLOTS, global uint *table, uint edges) {
  uint edge = get_global_id(0);
  if (edge >= edges || !cruet_has_sent(sent, full, senders[edge])) {
    return;
  }
  uint row = 0;
  for (uint step = 1u << (31 - clz(rows)); step > 0; step >>= 1) {
    row += row + step < rows && starts[row + step] <= edge ? step : 0;
  }
  global uint *own = table + 2 * starts[row];
  uint size = 2 * (starts[row + 1] - starts[row]);
  ulong bits = as_ulong(ballots[edge]);
  for (uint at = mul_hi((uint) (bits * 0x9E3779B97F4A7C15UL >> 32), size); ; at = at + 1 == size ? 0 : at + 1) {
    uint holder = own[at] == NOBODY ? atomic_cmpxchg(own + at, NOBODY, edge) : own[at];
    holder = holder == NOBODY ? edge : holder;
    if (as_ulong(ballots[holder]) == bits) {
      atomic_inc(votes + holder);
      return;
    }
  }
}
#endif

kernel void cruet_tiles(global const uint *tiles, global const uint *starts, EDGES, BALLOTS, global word *mail,
                        global uchar *reached) {
  local word messages[TILE];
  local uint counts[TILE];
  uint first = tiles[2 * get_group_id(0)];
  uint end = tiles[2 * get_group_id(0) + 1];
  uint base = starts[first];
  uint length = starts[end] - base;
  bool all = full && !VOTES;
  for (uint i = get_local_id(0); all && i < length; i += GROUP) {
    messages[i] = cruet_message(base + i, senders, weights, broadcasts);
  }
  for (uint i = get_local_id(0); !all && i < length; i += GROUP) {
    word message = 0;
    counts[i] = cruet_fetch(base + i, &message, senders, weights, broadcasts, sent, full, ballots, votes);
    messages[i] = message;
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint row = first + get_local_id(0); row < end; row += GROUP) {
    word total = 0;
    uint count = 0;
    for (uint i = starts[row] - base, last = starts[row + 1] - base; i < last; i++) {
      cruet_merge(&total, &count, messages[i], all ? 1 : counts[i]);
    }
    mail[row] = total;
    reached[row] = count != 0;
  }
}

kernel void cruet_hubs(global const uint *hubs, global const uint *starts, EDGES, BALLOTS, global word *mail,
                       global uchar *reached) {
  local word totals[GROUP];
  local uint counts[GROUP];
  uint me = get_local_id(0);
  uint row = hubs[get_group_id(0)];
  uint end = starts[row + 1];
  word total = 0;
  uint count = 0;
  for (uint base = starts[row]; base < end; base += TILE) {
    for (uint edge = base + me, last = min(end, base + TILE); edge < last; edge += GROUP) {
      word message = 0;
      uint more = cruet_fetch(edge, &message, senders, weights, broadcasts, sent, full, ballots, votes);
      cruet_merge(&total, &count, message, more);
    }
    barrier(CLK_LOCAL_MEM_FENCE);  // It keeps the items within the same cache lines.
  }
  totals[me] = total;
  counts[me] = count;
  barrier(CLK_LOCAL_MEM_FENCE);
  if (me == 0) {
    for (uint i = 1; i < GROUP; i++) {
      cruet_merge(&total, &count, totals[i], counts[i]);
    }
    mail[row] = total;
    reached[row] = count != 0;
  }
}

#if ROUNDS
// Lets the next round, and later blocks, see a broadcast. It may join one that is in the table already.
static void cruet_publish(global word *broadcasts, global uint *sent, uint place, word message) {
  uint bit = 1u << (place & 31);
  broadcasts[place] = atomic_or(sent + (place >> 5), bit) & bit ? merge(broadcasts[place], message) : message;
}
#endif

// `back` is where broadcasts along in-edges start in the table, -1 if they have no place, and -2 if nothing may be
// published. The flags and totals of a vertex add up over the rounds.
kernel void cruet_apply(global const ulong *masks, global const ulong *step, global const uint *facts,
                        global word *values, global const word *mail, global const uchar *reached,
                        global uchar *flags, global word *outgoing, global ulong *totals, global word *broadcasts,
                        global uint *sent, global uint *progress, uint first, int back, uint round) {
  uint row = get_global_id(0);
  uint before = round == 0 ? 0 : flags[row];
  bool hasMail = (masks[row / GROUP * 2 + 1] >> row % GROUP & 1) && reached[row];
  bool due = round == 0 ? hasMail || (masks[row / GROUP * 2] >> row % GROUP & 1)
                        : hasMail && !(before & (ON_HOST | (FINISH & ~HALT)));
  global ulong *own = totals + row * OUTPUT_COUNT;
  if (round == 0) {
    flags[row] = 0;
#define CLEAR(i, name, type, fold) own[i] = as_ulong(fold##_START);
    OUTPUTS(CLEAR)
  }
  if (!due) {
    return;
  }
  Vertex v;
  v.value = values[row];
  v.hasMail = hasMail;
  v.mail = hasMail ? mail[row] : 0;
  v.id = first + row;
  v.outDegree = facts[2 * row];
  v.nameOrder = facts[2 * row + 1];
  v.superstep = step[0];
  v.phase = step[1];
  v.level = step[2];
  v.vertexCount = step[3];
#define READ(i, name) v.name = as_double(step[i]);
  INPUTS(READ)
#define START(i, name, type, fold) v.name = fold##_START;
  OUTPUTS(START)
  uint now = apply(&v) & (SEND | SEND_BACK | FINISH | ON_HOST);
  uint ways = now & (SEND | SEND_BACK);
  uint earlier = before & (SEND | SEND_BACK);
  if (now & ON_HOST || (ways != 0 && earlier != 0 && ways != earlier)) {
    // One word comes back for all directions. A later round's mail reaches the vertex again in the next superstep.
    flags[row] = round == 0 ? ON_HOST : before;
    return;
  }
  bool changed = as_ulong(v.value) != as_ulong(values[row]);
  flags[row] = (before & (SEND | SEND_BACK | CHANGED)) | now | RAN | (changed ? CHANGED : 0);
  values[row] = v.value;
#define ADD(i, name, type, fold) own[i] = as_ulong(fold(AS(type)(own[i]), v.name));
  OUTPUTS(ADD)
  if (ways != 0) {
#if GENERATES_LAST
    word message = generate(&v);
#else
    word message = v.value;
#endif
    outgoing[row] = message;
#if ROUNDS
    if (back != -2 && (now & SEND || back == 0)) {
      cruet_publish(broadcasts, sent, first + row, message);
    }
    if (back > 0 && now & SEND_BACK) {
      cruet_publish(broadcasts, sent, back + first + row, message);
    }
    *progress = 1;
#endif
  }
}

// A group's result header has a word for each flag, with a bit for each vertex.
// The offset of its results follows, and then its aggregator totals.
kernel void cruet_collect(global const uchar *flags, global const ulong *values, global const ulong *outgoing,
                          global const ulong *totals, global ulong *heads, global ulong *results,
                          global uint *counter, uint everything) {
  local uchar group[GROUP];
  local ulong sets[8];
  uint me = get_local_id(0);
  uint row = get_global_id(0);
  global ulong *head = heads + get_group_id(0) * (8 + OUTPUT_COUNT);
  group[me] = flags[row];
  barrier(CLK_LOCAL_MEM_FENCE);
  if (me < 7) {
    ulong set = 0;
    for (uint i = 0; i < GROUP; i++) {
      set |= (ulong) (group[i] >> me & 1) << i;
    }
    head[me] = sets[me] = set;
  }
#define TOTAL(i, name, type, fold) \
  if (me == 8 + i) { \
    type total = fold##_START; \
    for (uint other = row - me; other < row - me + GROUP; other++) { \
      total = fold(total, AS(type)(totals[other * OUTPUT_COUNT + i])); \
    } \
    head[8 + i] = as_ulong(total); \
  }
  OUTPUTS(TOTAL)
  barrier(CLK_LOCAL_MEM_FENCE);
  ulong returned = everything ? sets[5] : sets[0] | sets[1] | sets[6];
  if (me == 0) {
    head[7] = sets[7] = returned == 0 ? 0 : atomic_add(counter, (uint) popcount(returned));
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  if (returned >> me & 1) {
    global ulong *result = results + (sets[7] + popcount(returned & ((1UL << me) - 1))) * RESULT_WORDS;
    result[RESULT_WORDS - 1] = outgoing[row];
    result[0] = values[row];
  }
}
