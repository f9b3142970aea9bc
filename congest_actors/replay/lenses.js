// The ways to look at a step. Each fills a scene from {run, network, step, selected}.

const KEYS_WITH_A_LENS = new Set([
  "backbone", "cluster", "level", "tree", "coin", "merges", "part", "routes", "distance", "parent",
  "inflow",
]);
const MOST_LEGEND_ENTRIES = 10;

/** The lenses that this run has something for. `keys` are those whose change calls for a lens. */
function lensesFor(run) {
  const shows = (key) => run.tracks.has(key);
  const answerKeys = new Set(run.answers.flatMap(Object.keys));
  const changes = (key) => run.track(key).changes.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const ownKeys = [...run.tracks.keys()].filter((key) => !KEYS_WITH_A_LENS.has(key));
  ownKeys.sort((a, b) => changes(b) - changes(a));
  const lens = (id, title, fill, ...keys) => ({ id, title, fill, keys, group: "The algorithm" });

  // Where keys change in the same step, the earlier lens is followed.
  return [
    answerKeys.has("stretch") && lens("stretch", "Final tree, by stretch", stretchLens),
    (shows("inflow") || run.flow.length > 0) && lens("flow", "Flow", flowLens, "inflow"),
    shows("distance") && lens("distance", "Distances", distanceLens, "distance"),
    shows("coin") && lens("coins", "Heads/Tails merges", coinsLens, "coin", "merges"),
    shows("routes") && lens("shortcuts", "Parts and shortcuts", shortcutsLens, "routes"),
    ...ownKeys.map((key, rank) => ({
      id: `shown:${key}`,
      title: key,
      fill: (scene, view) => shownLens(key, scene, view),
      keys: rank ? [] : [key],
      group: "Colour by what nodes show",
    })),
    shows("parent") && lens("parent", "Rooted tree", parentLens, "parent"),
    (shows("cluster") || shows("tree")) &&
      lens("clusters", "Clusters", clustersLens, "cluster", "level", "tree"),
    shows("backbone") && lens("backbone", "Backbone", backboneLens, "backbone"),
    lens("messages", "Messages, by type", messagesLens),
    lens("congestion", "Congestion", congestionLens),
    ...[...answerKeys].map((key) => ({
      id: `answer:${key}`,
      title: spaced(key),
      fill: (scene) => answerLens(key, scene, run),
      keys: [],
      group: "Colour by the final answer",
    })),
  ].filter(Boolean);
}

function parentsShown(key, { run, network, step }) {
  return run.shown(key, step).map((port, node) => network.behind(node, port));
}

/** Groups are compared by identity, so compound values become text. */
function groupsShown(key, { run, step }) {
  return run.shown(key, step).map((name) => (name && typeof name === "object" ? literal(name) : name));
}

function paintRootedTree(key, word, scene, view) {
  const ports = view.run.shown(key, view.step);
  const parents = parentsShown(key, view);
  const depths = measureTree(parents).depths.map((depth, node) =>
    ports[node] === undefined ? undefined : depth,
  );
  scene.paintNumbers(depths, RAMPS.depth, `hops from the ${word}`);
  scene.drawTree(parents);
  const roots = view.network.nodes.filter((node) => ports[node] === null);
  if (roots.length <= view.network.components.length) roots.forEach((root) => scene.mark(root, word));
  return extent(depths)[1];
}

function backboneLens(scene, view) {
  const height = paintRootedTree("backbone", "leader", scene, view);
  scene.heading = `The backbone: a BFS tree of height ${height}`;
  scene.explanation = "It grows from an elected leader, and carries global sums and agreed deadlines.";
}

function parentLens(scene, view) {
  scene.heading = `A rooted tree of height ${paintRootedTree("parent", "root", scene, view)}`;
  scene.explanation = "Each node has an edge to its parent, thicker the more nodes lie below it.";
}

function markLeaders(groups, scene) {
  for (const [id, { members, colour }] of groups) {
    const leader = scene.network.withId(id);
    if (members.length > 1 && members.includes(leader)) scene.paint(leader, colour, "ringed", 1.35);
  }
  scene.explain(MUTED, "ringed", "leader");
}

