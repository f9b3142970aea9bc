// The run. A step is the number of a frame: one round that was not idle, or several in a snapshot.

async function unpackRecording(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Recording(...(await new Response(stream).json()));
}

/** The first index whose item passes a test that all later items pass too; else the length. */
function firstWhere(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function closeGaps(gaps) {
  for (let at = 1; at < gaps.length; at++) gaps[at] += gaps[at - 1];
  return gaps;
}

/** What the nodes showed under one key, over time. */
class Track {
  changes = [];
  #applied = 0;

  constructor(size) {
    this.values = new Array(size).fill(undefined);
    this.since = new Array(size).fill(-1);
  }

  /** Bring `values`, and the steps `since` which they hold, to a step. */
  at(step) {
    const wanted = this.#changesUpTo(step);
    if (wanted < this.#applied) {
      this.values.fill(undefined);
      this.since.fill(-1);
      this.#applied = 0;
    }
    for (; this.#applied < wanted; this.#applied++) {
      const change = this.changes[this.#applied];
      change.nodes.forEach((node, index) => {
        this.values[node] = change.values[index];
        this.since[node] = change.step;
      });
    }
    return this;
  }

  lastChange(step) {
    return this.changes[this.#changesUpTo(step) - 1]?.step ?? -1;
  }

  #changesUpTo(step) {
    return firstWhere(this.changes, (change) => change.step > step);
  }
}

class Recording {
  frames = [];
  tracks = new Map();
  messageTypes = [];
  #totals;
  #totalled = -1;

  constructor(facts, frames) {
    Object.assign(this, facts);
    this.network = new Network(facts.network);
    this.spans = this.summary.cost?.timeline ?? [];
    this.#totals = new Float64Array(this.network.senders.length);
    for (const frame of frames) this.#add(frame);
    const last = this.frames.at(-1);
    const end = this.summary.cost?.rounds ?? last?.last ?? 0;
    if (!last || last.last < end) this.#add([end, end, 1, [[], []], {}, 0, [[], []], [[], []]]);
    this.lastStep = this.frames.length - 1;
    this.firstSnapshot = this.frames.find((frame) => !frame.mail);
    this.faults &&= new Faults(this, this.faults);
    this.truth = new Truth(this);
  }

  /** `position` counts the earlier rounds that were not idle, and `sent` the messages so far. */
  #add([first, last, busy, [gaps, counts], shown, , mail, [lostGaps, losses]]) {
    const [step, before] = [this.frames.length, this.frames.at(-1)];
    const messages = sum(counts);
    const position = before ? before.position + before.busy : 0;
    const sent = (before?.sent ?? 0) + messages;
    const arcs = closeGaps(gaps);
    const lost = new Map(closeGaps(lostGaps).map((arc, index) => [arc, losses[index]]));
    const lostSoFar = (before?.lostSoFar ?? 0) + sum(losses);
    const lastShowing = Object.keys(shown).length ? step : before?.lastShowing;
    this.frames.push({
      first,
      last,
      busy,
      position,
      arcs,
      counts,
      mail,
      messages,
      sent,
      lost,
      lostSoFar,
      lastShowing,
    });
    for (const [, type] of mail?.[0] ?? []) {
      if (!this.messageTypes.includes(type)) this.messageTypes.push(type);
    }
    for (const [key, [nodes, values]] of Object.entries(shown)) {
      if (!this.tracks.has(key)) this.tracks.set(key, new Track(this.network.nodes.length));
      this.tracks.get(key).changes.push({ step, nodes: closeGaps(nodes), values });
    }
  }

  track(key) {
    return this.tracks.get(key) ?? new Track(this.network.nodes.length);
  }

  shown(key, step) {
    return this.track(key).at(step).values;
  }

  /** Shown names of groups, which are compared by identity, so compound ones become text. */
  groups(key, step) {
    return this.shown(key, step).map((name, node) => {
      if (this.isInNoPart(node)) return null;
      return name && typeof name === "object" ? literal(name) : name;
    });
  }

  /** A node that the given partition leaves out acts as a part of its own, but counts as none. */
  isInNoPart(node) {
    return this.answers[node].part === null;
  }

  /** The last step, up to this one, in which any node showed anything. */
  lastShowing(step) {
    return step === this.lastStep ? step : this.frames[step].lastShowing;
  }

  answered(key) {
    return this.answers.map((answer) => answer[key]);
  }

  /** The messages that each arc has carried, up to and including a step. */
  totals(step) {
    const add = ({ arcs, counts }, sign) => {
      for (let at = 0; at < arcs.length; at++) this.#totals[arcs[at]] += sign * counts[at];
    };
    while (this.#totalled < step) add(this.frames[++this.#totalled], 1);
    while (this.#totalled > step) add(this.frames[this.#totalled--], -1);
    return this.#totals;
  }

  /** What a frame's `index`th arc carried: one message, or in a snapshot only a count. */
  message(frame, index) {
    const arc = frame.arcs[index];
    const [distinct, chosen] = frame.mail ?? [];
    const [bits, type, fields] = distinct?.[chosen[index]] ?? [];
    const { senders, receivers } = this.network;
    return {
      from: senders[arc],
      to: receivers[arc],
      count: frame.counts[index],
      lost: frame.lost.get(arc) ?? 0,
      bits,
      type,
      fields,
    };
  }

  stepOfRound(round) {
    return Math.min(
      this.lastStep,
      firstWhere(this.frames, (frame) => frame.last >= round),
    );
  }

  stepAtPosition(position) {
    return Math.max(0, firstWhere(this.frames, (frame) => frame.position > position) - 1);
  }

  positionOfRound(round) {
    const { position, busy, first, last } = this.frames[this.stepOfRound(round)];
    return position + busy * clamp((round - first) / (last - first + 1), 0, 1);
  }

  /** The index in `spans` of the phase that a step begins in; the last step is in the last one. */
  spanAt(step) {
    const round = Math.min(this.frames[step].first, this.frames.at(-1).last - 1);
    return firstWhere(this.spans, (span) => span.end > round);
  }
}
