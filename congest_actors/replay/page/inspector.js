// The panel about one node: its state at this step, its messages, its answer and its ports.

const MOST_ROWS_PER_TABLE = 40;
const MESSAGES_LISTED = 10;

class Inspector {
  #node = null;
  #messages = [];

  constructor(run, select, seek) {
    Object.assign(this, { run, network: run.network, select, seek });
  }

  show(node, step) {
    const panel = byId("inspector");
    panel.hidden = node === null;
    if (node === null) return;
    if (node !== this.#node) [this.#node, this.#messages] = [node, this.#messagesOf(node)];
    const { network, run } = this;
    const name = network.labels[node] ? `node ${network.names[node]}, ` : "";
    const answer = Object.entries(run.answers[node]);
    const crash = run.faults?.crashOf(node);
    panel.replaceChildren(
      element(
        "button",
        { className: "close", title: "Close (Esc)", onclick: () => this.select(null) },
        "×",
      ),
      element("h2", {}, network.title(node)),
      remark(`${name}id ${network.ids[node]}, ${counted(network.neighbours[node].length, "port")}`),
      crash?.step <= step ? notice(`It crashed in round ${figure(crash.round)}.`) : "",
      section("State", this.#state(node, step)),
      section("Messages", ...this.#recentMessages(node, step)),
      answer.length ? section("Final answer", factTable(answer)) : "",
      section("Ports", this.#ports(node, step)),
    );
  }

  #link(node) {
    return link(clipped(this.network.title(node), 30), () => this.select(node));
  }

  #state(node, step) {
    const entries = [...this.run.tracks].map(([key, track]) => [key, track.at(step).values[node]]);
    const shown = entries.filter(([, value]) => value !== undefined);
    const rows = shown.map(([key, value]) => [key, this.#translated(node, key, value)]);
    return rows.length ? table(rows, "facts") : remark("It has shown nothing so far.");
  }

  /** Ports and ids as the nodes that they stand for, where the key is known to hold such. */
  #translated(node, key, value) {
    const { network } = this;
    let nodes = [];
    if (key === "cluster" || key === "part") nodes = [network.withId(value)];
    if (key === "parent" || key === "backbone") nodes = [network.behind(node, value)];
    if (key === "tree" || key === "merges") nodes = network.allBehind(node, value);
    if (key === "routes" && isRecord(value))
      nodes = Object.keys(value).map((id) => network.withId(id));
    if (key === "distance" && Number.isFinite(value)) return figure(value / network.scale);
    if (!nodes.length || nodes.includes(undefined)) return clipped(literal(value), 400);
    const links = nodes.slice(0, MOST_ROWS_PER_TABLE).flatMap((other) => [", ", this.#link(other)]);
    return element(
      "span",
      {},
      ...links.slice(1),
      nodes.length > MOST_ROWS_PER_TABLE ? ", …" : null,
    );
  }

  /** Where in the frames this node sends or receives. */
  #messagesOf(node) {
    const { senders, receivers } = this.network;
    const found = [];
    this.run.frames.forEach(({ arcs }, step) => {
      for (let index = 0; index < arcs.length; index++) {
        if (senders[arcs[index]] === node || receivers[arcs[index]] === node)
          found.push({ step, index });
      }
    });
    return found;
  }

  #recentMessages(node, now) {
    const end = firstWhere(this.#messages, ({ step }) => step > now);
    const recent = this.#messages.slice(Math.max(0, end - MESSAGES_LISTED), end).reverse();
    const items = recent.map(({ step, index }) => {
      const frame = this.run.frames[step];
      const message = this.run.message(frame, index);
      const [way, other] = message.from === node ? ["to", message.to] : ["from", message.from];
      const size = frame.mail ? counted(message.bits, "bit") : counted(message.count, "message");
      return element(
        "li",
        { className: step === now ? "current" : "" },
        link(roundsInWords(frame), () => this.seek(step)),
        ` ${way} `,
        this.#link(other),
        `, ${size}`,
        message.lost ? `, ${frame.mail ? "" : `${figure(message.lost)} `}lost` : "",
        frame.mail && element("code", {}, clipped(messageInWords(message), 200)),
      );
    });
    const next = this.#messages[end];
    return [
      next && link("Go to its next message", () => this.seek(next.step)),
      items.length ? element("ul", {}, ...items) : remark("None so far."),
    ];
  }

  #ports(node, step) {
    const { network } = this;
    const totals = this.run.totals(step);
    const others = network.neighbours[node];
    const rows = others.slice(0, MOST_ROWS_PER_TABLE).map((other, port) => {
      const arc = network.firstArcs[node] + port;
      const numbers = [network.weight(arc), totals[network.opposites[arc]], totals[arc]];
      return [element("span", {}, `${port}: `, this.#link(other)), ...numbers.map(figure)];
    });
    if (others.length > rows.length) rows.push([`and ${figure(others.length - rows.length)} more`]);
    return table([["", "weight", "sent", "received"], ...rows], "numbers");
  }
}
