// Lenses on the edges that nodes name with `Ports`: any edges, or one each, which make routes.

/** `valuesAt` gives each node's value at a step. */
function portsLens(name, valuesAt, scene, view) {
  const values = [...valuesAt(view.step)];
  const isPointer = (value) => value == null || (value instanceof Ports && value.length <= 1);
  const routes = values.every(isPointer) && new Routes(values, view.network);
  if (!routes || !routes.areTrees()) return edgesLens(name, values, scene, view);
  const changes = view.run.news?.changedAt(view.step) ?? [];
  const jam = jamOf(changes, valuesAt, view.network);
  if (jam?.hit.length) detoursLens(name, routes, jam, scene, view);
  else routesLens(name, routes, changes, scene, view);
  followRoute(routes, scene, view);
}

/** The edges that are heavier than at first, and the routes from `before` the last became so. */
function jamOf(changes, valuesAt, network) {
  const heavier = changes.filter(({ lasts, before, weight }) => lasts && weight > before);
  if (!heavier.length) return null;
  const before = extent(heavier.map(({ step }) => step))[1] - 1;
  const old = new Routes(valuesAt(before), network);
  return { heavier, before, old, hit: old.over(heavier) };
}

function edgesLens(name, values, scene, { network, step }) {
  paintBesidePorts(name, values, scene);
  const byPath = new Map();
  values.forEach((value, node) => {
    for (const [path, ports] of portsIn(value)) {
      if (!byPath.has(path)) byPath.set(path, new Set());
      for (const other of ports.others) byPath.get(path).add(network.arc(other, node));
    }
  });
  const named = new Set([...byPath.values()].flatMap((arcs) => [...arcs]));
  const apart = byPath.size > 1 && byPath.size <= CATEGORIES.length;
  (apart ? [...byPath] : [["", named]]).forEach(([path, arcs], rank) => {
    const colour = category(rank);
    for (const arc of arcs) {
      const line = { from: network.receivers[arc], to: network.senders[arc], colour, width: 0.6 };
      if (apart) scene.lines.push({ ...line, share: 0.5 });
      else if (!arcs.has(network.opposites[arc])) scene.lines.push({ ...line, arrow: INK });
      else if (line.from < line.to) scene.lines.push(line);
    }
    scene.explain(colour, "line", clipped(path.replace(/^\./, "") || name, 30));
  });
  const edges = network.edges.filter(
    ({ arc }) => named.has(arc) || named.has(network.opposites[arc]),
  );
  const total = sum(edges.map(({ arc }) => network.weight(arc, step)));
  scene.heading = `Edges by ${name}: ${figure(edges.length)}, of total weight ${figure(total)}`;
  if (apart) scene.explanation = "Each node colours its own half of the edges that it names.";
  else if (scene.lines.some(({ arrow }) => arrow))
    scene.explanation = "An arrow starts at a node that names the edge, if the other end does not.";
  else if (edges.length) scene.explanation = "Both ends name each of these edges.";
  scene.describe = (node) => values[node] != null && clipped(literal(values[node]), 80);
}

/** Colour the nodes by the rest of their values, if there is any. */
function paintBesidePorts(name, values, scene) {
  const rests = values.map(besidePorts);
  const keys = [...new Set(rests.flatMap((parts) => parts.map(([key]) => key)))];
  if (keys.length !== 1) {
    values.forEach((value, node) => value != null && scene.paint(node, INK, "disc", 0.75));
    return;
  }
  const title = /^\d+$/.test(keys[0]) ? `${name}[${keys[0]}]` : keys[0];
  paintValues(
    title,
    rests.map((parts) => parts[0]?.[1]),
    scene,
  );
}

/** Where one gets by following each node's one port. */
class Routes {
  constructor(values, network) {
    this.network = network;
    this.known = values.map((value) => value instanceof Ports);
    this.next = values.map((value) => value?.others?.[0]);
    for (const to of this.next) if (to !== undefined) this.known[to] = true;
    const { depths } = measureTree(this.next);
    this.outwards = network.nodes.filter((node) => depths[node] !== undefined);
    this.outwards.sort((a, b) => depths[a] - depths[b]);
  }

  areTrees() {
    return this.outwards.length === this.next.length && this.next.some((to) => to !== undefined);
  }

  /** For each node, what `measure` adds up to over the arcs of its route. */
  sums(measure) {
    const sums = this.next.map(() => NaN);
    for (const node of this.outwards) {
      const to = this.next[node];
      if (to !== undefined) sums[node] = sums[to] + measure(this.network.arc(node, to));
      else if (this.known[node]) sums[node] = 0;
    }
    return sums;
  }

