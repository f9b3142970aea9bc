// The graph. Nodes are indexes; an arc is a directed edge, numbered by its receiver and port.

class Network {
  #arcs = new Map();
  #newWeights = new Map();

  constructor(facts) {
    Object.assign(this, facts);
    this.nodes = this.names.map((_, node) => node);
    this.points = this.places.map(([x, y]) => ({ x, y: -y }));
    this.senders = this.neighbours.flat();
    this.receivers = this.neighbours.flatMap((others, node) => others.map(() => node));
    this.firstArcs = [0];
    for (const others of this.neighbours)
      this.firstArcs.push(this.firstArcs.at(-1) + others.length);

    this.senders.forEach((from, arc) => this.#arcs.set(this.#pair(from, this.receivers[arc]), arc));
    this.opposites = this.senders.map((from, arc) => this.arc(this.receivers[arc], from));
    this.edges = this.senders
      .map((from, arc) => ({ from, to: this.receivers[arc], arc }))
      .filter(({ from, to }) => from < to);
    this.byId = new Map(this.ids?.map((id, node) => [String(id), node]));
    this.byName = new Map(this.names.map((name, node) => [name, node]));
    this.components = this.#findComponents();
  }

  title(node) {
    return this.labels[node] || this.names[node];
  }

  brief = (node) => clipped(this.title(node), 20);

  arc(from, to) {
    return this.#arcs.get(this.#pair(from, to));
  }

  #pair(from, to) {
    return from * this.nodes.length + to;
  }

  /** The neighbour behind a port; undefined for whatever else a program may have shown. */
  behind(node, port) {
    if (port instanceof Ports && port.length === 1) return port.others[0];
    return Number.isInteger(port) ? this.neighbours[node][port] : undefined;
  }

  allBehind(node, ports) {
    const others = Array.isArray(ports) ? ports.map((port) => this.behind(node, port)) : [];
    return others.filter((other) => other !== undefined);
  }

  withId(id) {
    return this.byId.get(String(id));
  }

  /** Of an arc's edge at a step, in the graph's units. */
  weight(arc, step = Infinity) {
    return this.#weightIn(this.weights, arc, step);
  }

  /** Of the arc itself. Null where a directed network has only the opposite one. */
  arcWeight(arc, step = Infinity) {
    return this.#weightIn(this.incoming ?? this.weights, arc, step);
  }

  #weightIn(table, arc, step) {
    const node = this.receivers[arc];
    const first = table[node][arc - this.firstArcs[node]];
    if (first === null) return null;
    const changes = this.#newWeights.get(arc) ?? [];
    return (changes[countUpTo(changes, step) - 1]?.weight ?? first) / this.scale;
  }

  /** In the order of the steps, and in the network's units. */
  reweigh(arc, step, weight) {
    const changes = this.#newWeights.get(arc) ?? [];
    changes.push({ step, weight });
    this.#newWeights.set(arc, changes).set(this.opposites[arc], changes);
  }

  find(text) {
    const wanted = text.toLowerCase();
    const titles = this.nodes.map((node) => this.title(node).toLowerCase());
    const exact = this.byName.get(text) ?? titles.indexOf(wanted);
    const node = exact >= 0 ? exact : titles.findIndex((title) => title.includes(wanted));
    return node >= 0 ? node : null;
  }

  #findComponents() {
    const [components, seen] = [[], new Set()];
    for (const node of this.nodes) {
      if (seen.has(node)) continue;
      const members = new Set([node]);
      for (const member of members) {
        seen.add(member);
        for (const other of this.neighbours[member]) members.add(other);
      }
      components.push([...members]);
    }
    return components.sort((a, b) => b.length - a.length);
  }
}

/** Each node's depth and subtree size, given parents. Nodes on or below a cycle have no depth. */
function measureTree(parents) {
  const children = parents.map(() => []);
  const order = [];
  parents.forEach((parent, node) => (parent === undefined ? order : children[parent]).push(node));
  const depths = parents.map(() => undefined);
  for (const node of order) {
    depths[node] = parents[node] === undefined ? 0 : depths[parents[node]] + 1;
    for (const child of children[node]) order.push(child);
  }
  const sizes = parents.map(() => 1);
  for (const node of order.reverse()) {
    if (parents[node] !== undefined) sizes[parents[node]] += sizes[node];
  }
  return { depths, sizes };
}
