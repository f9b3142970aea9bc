// What faults did: nodes and links that went down and came back, and lost and late messages.

const LATE = "#f5d08a";

/** For each kind of outage, its words when it begins and when it ends. */
const OUTAGES = {
  crash: (node) => [`Node ${node} crashes`, `Node ${node} restarts`],
  failure: (...ends) => ["fails", "heals"].map((verb) => `The link ${ends.join(" – ")} ${verb}`),
  drop: (from, to) =>
    ["are dropped", "arrive again"].map((verb) => `Messages from ${from} to ${to} ${verb}`),
};

class Faults {
  /** An outage lasts from the round `start` to just before `stop`, which is null if it stays. */
  constructor(run, { outages, delay }) {
    Object.assign(this, { run, delay });
    this.outages = outages.map(([start, stop, kind, from, to]) => {
      const [down, up] = [start, stop].map((at) => (at === null ? Infinity : run.stepOfRound(at)));
      return { start, stop, down, up, kind, from, to };
    });
    this.events = this.outages
      .flatMap(({ start, stop, down, up, kind, from, to }) => {
        const [begins, ends] = OUTAGES[kind](...[from, to ?? from].map(run.network.brief));
        return [
          { round: start, step: down, title: begins, colour: RED },
          { round: stop, step: up, title: ends, colour: GREEN },
        ];
      })
      .filter(({ round }) => round !== null)
      .sort((a, b) => a.round - b.round);
  }

  crashesOf(node) {
    return this.outages.filter(({ kind, from }) => kind === "crash" && from === node);
  }

  /** Mail is not read while a node is down, nor in the round of its restart. */
  isDeaf(node, round) {
    return this.crashesOf(node).some(
      ({ start, stop }) => start <= round && round <= (stop ?? round),
    );
  }

  addTo(scene, step) {
    const now = this.outages.filter(({ down, up }) => down <= step && step < up);
    const [crashes, failures, drops] = Object.keys(OUTAGES).map((wanted) =>
      now.filter(({ kind }) => kind === wanted),
    );
    for (const { from } of crashes) scene.paint(from, RED, "crossed", 1.4);
    for (const { from, to } of failures) scene.broken.push({ from, to, share: 1 });
    for (const { from, to } of drops) scene.broken.push({ from, to, share: PLACE_OF_LOSS });
    const back = this.outages.filter(({ up }) => up === step);
    const colour = TINTS.get(GREEN);
    for (const { from, to } of back) scene.halos.push({ from, to: to ?? from, colour });

    if (crashes.length) scene.explain(RED, "crossed", "crashed");
    if (failures.length) scene.explain(RED, "dashed", "failed link");
    if (drops.length) scene.explain(RED, "half-dashed", "drops from that end");
    if (back.length) scene.explain(colour, "region", "just came back");
    if (this.run.frames.at(-1).lostSoFar) scene.explain(RED, "cross", "lost message");
    if (this.run.longestFlight > 1) scene.explain(LATE, "disc", "late message");
  }
}

function faultsSection({ faults, frames }, seek) {
  const { lostSoFar, sent } = frames.at(-1);
  return section(
    "Faults",
    eventTable(faults.events, seek),
    remark(`${figure(lostSoFar)} of ${counted(sent, "message")} lost`),
    faults.delay ? remark(`A message takes 1 to ${figure(faults.delay + 1)} rounds.`) : null,
  );
}
