// Lenses on a flow, and on the potentials that prove it good.

/** The answer's arcs once the run is over, and until then what the nodes show. */
function flowArcs({ run, network, step }) {
  if (run.flow.length && (step === run.lastStep || !run.tracks.has("inflow"))) {
    return run.flow.map(([from, to, amount]) => {
      return { from: network.byName.get(from), to: network.byName.get(to), amount: Number(amount) };
    });
  }
  const arcsInto = (inflow, to) =>
    Object.entries(isRecord(inflow) ? inflow : {}).map(([port, amount]) => {
      return { from: network.behind(to, Number(port)), to, amount: amount / run.demandScale };
    });
  const arcs = run.shown("inflow", step).flatMap(arcsInto);
  return arcs.filter(({ from, amount }) => from !== undefined && amount > 0);
}

function flowLens(scene, view) {
  const arcs = flowArcs(view);
  const [, most] = extent(arcs.map(({ amount }) => amount));
  const colour = mixed(BLUE, PAPER, 0.25);
  for (const { from, to, amount } of arcs) {
    scene.lines.push({
      from,
      to,
      colour,
      width: 0.2 + (1.8 * amount) / most,
      arrow: mixed(BLUE, INK, 0.4),
    });
  }
  const demands = view.run.answered("demand");
  const [, largest] = extent(demands.map(Math.abs));
  demands.forEach((demand, node) => {
    const size = 0.6 + 0.8 * Math.sqrt(Math.abs(demand) / largest);
    if (size && demand)
      scene.paint(node, demand > 0 ? ORANGE : GREEN, demand > 0 ? "square" : "triangle", size);
  });
  scene.describe = (node) => demands[node] !== undefined && `demand: ${inWords(demands[node])}`;
  scene.heading = arcs.length ? `The flow, on ${counted(arcs.length, "edge")}` : "No flow yet";
  scene.explanation =
    "An edge's width is the amount that it carries, and a node's size its demand.";
  scene.explain(GREEN, "triangle", "supplies");
  scene.explain(ORANGE, "square", "receives");
  scene.explain(colour, "line", `flow, up to ${figure(most)}`);
}

function potentialsLens(scene, view) {
  const { run, network, step } = view;
  flowLens(scene, view);
  const dots = [...scene.dots];
  const grey = mixed(MUTED, PAPER, 0.25);
  for (const line of scene.lines) Object.assign(line, { colour: grey, arrow: MUTED });
  for (const key of scene.legend) key.colour = grey;
  const potentials = run.shown("potential", step).map((each) => (each ?? NaN) / network.scale);
  scene.paintNumbers(potentials, RAMPS.depth, "potential");
  scene.dots = dots.map((dot, node) => ({ ...dot, colour: scene.dots[node].colour }));
  const [upper, lower] = BOUNDS.map((key) => valueAt(boundCurve(run, key), step));
  scene.heading = "The flow and its potentials";
  if (lower > 0)
    scene.heading = `The flow is proven within ${roundedUp(upper / lower)} times the least`;
  scene.explanation =
    "Potentials differ by at most an edge's weight, so no flow costs less than Σ demand × potential.";
}

const BOUNDS = ["upper_bound", "lower_bound"];

/** A bound over time, in the user's units. Each component has its own, and they add up. */
function boundCurve(run, key) {
  const witnesses = new Set(run.network.components.map(([node]) => node));
  const latest = new Map();
  return run.track(key).changes.map(({ step, nodes, values }) => {
    nodes.forEach((node, at) => witnesses.has(node) && latest.set(node, Number(values[at]) || 0));
    return { step, value: sum([...latest.values()]) / run.network.scale / run.demandScale };
  });
}

function boundsChart(run) {
  if (!BOUNDS.every((key) => run.tracks.has(key))) return null;
  const [upper, lower] = BOUNDS.map((key) => boundCurve(run, key));
  const curves = [
    { name: "upper bound", colour: BLUE, points: upper },
    { name: "lower bound", colour: ORANGE, isDashed: true, points: lower },
  ];
  const [, most] = extent(upper.map(({ value }) => value));
  return new Chart(run, "The least cost", curves, [0, most]);
}
