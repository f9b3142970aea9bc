// Lenses on what edges carry: a flow, or messages.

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
      scene.paint(node, demand > 0 ? ORANGE : GREEN, demand > 0 ? "disc" : "square", size);
  });
  scene.describe = (node) => demands[node] !== undefined && `demand: ${inWords(demands[node])}`;
  scene.heading = arcs.length ? `The flow, on ${counted(arcs.length, "edge")}` : "No flow yet";
  scene.explanation =
    "An edge's width is the amount that it carries, and a node's size its demand.";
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
    if (load)
      scene.lines.push({ from, to, colour: colourOf(load), width: 0.2 + (1.2 * load) / most });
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
