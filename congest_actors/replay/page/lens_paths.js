// Lenses on shortest paths, and on Bellman-Ford beside them.

const SAME_DISTANCE = 1e-7; // Real weights are rounded on their way into the network.

/** The observer's view of shown estimates, which no node has: which of them are exact. */
class Truth {
  /** Dijkstra's distances come with a report; without one, the last estimates stand in. */
  constructor(run) {
    const { scale } = run.network;
    const known = run.answered("true_distance").map((distance) => distance * scale);
    this.run = run;
    this.distances = known.some(Number.isFinite) ? known : [...run.shown("distance", run.lastStep)];
    this.reachable = this.distances.filter(Number.isFinite).length;
  }

  isExact(node, estimate) {
    const gap = Math.abs(estimate - this.distances[node]);
    return (
      Number.isFinite(estimate) && gap <= (this.run.network.scale > 1) * SAME_DISTANCE * estimate
    );
  }

  /** Whether some shortest path reaches a node over this neighbour. */
  isRightTurn(node, port) {
    const { network } = this.run;
    const weight = (network.incoming ?? network.weights)[node][port] ?? NaN;
    const length = this.distances[network.behind(node, port)] + weight;
    return this.isExact(node, length);
  }

  /** How many nodes show their true distance under a key, at each step up to `until`. */
  curveOf(key, until = Infinity) {
    const changes = new Map(this.run.track(key).changes.map((change) => [change.step, change]));
    const exact = new Set();
    return this.run.frames.map((_, step) => {
      const { nodes = [], values } = (step <= until && changes.get(step)) || {};
      nodes.forEach((node, at) =>
        this.isExact(node, values[at]) ? exact.add(node) : exact.delete(node),
      );
      return { step, value: exact.size };
    });
  }
}

/** Not a run that broke off or whose weights changed, nor a certified flow, which searches often. */
const hasTruth = ({ tracks, isFinished, news }) =>
  isFinished && !news?.reweighings.length && tracks.has("distance") && !tracks.has("lower_bound");
/** What `front` stands for. Shipped protocols have a backbone. */
const rivalOf = (run) => (isShipped(run, "backbone") ? "Bellman-Ford" : "second method");
const hasRace = (run) => hasTruth(run) && run.tracks.has("front");

function raceChart(run) {
  if (!hasRace(run)) return null;
  const { truth } = run;
  // The last estimates are the answer, whichever of the two found it.
  const answered = run.track("distance").lastChange(run.lastStep);
  const own = truth.curveOf("distance", run.frames[answered].busy === 1 ? answered - 1 : answered);
  const shipped = endsByElimination(run) ? "elimination" : "tree of parents";
  const name = isShipped(run, "backbone") ? shipped : "distance";
  const curves = [
    { name, colour: BLUE, points: own },
    { name: rivalOf(run), colour: ORANGE, isDashed: true, points: truth.curveOf("front") },
  ];
  return new Chart(run, "Nodes with their true distance", curves, [0, truth.reachable]);
}

function markSource(scene, run) {
  const source = run.network.byName.get(run.summary.parameters.source);
  if (source !== undefined) scene.mark(source, "source");
}

/** Shade where Bellman-Ford is right, and point out the shortest distance that it still lacks. */
function shadeFront(scene, { run, network, step }) {
  if (!hasRace(run)) return;
  const { truth } = run;
  const exact = run.shown("front", step).map((estimate, node) => truth.isExact(node, estimate));
  const colour = mixed(ORANGE, PAPER, 0.62);
  scene.regions = network.edges
    .filter(({ from, to }) => exact[from] && exact[to])
    .map(({ from, to }) => ({ from, to, colour, mayBeLong: true }));
  scene.explain(colour, "region", `${rivalOf(run)} is exact`);
  const lacking = truth.distances.map((distance, node) => (exact[node] ? NaN : distance));
  const front = lacking.indexOf(extent(lacking)[0]);
  if (front >= 0 && !scene.marks.has(front)) scene.mark(front, `${rivalOf(run)}'s front`);
}

/** Each node's cell, and the edges between cells once those are complete. */
function cellsShown({ run, network, step }) {
  const [shown, complete] = [run.track("cell").at(step), run.track("skeleton").lastChange(step)];
  // Each skeleton has new cells, so while those grow, the last one's no longer count.
  const isGrowing = shown.lastChange(step) > complete;
  const isStale = (node) => isGrowing && shown.since[node] <= complete;
  const cells = run.groups("cell", step).map((cell, node) => (isStale(node) ? null : cell));
  const crossings = (isGrowing ? [] : run.shown("skeleton", step)).flatMap((ports, node) =>
    network.allBehind(node, ports).map((other) => [node, other]),
  );
  return { cells, crossings };
}

