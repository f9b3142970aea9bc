// The run. A step is the number of a frame: one round that was not idle, or several in a snapshot.

const FORGOTTEN = "<forgotten in a restart>";
const MOST_STEPS_IN_FLIGHT = 10;
const NOTHING = new Map();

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

/** Of items that are in the order of their steps. */
const countUpTo = (items, step) => firstWhere(items, (item) => item.step > step);
const upTo = (items, step) => items.slice(0, countUpTo(items, step));

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function closeGaps(gaps) {
  for (let at = 1; at < gaps.length; at++) gaps[at] += gaps[at - 1];
  return gaps;
}

function asMap(columns) {
  if (!columns) return NOTHING;
  const [gaps, values] = columns;
  return new Map(closeGaps([...gaps]).map((key, index) => [key, values[index]]));
}

/** Rounds with a fault or with late mail under way are steps too, though no node did anything. */
function withQuietFrames(frames, { faults, end }) {
  const rounds = new Set([
    end,
    ...(faults?.outages ?? []).flatMap(([start, stop]) => [start, stop]),
  ]);
  for (const [sent, , , , , , , extras] of frames) {
    for (const takes of new Set(extras?.late?.[1])) {
      for (let left = Math.min(takes - 1, MOST_STEPS_IN_FLIGHT); left >= 0; left--)
        rounds.add(sent + takes - left);
    }
  }
  const isCovered = (round) =>
    frames[firstWhere(frames, ([, last]) => last >= round)]?.[0] <= round;
  const quiet = [...rounds]
    .filter((round) => round !== null && round <= end && !isCovered(round))
    .map((round) => [round, round, 1, [[], []], {}, 0, [[], []]]);
  return [...frames, ...quiet].sort(([a], [b]) => a - b);
}

/** What the nodes showed under one key, over time. */
class Track {
  changes = [];
  #applied = 0;

  constructor(size, hasPorts = false) {
    this.hasPorts = hasPorts;
    this.values = new Array(size).fill(undefined);
    this.since = new Array(size).fill(-1);
  }

  /** Bring `values`, and the steps `since` which they hold, to a step. */
  at(step) {
    const wanted = countUpTo(this.changes, step);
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
    return this.changes[countUpTo(this.changes, step) - 1]?.step ?? -1;
  }
}

class Recording {
  frames = [];
  tracks = new Map();
  messageTypes = [];
  /** The most rounds that a recorded message took. */
  longestFlight = 1;
  #totals;
  #totalled = -1;

  constructor(facts, frames) {
    Object.assign(this, facts);
    this.network = new Network(facts.network);
    this.spans = this.summary.cost?.timeline ?? [];
    this.#totals = new Float64Array(this.network.senders.length);
    for (const frame of withQuietFrames(frames, facts)) this.#add(frame);
    this.answers = this.answers.map((answer, node) =>
      withPorts(answer, (numbers) => Ports.at(node, numbers, this.network)),
    );
    this.lastStep = this.frames.length - 1;
    this.firstSnapshot = this.frames.find((frame) => !frame.mail);
    this.faults &&= new Faults(this, this.faults);
    this.failure &&= new Failure(this, this.failure);
    this.news = this.frames.some(({ news, weights }) => news.size + weights.size)
      ? new News(this)
      : null;
    /** They have `events`, and add to whatever a lens drew. */
    this.overlays = [this.news, this.faults, this.failure].filter(Boolean);
    this.events = this.overlays.flatMap(({ events }) => events).sort((a, b) => a.step - b.step);
    this.truth = new Truth(this);
  }

  /** `position` counts the earlier rounds that were not idle, and `sent` the messages so far. */
  #add([first, last, busy, [gaps, counts], shown, , mail, extras = {}]) {
    const [step, before] = [this.frames.length, this.frames.at(-1)];
    const messages = sum(counts);
    const position = before ? before.position + before.busy : 0;
    const sent = (before?.sent ?? 0) + messages;
    const arcs = closeGaps(gaps);
    const [lost, late] = [asMap(extras.lost), asMap(extras.late)];
    const lostSoFar = (before?.lostSoFar ?? 0) + sum([...lost.values()]);
    this.longestFlight = Math.max(this.longestFlight, extent(late.values())[1]);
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
      late,
      news: asMap(extras.news),
      weights: asMap(extras.weights),
      lastShowing,
    });
    for (const [, type] of mail?.[0] ?? []) {
      if (!this.messageTypes.includes(type)) this.messageTypes.push(type);
    }
    for (const [key, [nodes, values]] of Object.entries(shown)) {
      if (!this.tracks.has(key))
        this.tracks.set(
          key,
          new Track(this.network.nodes.length, this.keysWithPorts.includes(key)),
        );
      this.#addChange(this.tracks.get(key), step, closeGaps(nodes), values);
    }
  }

  #addChange(track, step, nodes, values) {
    const revived = (value, index) => {
      if (value === FORGOTTEN) return undefined;
      return withPorts(value, (numbers) => Ports.at(nodes[index], numbers, this.network));
    };
    if (track.hasPorts || this.faults) values = values.map(revived);
    track.changes.push({ step, nodes, values });
  }

  /** Whether the run had this phase, which is how the page knows a shipped protocol. */
  ran(phase) {
    return (this.summary.cost?.phases ?? []).some(({ name }) => `/${name}/`.includes(`/${phase}/`));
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
      round: frame.last,
      takes: frame.late.get(arc) ?? 1,
      bits,
      type,
      fields,
    };
  }

  /** The late messages of earlier steps that are still on their way. */
  overdue(step) {
    const [now, messages] = [this.frames[step].last, []];
    for (let at = step - 1; this.frames[at]?.last + this.longestFlight > now; at--) {
      const frame = this.frames[at];
      for (const [arc, takes] of frame.late) {
        const index = firstWhere(frame.arcs, (other) => other >= arc);
        if (frame.last + takes > now) messages.push(this.message(frame, index));
      }
    }
    return messages;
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
    const round = Math.min(this.frames[step].first, (this.summary.cost?.rounds ?? 0) - 1);
    return firstWhere(this.spans, (span) => span.end > round);
  }
}