  /** A port may be meant along its arc or against it, so a directed route is only counted. */
  lengths(step) {
    return this.sums((arc) => (this.network.incoming ? 1 : this.network.weight(arc, step)));
  }

  /** The nodes whose routes use any of these edges. */
  over(edges) {
    const arcs = new Set(edges.flatMap(({ arc }) => [arc, this.network.opposites[arc]]));
    const uses = this.sums((arc) => arcs.has(arc));
    return this.outwards.filter((node) => uses[node] > 0);
  }

  /** The nodes on the routes of these. */
  ahead(starts) {
    const nodes = new Set(starts);
    for (const node of nodes) if (this.next[node] !== undefined) nodes.add(this.next[node]);
    return nodes;
  }

  get ends() {
    return this.outwards.filter((node) => this.known[node] && this.next[node] === undefined);
  }
}

const measureOf = (network) => (network.incoming ? "hops" : "length");

function markEnds({ ends }, scene) {
  if (ends.length <= MOST_CULPRITS_NAMED)
    for (const end of ends) scene.mark(end, "routes end here");
}

function routesLens(name, routes, changes, scene, { network, step }) {
  const lengths = routes.lengths(step);
  scene.paintNumbers(lengths, RAMPS.depth, `${measureOf(network)} of the route`);
  scene.drawTree(routes.next);
  markEnds(routes, scene);
  const whole = lengths.filter((length, node) => length >= 0 && routes.next[node] !== undefined);
  const average = whole.length ? `, of mean ${measureOf(network)} ${roughly(mean(whole))}` : "";
  scene.heading = `Routes by ${name}: ${figure(whole.length)}${average}`;
  const changed = changes.length === 1 ? "the changed edge" : "a changed edge";
  scene.explanation =
    "Each node names one neighbour; click it for its route. An edge is thicker the more use it." +
    (changes.length ? ` Routes over ${changed}: ${figure(routes.over(changes).length)}.` : "");
}

/** What has become of the routes that led over edges when those grew heavier. */
function detoursLens(name, routes, { heavier, before, old, hit }, scene, { network, step }) {
  const stuck = new Set(routes.over(heavier));
  const spared = hit.filter((node) => routes.known[node] && !stuck.has(node));
  const [red, blue] = [stuck, spared].map((nodes) => routes.ahead(nodes));
  scene.drawTree(routes.next);
  for (const line of scene.lines)
    line.colour = blue.has(line.from) ? BLUE : red.has(line.from) ? RED : IDLE;
  for (const node of stuck) scene.paint(node, RED);
  for (const node of spared) scene.paint(node, BLUE);
  markEnds(routes, scene);
  const edges = heavier.length === 1 ? "the heavier edge" : "a heavier edge";
  if (stuck.size) scene.explain(RED, "disc", `its route uses ${edges}`);
  if (spared.length) scene.explain(BLUE, "disc", `its route has left ${edges}`);

  const lengths = [old.lengths(before), old.lengths(step), routes.lengths(step)];
  const [first, jammed, now] = lengths.map((each) =>
    roughly(mean(hit.map((node) => each[node]).filter(Number.isFinite))),
  );
  const hasMoved = routes.next.some((to, node) => to !== old.next[node]);
  scene.describe = (node) => `${measureOf(network)} of the route: ${figure(lengths[2][node])}`;
  scene.heading = hasMoved
    ? `Routes by ${name}: ${figure(stuck.size)} over ${edges}, where there were ${figure(hit.length)}`
    : `Routes by ${name}: ${figure(hit.length)} over ${edges}`;
  if (network.incoming) return;
  scene.explanation =
    `The change took the mean length of those ${figure(hit.length)} from ${first} to ${jammed}. ` +
    (hasMoved ? `On their new routes it is ${now}.` : "No route has changed yet.");
}

function followRoute(routes, scene, { network, step, selected }) {
  if (selected === null) return;
  for (const from of routes.ahead([selected])) {
    const to = routes.next[from];
    if (to !== undefined) scene.lines.push({ from, to, colour: INK, width: 1.6 });
  }
  const length = routes.lengths(step)[selected];
  if (length > 0) scene.mark(selected, `${measureOf(network)} ${figure(length)}`);
}

const mean = (numbers) => sum(numbers) / numbers.length;
const roughly = (number) => figure(number >= 100 ? Math.round(number) : +number.toPrecision(3));
