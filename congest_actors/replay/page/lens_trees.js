// Lenses on trees.

function parentsShown(key, { run, network, step }) {
  return run.shown(key, step).map((port, node) => network.behind(node, port));
}

/** Returns what the parents make, in words. */
function paintRootedTree(key, word, scene, view) {
  const ports = view.run.shown(key, view.step);
  const parents = parentsShown(key, view);
  const depths = measureTree(parents).depths.map((depth, node) =>
    ports[node] === undefined ? undefined : depth,
  );
  scene.paintNumbers(depths, RAMPS.depth, `hops from the ${word}`);
  scene.drawTree(parents);
  const roots = view.network.nodes.filter((node) => ports[node] === null);
  if (roots.length <= view.network.components.length)
    roots.forEach((root) => scene.mark(root, word));
  const astray = ports.filter((port, node) => port !== undefined && depths[node] === undefined);
  if (astray.length) return `${counted(astray.length, "node")} on or below a cycle`;
  const trees = roots.length > 1 ? `${figure(roots.length)} trees` : "a tree";
  return `${trees} of height ${extent(depths)[1]}`;
}

function backboneLens(scene, view) {
  scene.heading = `The backbone: ${paintRootedTree("backbone", "leader", scene, view)}`;
  scene.explanation =
    "It is a BFS tree from an elected leader, and carries global sums and agreed deadlines.";
}

function parentLens(scene, view) {
  scene.heading = `By parent: ${paintRootedTree("parent", "root", scene, view)}`;
  scene.explanation = "Each node has an edge to its parent, thicker the more nodes lie below it.";
}

function treeLens(scene, { run, network, step }) {
  const ports = run.shown("tree", step);
  const isChosen = (arc) => {
    const node = network.receivers[arc];
    return Array.isArray(ports[node]) && ports[node].includes(arc - network.firstArcs[node]);
  };
  const chosen = network.edges.filter(
    ({ arc }) => isChosen(arc) || isChosen(network.opposites[arc]),
  );
  const weights = chosen.map(({ arc }) => network.weight(arc, step));
  const colourOf = colourScale(RAMPS.depth, extent(weights), "weight");
  chosen.forEach(({ from, to }, index) => {
    scene.lines.push({ from, to, colour: colourOf(weights[index]), width: 0.6 });
    for (const end of [from, to]) scene.paint(end, INK, "disc", 0.75);
  });
  scene.legend.push(colourOf.key);
  const total = sum(weights);
  scene.heading = `${counted(chosen.length, "tree edge")}, of total weight ${figure(total)}`;
}
