// The panel about one node: its state at this step, its messages, its answer and its ports.

const MOST_ROWS_PER_TABLE = 40;
const MESSAGES_LISTED = 10;

function nodeLinks(network, nodes, select) {
  const links = nodes
    .slice(0, MOST_ROWS_PER_TABLE)
    .flatMap((node) => [", ", link(clipped(network.title(node), 30), () => select(node))]);
  return element("span", {}, ...links.slice(1), nodes.length > MOST_ROWS_PER_TABLE ? ", …" : null);
}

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
    const answer = Object.entries(run.answers[node]).filter(([, value]) => value !== null);
    const id = network.ids ? `id ${network.ids[node]}, ` : "";
    const crash = run.faults?.crashesOf(node).findLast(({ down }) => down <= step);
    const isDown = step < crash?.up;
    const restart = crash && !isDown ? `, and restarted in round ${figure(crash.stop)}` : "";
    panel.replaceChildren(
      element(
        "button",
        { className: "close", title: "Close (Esc)", onclick: () => this.select(null) },
        "×",
      ),
      element("h2", {}, network.title(node)),
      remark(name + id + counted(network.neighbours[node].length, "port")),
      crash ? notice(`It crashed in round ${figure(crash.start)}${restart}.`) : "",
      section(isDown ? "State before the crash" : "State", this.#state(node, step)),
      this.#recentNews(node, step),
      section("Messages", ...this.#recentMessages(node, step)),
      answer.length ? section("Final answer", factTable(answer)) : "",
      section("Ports", this.#ports(node, step)),
    );
  }

  #link(node) {
    return nodeLinks(this.network, [node], this.select);
  }

  #state(node, step) {
    const entries = [...this.run.tracks].map(([key, track]) => [key, track.at(step).values[node]]);
    const shown = entries.filter(([, value]) => value !== undefined);
    const rows = shown.map(([key, value]) => [key, this.#translated(node, key, value)]);
    return rows.length ? table(rows, "facts") : remark("It has shown nothing since it started.");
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
    if (value instanceof Ports) nodes = value.map((port) => network.behind(node, port));
    if (key === "distance" && Number.isFinite(value)) return figure(value / network.scale);
    if (!nodes.length || nodes.includes(undefined)) return clipped(literal(value), 400);
    return nodeLinks(network, nodes, this.select);
  }

  #recentNews(node, now) {
    const heard = upTo(this.run.news?.deliveries ?? [], now).filter((each) => each.node === node);
    const items = heard.slice(-MESSAGES_LISTED).map(({ round, step, count, texts }) =>
      element(
        "li",
        { className: step === now ? "current" : "" },
        link(`Round ${figure(round)}`, () => this.seek(step)),
        count > texts.length ? `, the last ${texts.length} of ${figure(count)}` : "",
        ...texts.map((text) => element("code", {}, clipped(text, 200))),
      ),
    );
    return items.length ? section("News", element("ul", {}, ...items.reverse())) : "";
  }

  #fate({ to, round, takes, lost }, isSingle) {
    if (lost) return `, ${isSingle ? "" : `${figure(lost)} `}lost`;
    const due = takes > 1 ? `, due in round ${figure(round + takes)}` : "";
    return isSingle && this.run.faults?.isDeaf(to, round + takes) ? `${due}, never read` : due;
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
        this.#fate(message, Boolean(frame.mail)),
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
    const headings = network.incoming ? ["arc out", "arc in"] : ["weight"];
    const rows = others.slice(0, MOST_ROWS_PER_TABLE).map((other, port) => {
      const arc = network.firstArcs[node] + port;
      const ways = [network.opposites[arc], arc];
      const weights = ways.slice(0, headings.length).map((way) => network.arcWeight(way, step));
      const numbers = [...weights, ...ways.map((way) => totals[way])];
      const cells = numbers.map((number) => (number === null ? "–" : figure(number)));
      return [element("span", {}, `${port}: `, this.#link(other)), ...cells];
    });
    if (others.length > rows.length) rows.push([`and ${figure(others.length - rows.length)} more`]);
    return table([["", ...headings, "sent", "received"], ...rows], "numbers");
  }
}
