// What went wrong in a run: crashed nodes, failed links and lost messages.

class Faults {
  /** A fault after the last recorded round never showed, unless it is what ended the run. */
  constructor(run, { crashes, failures }) {
    const end = run.frames.at(-1).last + (run.summary.cost ? 0 : 1);
    const title = (node) => clipped(run.network.title(node), 20);
    const events = [
      ...crashes.map(([round, node]) => ({ round, node, title: `Node ${title(node)} crashes` })),
      ...failures.map(([round, from, to]) => {
        return { round, from, to, title: `The link ${title(from)} – ${title(to)} fails` };
      }),
    ];
    this.run = run;
    this.events = events
      .filter(({ round }) => round <= end)
      .sort((a, b) => a.round - b.round)
      .map((event) => ({ ...event, step: run.stepOfRound(event.round) }));
  }

  countAt(step) {
    return firstWhere(this.events, (event) => event.step > step);
  }

  crashOf(node) {
    return this.events.find((event) => event.node === node);
  }

  /** Faults lie on top of whatever a lens drew. */
  addTo(scene, step) {
    const happened = this.events.slice(0, this.countAt(step));
    const crashes = happened.filter(({ node }) => node !== undefined);
    const failures = happened.filter(({ node }) => node === undefined);
    for (const { node } of crashes) scene.paint(node, RED, "crossed", 1.4);
    for (const { from, to } of failures) scene.broken.push({ from, to });
    if (crashes.length) scene.explain(RED, "crossed", "crashed");
    if (failures.length) scene.explain(RED, "dashed", "failed link");
    if (this.run.frames.at(-1).lostSoFar) scene.explain(RED, "cross", "lost message");
  }
}

function faultsSection({ faults, frames }, seek) {
  const rows = faults.events
    .slice(0, MOST_ROWS_PER_TABLE)
    .map(({ round, step, title }) => [link(`Round ${figure(round)}`, () => seek(step)), title]);
  const more = faults.events.length - rows.length;
  if (more) rows.push(["", `and ${figure(more)} more`]);
  const { lostSoFar, sent } = frames.at(-1);
  const lost = remark(`${figure(lostSoFar)} of ${counted(sent, "message")} lost`);
  return section("Faults", table(rows, "facts"), lost);
}