function clustersLens(scene, view) {
  const { run, step } = view;
  const [clusters, levels] = [run.track("cluster").at(step), run.track("level").at(step)];
  const growing = clusters.lastChange(step) > levels.lastChange(step);
  const reached = groupsShown("cluster", view).map((name, node) =>
    growing && clusters.since[node] <= levels.since[node] ? null : name,
  );
  const groups = scene.paintGroups(reached);
  scene.drawPorts(run.shown("tree", step));
  markLeaders(groups, scene);
  scene.explain(MUTED, "line", "tree edge");
  scene.describe = (node) =>
    groups.has(reached[node]) && `in a cluster of ${figure(groups.get(reached[node]).members.length)}`;

  const waiting = reached.filter((name) => name == null).length;
  const level = levels.values[view.network.components[0][0]];
  const prefix = Number.isInteger(level) ? `Level ${level + growing}: ` : "";
  scene.heading = prefix + counted(groups.size, "cluster");
  if (waiting) {
    scene.heading += `, ${counted(waiting, "node")} not reached yet`;
    scene.explain(IDLE, "disc", "not reached");
  }
  if (prefix) {
    scene.explanation =
      "Each cluster of the level below starts a wave after a random delay, and joins the first " +
      "wave that reaches it. The edges that the waves came by join the tree.";
  }
}

/** The merges of the hierarchy that is being built, as lists of ports by node. */
function mergesSoFar({ run, network, step }) {
  let span = run.spanAt(Math.max(0, run.track("coin").lastChange(step) - 1));
  while (run.spans[span]?.phase.includes("heads-tails")) span--;
  const began = run.spans[span]?.end ?? 0;
  const ports = network.nodes.map(() => []);
  for (const { step: when, nodes, values } of run.track("merges").changes) {
    if (when > step || run.frames[when].last < began) continue;
    nodes.forEach((node, index) => (ports[node] = ports[node].concat(values[index])));
  }
  return ports;
}

function coinsLens(scene, view) {
  const { run, network, step } = view;
  const clusters = groupsShown("cluster", view);
  const groups = scene.paintGroups(clusters);
  scene.drawPorts(mergesSoFar(view));
  const coins = run.shown("coin", step);
  scene.describe = (node) => coins[node] && literal(coins[node]);
  if (coins.some(Boolean)) {
    coins.forEach((coin, node) => coin === "tails" && (scene.dots[node].shape = "hollow"));
    const tails = [...groups.values()].filter(({ members }) => coins[members[0]] === "tails").length;
    scene.heading = `Coins are tossed: ${counted(groups.size - tails, "head")}, ${counted(tails, "tail")}`;
    scene.explain(MUTED, "disc", "heads");
    scene.explain(MUTED, "hollow", "tails");
  } else {
    run.shown("merges", step).forEach((ports, from) => {
      for (const to of network.allBehind(from, ports)) {
        scene.lines.push({ from, to, colour: INK, width: 0.8 });
      }
    });
    markLeaders(groups, scene);
    scene.heading = `Tails have joined heads: ${counted(groups.size, "cluster")}`;
    scene.explain(INK, "line", "merged at this level");
  }
  scene.explain(IDLE, "line", "merged earlier");
  scene.explanation =
    "Each cluster tosses a coin, and a tail joins a neighbouring head. So merges are stars, " +
    "never chains, and a constant share of the clusters goes at each level.";
}

/** Each part's routing tree, as edges that say whether they are shortcuts. */
function routingTrees(parts, { run, network, step }) {
  const trees = new Map();
  run.shown("routes", step).forEach((routes, from) => {
    for (const [part, port] of isRecord(routes) ? Object.entries(routes) : []) {
      const to = network.behind(from, port);
      if (to === undefined) continue;
      if (!trees.has(part)) trees.set(part, []);
      trees.get(part).push({ from, to, shortcut: parts[from] !== part || parts[to] !== part });
    }
  });
  return trees;
}

