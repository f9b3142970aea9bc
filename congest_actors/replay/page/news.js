// What the host told the nodes while they ran: news, and new weights.

const MOST_NEWS_READ_OUT = 12;

class News {
  /** As {round, step, node, count, texts}. New weights are news too, to both ends. */
  deliveries = [];
  /** As {round, step, from, to, arc, before, weight}, in the graph's units. */
  reweighings = [];
  events = [];

  constructor(run) {
    this.run = run;
    run.frames.forEach(({ news, weights }, step) => {
      for (const [arc, [round, weight]] of weights) this.#addWeight(round, step, arc, weight);
      for (const [node, [round, ...what]] of news) this.#addNews(round, step, node, ...what);
    });
    this.events.sort((a, b) => a.round - b.round);
    this.#addRests();
  }

  #addWeight(round, step, arc, inUnits) {
    const { network } = this.run;
    const [from, to, before] = [network.senders[arc], network.receivers[arc], network.weight(arc)];
    network.reweigh(arc, step, inUnits);
    const change = { round, step, from, to, arc, before, weight: network.weight(arc) };
    const edge = `${network.brief(from)} – ${network.brief(to)}`;
    const title = `Weight ${figure(before)} → ${figure(change.weight)} on ${edge}`;
    this.reweighings.push(change);
    this.events.push({ round, step, title, colour: ORANGE });
  }

  #addNews(round, step, node, count, items) {
    const { network } = this.run;
    const otherEnd = ([type, fields]) =>
      type === "NewWeight" ? network.behind(node, fields?.port) : undefined;
    const texts = items.map((item) => {
      const [[type, fields], other] = [item, otherEnd(item)];
      if (other === undefined) return messageInWords({ type, fields });
      return `the edge to ${network.brief(other)} now weighs ${figure(fields.weight / network.scale)}`;
    });
    const told = texts.filter((_, index) => otherEnd(items[index]) === undefined).join(", ");
    this.deliveries.push({ round, step, node, count, texts, told });
    const title = `News for ${network.brief(node)}: ${clipped(told, 60)}`;
    if (told) this.events.push({ round, step, title, colour: BLUE });
  }

  /** Where the network was silent when news came, the last step in which it showed something. */
  #addRests() {
    const { frames } = this.run;
    const rests = this.events.flatMap(({ step }, index) => {
      const [earlier, before] = [this.events[index - 1], frames[step - 1]];
      const settled = before?.lastShowing;
      const isSilent = before && (!before.messages || before.last + 1 < frames[step].first);
      if (!isSilent || !(settled > (earlier?.step ?? -1))) return [];
      const round = frames[settled].last;
      const after = earlier ? `, ${counted(round - earlier.round, "round")} later` : "";
      return [{ round, step: settled, title: `Settled${after}` }];
    });
    this.events = [...this.events, ...rests].sort((a, b) => a.round - b.round);
  }

  /** The edges whose weight is not the first one or was the last to change, with their changes. */
  changedAt(step) {
    const past = upTo(this.reweighings, step);
    return [...new Map(past.map((change) => [change.arc, change])).values()].flatMap((change) => {
      const first = this.run.network.weight(change.arc, -1);
      if (change.weight !== first) return [{ ...change, before: first, lasts: true }];
      return change.step === past.at(-1).step && change.before !== first ? [change] : [];
    });
  }

  addTo(scene, step) {
    const changes = this.changedAt(step);
    const kinds = new Map();
    for (const { from, to, before, weight } of changes) {
      const [hue, word] = weight > before ? [ORANGE, "heavier"] : [GREEN, "lighter"];
      const colour = mixed(hue, PAPER, 0.45);
      const text = changes.length <= MOST_WEIGHTS && `${figure(before)} → ${figure(weight)}`;
      scene.halos.push({ from, to, colour, text });
      kinds.set(colour, word);
    }
    for (const [colour, word] of kinds) scene.explain(colour, "region", `${word} edge`);

    const fresh = upTo(this.deliveries, step).filter((each) => each.step === step && each.told);
    const colour = mixed(BLUE, PAPER, 0.65);
    for (const { node, told } of fresh) {
      scene.halos.push({ from: node, to: node, colour });
      if (fresh.length <= MOST_NEWS_READ_OUT) scene.mark(node, `news: ${clipped(told, 40)}`);
    }
    if (fresh.length) scene.explain(colour, "region", "gets news");
  }
}

function newsSection({ news, frames, end }, seek) {
  const { position, busy } = frames.at(-1);
  const idle = Math.max(0, end + 1 - position - busy);
  const skipped = idle ? remark(`The slider skips ${counted(idle, "idle round")}.`) : null;
  return section("News", eventTable(news.events, seek), skipped);
}
