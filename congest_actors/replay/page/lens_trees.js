// Lenses on trees and paths.

function parentsShown(key, { run, network, step }) {
  return run.shown(key, step).map((port, node) => network.behind(node, port));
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
  if (roots.length <= view.network.components.length)
    roots.forEach((root) => scene.mark(root, word));
  return extent(depths)[1];
}

function backboneLens(scene, view) {
  const height = paintRootedTree("backbone", "leader", scene, view);
  scene.heading = `The backbone: a BFS tree of height ${height}`;
  scene.explanation =
    "It grows from an elected leader, and carries global sums and agreed deadlines.";
}

function parentLens(scene, view) {
  scene.heading = `A rooted tree of height ${paintRootedTree("parent", "root", scene, view)}`;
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
  const weights = chosen.map(({ arc }) => network.weight(arc));
  const colourOf = colourScale(RAMPS.stretch, extent(weights), "weight");
  chosen.forEach(({ from, to }, index) => {
    scene.lines.push({ from, to, colour: colourOf(weights[index]), width: 0.6 });
    for (const end of [from, to]) scene.paint(end, INK, "disc", 0.75);
  });
  scene.legend.push(colourOf.key);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  scene.heading = `${counted(chosen.length, "tree edge")}, of total weight ${figure(total)}`;
}

function markSource(scene, run) {
  const source = run.network.byName.get(run.summary.parameters.source);
  if (source !== undefined) scene.mark(source, "source");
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

function stretchLens(scene, { run, network }) {
  const stretches = run.answered("stretch");
  const [, worst] = extent(stretches.filter(Number.isFinite));
  const exact = worst < 1 + 1e-6;
  if (exact) scene.paintNumbers(run.answered("distance"), RAMPS.depth, "distance");
  else scene.paintNumbers(stretches, RAMPS.stretch, "stretch", [1, Math.max(1.05, worst)]);
  scene.drawTree(run.answered("parent").map((name) => network.byName.get(name)));
  markSource(scene, run);
  if (!exact) scene.mark(stretches.indexOf(worst), `stretch ${figure(worst)}`);
  scene.heading = exact
    ? "The final tree: every path is a shortest one"
    : `The final tree: paths are up to ${figure(worst)} times the shortest`;
  const colours = exact
    ? "With a stretch of 1 everywhere, colour shows the distance."
    : "A node's stretch is the length of its path in the tree, over its true distance.";
  scene.explanation = `${colours} An edge is thicker the more paths use it.`;
}