function shortcutsLens(scene, view) {
  const parts = view.run.shown("part", view.step).map((id) => (id == null ? null : literal(id)));
  const groups = scene.paintGroups(parts);
  const trees = routingTrees(parts, view);
  const shortcutsOf = (part) => (trees.get(part) ?? []).filter((edge) => edge.shortcut);
  const interest = (part) => shortcutsOf(part).length * parts.length + groups.get(part).members.length;
  const chosen =
    parts[view.selected] ?? [...groups.keys()].sort((a, b) => interest(b) - interest(a))[0];
  if (chosen === undefined) {
    scene.heading = "No parts yet";
    return;
  }

  const { members } = groups.get(chosen);
  for (const dot of scene.dots) Object.assign(dot, { colour: FADED.get(dot.colour), size: 0.75 });
  for (const node of members) scene.paint(node, INK);
  for (const { from, to, shortcut } of trees.get(chosen) ?? []) {
    scene.lines.push({ from, to, colour: shortcut ? ORANGE : INK, width: shortcut ? 0.8 : 0.6 });
    for (const end of [from, to]) if (parts[end] !== chosen) scene.paint(end, ORANGE, "hollow");
  }
  const leader = view.network.withId(chosen);
  if (leader !== undefined) scene.mark(leader, "leader");
  scene.describe = (node) =>
    groups.has(parts[node]) && `in a part of ${figure(groups.get(parts[node]).members.length)}`;

  const used = shortcutsOf(chosen).length;
  const helped = [...trees.keys()].filter((part) => shortcutsOf(part).length).length;
  scene.heading = `A part of ${counted(members.length, "node")}, with ${
    used ? counted(used, "shortcut edge") : "no need of shortcuts"
  }`;
  scene.explanation =
    "A part aggregates over its routing tree, which may borrow edges from outside. " +
    `Parts that do: ${figure(helped)} of ${figure(groups.size)}. Click a node to see its part.`;
  scene.explain(INK, "disc", "member");
  scene.explain(INK, "line", "the part's own edge");
  scene.explain(ORANGE, "line", "shortcut edge");
  scene.explain(ORANGE, "hollow", "relay");
}

function distanceLens(scene, view) {
  const { run, network, step } = view;
  const inUnits = (distance) => (distance === null ? NaN : distance / network.scale);
  const distances = run.shown("distance", step).map(inUnits);
  const final = run.answered("distance").filter(Number.isFinite);
  scene.paintNumbers(distances, RAMPS.depth, "distance", final.length ? extent(final) : undefined);
  scene.drawTree(parentsShown("parent", view));
  markSource(scene, run);
  const known = distances.filter(Number.isFinite).length;
  scene.heading = `Distances: known at ${figure(known)} of ${counted(distances.length, "node")}`;
  scene.explanation = "The length of the best path that each node has heard of so far.";
}

function markSource(scene, run) {
  const source = run.network.byName.get(run.summary.parameters.source);
  if (source !== undefined) scene.mark(source, "source");
}

function stretchLens(scene, { run, network }) {
  const stretches = run.answered("stretch");
  const [, worst] = extent(stretches.filter(Number.isFinite));
  const exact = worst < 1 + 1e-6;
  scene.paintNumbers(stretches, RAMPS.stretch, "stretch", [1, exact ? 1 : Math.max(1.05, worst)]);
  scene.drawTree(run.answered("parent").map((name) => network.byName.get(name)));
  markSource(scene, run);
  if (!exact) scene.mark(stretches.indexOf(worst), `stretch ${worst.toFixed(2)}`);
  scene.heading = exact
    ? "The final tree: every path is a shortest one"
    : `The final tree: no path is more than ${worst.toFixed(2)} times the shortest`;
  scene.explanation =
    "A node's stretch is the length of its path in the tree, over its true distance. " +
    "An edge is thicker the more paths use it.";
}

/** The answer's arcs once the run is over, and until then what the nodes show. */
function flowArcs({ run, network, step }) {
  if (run.flow.length && (step === run.lastStep || !run.tracks.has("inflow"))) {
    return run.flow.map(([from, to, amount]) => {
      return { from: network.byName.get(from), to: network.byName.get(to), amount: Number(amount) };
    });
  }
  const arcsInto = (inflow, to) =>
    Object.entries(isRecord(inflow) ? inflow : {}).map(([port, amount]) => {
      return { from: network.behind(to, Number(port)), to, amount: Number(amount) };
    });
  const arcs = run.shown("inflow", step).flatMap(arcsInto);
  return arcs.filter(({ from, amount }) => from !== undefined && amount > 0);
}

