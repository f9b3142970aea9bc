// Lenses on the messages that edges carry.

/** Colour and widen each edge by what both of its arcs add up to, and return the most. */
function paintLoads(scene, totals, text) {
  const { network } = scene;
  const loads = network.edges.map(({ arc }) => totals[arc] + totals[network.opposites[arc]]);
  const [least, most] = extent(loads);
  const colourOf = colourScale(RAMPS.heat, [least, most], text);
  network.edges.forEach(({ from, to }, edge) => {
    const load = loads[edge];
    if (load)
      scene.lines.push({ from, to, colour: colourOf(load), width: 0.2 + (1.2 * load) / most });
  });
  for (const node of network.nodes) scene.paint(node, MUTED, "disc", 0.5);
  scene.legend.push(colourOf.key);
  return most;
}

function congestionLens(scene, { run, step }) {
  const most = paintLoads(scene, run.totals(step), "messages on the edge");
  scene.heading = `Congestion: the busiest edge has carried ${counted(most, "message")}`;
  scene.explanation = "All messages up to this round, in both directions.";
}

function lossesLens(scene, { run, network, step }) {
  const totals = new Float64Array(network.senders.length);
  for (const { lost } of run.frames.slice(0, step + 1)) {
    for (const [arc, count] of lost) totals[arc] += count;
  }
  paintLoads(scene, totals, "lost on the edge");
  const { lostSoFar, sent } = run.frames[step];
  scene.heading = `${figure(lostSoFar)} of ${counted(sent, "message")} lost`;
  scene.explanation =
    "All losses up to this round, by chance or by a link's fault. Nobody is told.";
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
  const overdue = run.overdue(step).length;
  const earlier = overdue ? `, and ${figure(overdue)} still under way` : "";
  scene.isOfMessages = true;
  scene.heading = `${roundsInWords(frame)}: ${counted(frame.messages, "message")}${earlier}`;
  scene.explanation = run.faults?.delay
    ? "A message may be late, but never overtakes another on its edge."
    : "What a node sends in one round, its neighbour reads in the next.";
}
