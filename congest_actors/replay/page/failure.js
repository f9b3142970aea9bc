// The error that ended a run, and the nodes at fault.

const MOST_CULPRITS_NAMED = 8;

class Failure {
  /** `round` and the rest are missing where only the run's caller told of the error. */
  constructor(run, facts) {
    Object.assign(this, facts);
    this.run = run;
    const { names } = run.network;
    this.nodes.sort((a, b) => names[a].localeCompare(names[b], "en", { numeric: true }));
    this.word = this.isStuck ? "still waiting" : "at fault";
    this.title = this.kind + ("round" in facts ? ` in round ${figure(this.round)}` : "");
    this.events = [{ round: run.end, step: run.lastStep, title: this.title, colour: RED }];
  }

  addTo(scene, step) {
    const { network, lastStep } = this.run;
    if (step < lastStep) return;
    const colour = mixed(RED, PAPER, 0.65);
    for (const node of this.nodes) {
      scene.halos.push({ from: node, to: node, colour });
      if (this.nodes.length <= MOST_CULPRITS_NAMED) scene.mark(node, this.word);
    }
    const from = network.byName.get(this.node);
    const to = from === undefined ? undefined : network.behind(from, this.port);
    if (to !== undefined) scene.halos.push({ from, to, colour, text: `port ${this.port}` });
    if (this.nodes.length) scene.explain(colour, "region", this.word);
    scene.heading = scene.isOfMessages ? this.title : `${this.title} · ${scene.heading}`;
    scene.explanation = clipped(this.text.slice(this.kind.length + 2), 220);
  }
}