function flowLens(scene, view) {
  const arcs = flowArcs(view);
  const [, most] = extent(arcs.map(({ amount }) => amount));
  const colour = mixed(BLUE, PAPER, 0.25);
  for (const { from, to, amount } of arcs) {
    scene.lines.push({ from, to, colour, width: 0.2 + (1.8 * amount) / most, arrow: true });
  }
  const demands = view.run.answered("demand");
  const [, largest] = extent(demands.map(Math.abs));
  demands.forEach((demand, node) => {
    const size = 0.6 + 0.8 * Math.sqrt(Math.abs(demand) / largest);
    if (size && demand) scene.paint(node, demand > 0 ? ORANGE : GREEN, demand > 0 ? "disc" : "square", size);
  });
  scene.describe = (node) => demands[node] !== undefined && `demand: ${inWords(demands[node])}`;
  scene.heading = arcs.length ? `The flow, on ${counted(arcs.length, "edge")}` : "No flow yet";
  scene.explanation = "An edge's width is the amount that it carries, and a node's size its demand.";
  scene.explain(GREEN, "square", "supplies");
  scene.explain(ORANGE, "disc", "receives");
  scene.explain(colour, "line", `flow, up to ${figure(most)}`);
}

function congestionLens(scene, { run, network, step }) {
  const totals = run.totals(step);
  const loads = network.edges.map(({ arc }) => totals[arc] + totals[network.opposites[arc]]);
  const [least, most] = extent(loads);
  const colourOf = colourScale(RAMPS.heat, [least, most], "messages on the edge");
  network.edges.forEach(({ from, to }, edge) => {
    const load = loads[edge];
    if (load) scene.lines.push({ from, to, colour: colourOf(load), width: 0.2 + (1.2 * load) / most });
  });
  for (const node of network.nodes) scene.paint(node, MUTED, "disc", 0.5);
  scene.legend.push(colourOf.key);
  scene.heading = `Congestion: the busiest edge has carried ${counted(most, "message")}`;
  scene.explanation = "All messages up to this round, in both directions.";
}

function messagesLens(scene, { run, step }) {
  const frame = run.frames[step];
  const types = new Map();
  frame.arcs.forEach((_, index) => {
    const { from, type } = run.message(frame, index);
    scene.paint(from, MUTED);
    if (type) types.set(type, (types.get(type) ?? 0) + 1);
  });
  scene.colourOfMessage = ({ type }) => (type ? category(run.messageTypes.indexOf(type)) : INK);
  for (const [type, count] of [...types].slice(0, MOST_LEGEND_ENTRIES)) {
    scene.explain(scene.colourOfMessage({ type }), "disc", `${type} × ${figure(count)}`);
  }
  scene.heading = `${roundsInWords(frame)}: ${counted(frame.messages, "message")}`;
  scene.explanation = "What a node sends in one round, its neighbour reads in the next.";
}

/** Many different numbers get a scale; anything else a colour for each value. */
function paintValues(key, values, scene) {
  const present = values.filter((value) => value != null);
  const areIds = present.every((value) => scene.network.withId(value) !== undefined);
  if (present.length && present.every(Number.isFinite) && !areIds) {
    scene.paintNumbers(values, RAMPS.depth, key);
    return;
  }
  const texts = values.map((value) => (value == null ? null : literal(value)));
  const groups = scene.paintGroups(texts);
  if (groups.size <= MOST_LEGEND_ENTRIES) {
    for (const [text, { colour, members }] of groups) {
      scene.explain(colour, "disc", `${clipped(text, 30)} × ${figure(members.length)}`);
    }
  } else {
    scene.explain(IDLE, "disc", `${counted(groups.size, "different value")}; grey has none`);
  }
  scene.describe = (node) => texts[node] && `${key}: ${clipped(texts[node], 80)}`;
}

function shownLens(key, scene, view) {
  paintValues(key, view.run.shown(key, view.step), scene);
  scene.drawTree(parentsShown("parent", view));
  scene.heading = `Nodes by ${key}`;
  scene.explanation = "The value that each node showed last.";
}

function answerLens(key, scene, run) {
  paintValues(spaced(key), run.answered(key), scene);
  scene.heading = `Nodes by their final ${spaced(key)}`;
  scene.explanation = "This is from the end of the run, whichever round is chosen.";
}
