// Lenses on clusters: how they grow, how they merge, and the shortcuts that serve them.

const MOST_LEADERS_MARKED = 80;

function markLeaders(groups, scene) {
  const led = [...groups].filter(([, { members }]) => members.length > 1);
  if (!led.length || led.length > MOST_LEADERS_MARKED) return;
  for (const [id, { members, colour }] of led) {
    const leader = scene.network.withId(id);
    if (members.includes(leader)) scene.paint(leader, colour, "ringed", 1.35);
  }
  scene.explain(MUTED, "ringed", "leader");
}

function clustersLens(scene, view) {
  const { run, step } = view;
  const [clusters, levels] = [run.track("cluster").at(step), run.track("level").at(step)];
  const byWaves = isShipped(run, "clusters");
  const growing = byWaves && clusters.lastChange(step) > levels.lastChange(step);
  const isWaiting = (node) => growing && clusters.since[node] <= levels.since[node];
  const names = run.groups("cluster", step);
  const reached = names.map((name, node) => (isWaiting(node) ? null : name));
  scene.shadeGroups(names.map((name, node) => (isWaiting(node) ? name : null)));
  const groups = scene.paintGroups(reached);
  scene.shadeGroups(reached);
  scene.drawPorts(run.shown("tree", step));
  markLeaders(groups, scene);
  if (scene.lines.length) scene.explain(MUTED, "line", "tree edge");
  scene.describe = (node) =>
    groups.has(reached[node]) &&
    `in a cluster of ${figure(groups.get(reached[node]).members.length)}`;

  const waiting = reached.filter((name, node) => name == null && !run.isInNoPart(node)).length;
  const level = levels.values[view.network.components[0][0]];
  const isAgreed = byWaves || levels.values.every((own) => own === level);
  const prefix = isAgreed && Number.isInteger(level) ? `Level ${level + growing}: ` : "";
  scene.heading = prefix + counted(groups.size, "cluster");
  if (waiting) {
    const word = run.ran("decomposition") ? "not reached yet" : "in none";
    scene.heading += `, ${counted(waiting, "node")} ${word}`;
    scene.explain(IDLE, "disc", word);
  }
  if (prefix && run.tracks.has("tree")) {
    scene.explanation =
      "Each cluster of the level below starts a wave at a random time, unless one reaches it " +
      "first. Waves become clusters, and the edges that they came by join the tree.";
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
  const clusters = run.groups("cluster", step);
  const groups = scene.paintGroups(clusters);
  scene.shadeGroups(clusters);
  scene.drawPorts(mergesSoFar(view));
  const coins = run.shown("coin", step);
  scene.describe = (node) => coins[node] && literal(coins[node]);
  if (coins.some(Boolean)) {
    coins.forEach((coin, node) => coin === "tails" && (scene.dots[node].shape = "hollow"));
    const tails = [...groups.values()].filter(
      ({ members }) => coins[members[0]] === "tails",
    ).length;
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
    "Each cluster tosses a coin, and a tail joins a neighbouring head: merges are stars, never chains.";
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
  const parts = view.run.groups("part", view.step).map((id) => (id == null ? null : literal(id)));
  const groups = scene.paintGroups(parts);
  scene.shadeGroups(parts);
  const trees = routingTrees(parts, view);
  const shortcutsOf = (part) => (trees.get(part) ?? []).filter((edge) => edge.shortcut);
  const interest = (part) =>
    shortcutsOf(part).length * parts.length + groups.get(part).members.length;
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
    scene.lines.push({ from, to, colour: shortcut ? RED : INK, width: shortcut ? 0.8 : 0.6 });
    for (const end of [from, to]) if (parts[end] !== chosen) scene.paint(end, RED, "hollow");
  }
  const leader = view.network.withId(chosen);
  if (leader !== undefined) scene.mark(leader, "leader");
  scene.describe = (node) =>
    groups.has(parts[node])
      ? `in a part of ${figure(groups.get(parts[node]).members.length)}`
      : "in no part";

  const used = shortcutsOf(chosen).length;
  const helped = [...trees.keys()].filter((part) => shortcutsOf(part).length).length;
  scene.heading = `A part of ${counted(members.length, "node")}, with ${
    used ? counted(used, "shortcut edge") : "no need of shortcuts"
  }`;
  scene.explanation =
    "A part aggregates over its routing tree, which may borrow edges from outside. " +
    `Here ${figure(helped)} of ${counted(groups.size, "part")} borrowed some. Click a node to see its part.`;
  scene.explain(INK, "disc", "member");
  scene.explain(INK, "line", "the part's own edge");
  scene.explain(RED, "line", "shortcut edge");
  scene.explain(RED, "hollow", "relay");
  if (parts.includes(null)) scene.explain(IDLE, "disc", "in no part");
}