function cellsLens(scene, view) {
  const { run, network, step } = view;
  const { cells, crossings } = cellsShown(view);
  const groups = colouredGroups(network, cells);
  const [isCentre, centres, links] = [run.shown("centre", step), new Map(), new Map()];
  for (const [cell, { members, colour }] of groups) {
    for (const node of members) scene.paint(node, FADED.get(colour), "disc", 0.7);
    centres.set(
      cell,
      members.find((node) => isCentre[node]),
    );
    if (centres.get(cell) !== undefined) scene.paint(centres.get(cell), colour, "ringed");
  }
  for (const { from, to } of network.edges) {
    const colour = cells[from] === cells[to] && FADED.get(groups.get(cells[from])?.colour);
    if (colour) scene.lines.push({ from, to, colour, width: 0.6 });
  }
  for (const ends of crossings) {
    const [from, to] = ends.map((end) => centres.get(cells[end])).sort();
    if (to !== undefined && from !== to) links.set(`${from} ${to}`, { from, to });
  }
  scene.arches = [...links.values()];
  scene.explain(MUTED, "ringed", "centre");
  if (links.size) scene.explain(INK, "line", "link between cells");
  markSource(scene, run);
  shadeFront(scene, view);
  scene.describe = (node) =>
    groups.has(cells[node]) && `in a cell of ${figure(groups.get(cells[node]).members.length)}`;
  scene.heading = links.size
    ? `The skeleton: ${counted(groups.size, "cell")}, joined by ${counted(links.size, "link")}`
    : `Cells grow around ${counted(groups.size, "centre")}`;
  const isEvaluating = run.spans[run.spanAt(step)]?.phase.includes("evaluation");
  scene.explanation =
    (isEvaluating
      ? "The tree of parents is cut into cells. "
      : "Nodes join their nearest centre. ") +
    "The links between cells go to the leader, which finds the distances of all centres at once.";
}

function distanceLens(scene, view) {
  const { run, network, step } = view;
  const inUnits = (distance) => (distance ?? NaN) / network.scale;
  const distances = run.shown("distance", step).map(inUnits);
  const final = run.answered("distance").filter(Number.isFinite);
  scene.paintNumbers(distances, RAMPS.depth, "distance", final.length ? extent(final) : undefined);
  scene.drawTree(parentsShown("parent", view));
  markSource(scene, run);
  const known = distances.filter(Number.isFinite).length;
  scene.heading = `Distances: known at ${figure(known)} of ${counted(distances.length, "node")}`;
  scene.explanation = "The distance that each node showed last.";
}

function correctionsLens(scene, view) {
  const { run, step } = view;
  distanceLens(scene, view);
  const [estimates, ports] = [run.shown("distance", step), run.shown("parent", step)];
  const wrongTurns = scene.lines.filter(({ from }) => !run.truth.isRightTurn(from, ports[from]));
  for (const line of wrongTurns)
    Object.assign(line, { colour: RED, width: Math.max(line.width, 1) });
  const exact = estimates.map((estimate, node) => run.truth.isExact(node, estimate));
  estimates.forEach((estimate, node) => {
    if (Number.isFinite(estimate) && !exact[node]) scene.dots[node].shape = "hollow";
  });
  scene.explain(MUTED, "hollow", "too long");
  scene.explain(RED, "line", "wrong turn");
  shadeFront(scene, view);
  scene.heading =
    `The tree of parents: ${counted(wrongTurns.length, "wrong turn")}, and exact at ` +
    `${figure(sum(exact))} of ${counted(run.truth.reachable, "node")}`;
  scene.explanation =
    "Nodes pick their best neighbour as parent, and then learn their length along that whole tree " +
    `at once.${hasRace(run) ? " Bellman-Ford gains one hop a round." : ""}`;
}

function stretchLens(scene, view) {
  const { run, network } = view;
  const stretches = run.answered("stretch");
  const [least, worst] = extent(stretches.filter(Number.isFinite));
  const isTooShort = least < 1 - 1e-6;
  const exact = !isTooShort && worst < 1 + 1e-6;
  if (exact) scene.paintNumbers(run.answered("distance"), RAMPS.depth, "distance");
  else
    scene.paintNumbers(stretches, RAMPS.heat, "stretch", [
      Math.min(1, least),
      Math.max(1.05, worst),
    ]);
  scene.drawTree(run.answered("parent").map((name) => network.byName.get(name)));
  markSource(scene, run);
  const oddest = isTooShort ? least : worst;
  if (!exact) scene.mark(stretches.indexOf(oddest), `stretch ${figure(oddest)}`);
  if (run.answered("distance").includes(null)) scene.explain(IDLE, "disc", "not reached");
  if (exact) shadeFront(scene, { ...view, step: run.lastStep });
  scene.heading = exact
    ? "The final tree: every path is a shortest one"
    : `The final tree: paths are up to ${figure(worst)} times the shortest`;
  if (isTooShort) scene.heading = "The final tree: some distances are below the true ones";
  const colours = exact
    ? "With a stretch of 1 everywhere, colour shows the distance."
    : "A node's stretch is the length of its path in the tree, over its true distance.";
  scene.explanation = `${colours} An edge is thicker the more paths use it.`;
}
