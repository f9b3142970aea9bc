// The lens on elimination: outlines climb the backbone, and distances come down.

const ELIMINATING = ["eliminated", "outline"];

/** Whether the distances are elimination's. Cells mean that the relays gave up. */
const endsByElimination = ({ tracks }) =>
  ELIMINATING.every((key) => tracks.has(key)) && !tracks.has("cell");

const eliminationKeys = (run) => [...ELIMINATING, ...(endsByElimination(run) ? ["distance"] : [])];
const itemsOf = (shown) => (Array.isArray(shown) ? shown : []);

/** The nodes that are gone, the relays whose parents have yet to speak, and the links of those. */
function outlinesShown({ run, network, step }) {
  const [outlines, ports] = [run.shown("outline", step), run.shown("backbone", step)];
  const parents = network.nodes.map((node) => network.behind(node, ports[node]));
  const relays = network.nodes.filter((node) => outlines[node] && !outlines[parents[node]]);
  const links = relays
    .flatMap((relay) => itemsOf(outlines[relay]))
    .map((ends) => itemsOf(ends).map((id) => network.withId(id)))
    .filter(([from, to]) => from !== undefined && to !== undefined)
    .map(([from, to]) => ({ from, to }));
  const gone = run.shown("eliminated", step).flatMap(itemsOf);
  return { gone: new Set(gone.map((id) => network.withId(id))), relays, links };
}

function eliminationLens(scene, view) {
  const { run, network, step } = view;
  if (endsByElimination(run) && run.track("distance").lastChange(step) >= 0) {
    distanceLens(scene, view);
    shadeFront(scene, view);
    scene.explanation =
      "Each relay hears the distances of the open nodes that it passed on. Those fix all its " +
      "others, and it tells its children theirs.";
    return;
  }
  const { gone, relays, links } = outlinesShown(view);
  const left = network.nodes.filter((node) => !gone.has(node));
  for (const node of network.nodes) scene.paint(node, IDLE, "disc", 0.5);
  for (const node of left) scene.paint(node, BLUE);
  for (const node of relays) scene.paint(node, RED, "ringed");
  scene.arches = links;
  scene.explain(BLUE, "disc", "not eliminated");
  scene.explain(IDLE, "disc", "eliminated");
  scene.explain(RED, "ringed", "relay that has just spoken");
  scene.explain(INK, "line", "link that it passed on");
  markSource(scene, run);
  shadeFront(scene, view);
  scene.describe = (node) => gone.has(node) && "eliminated";
  const all = counted(network.nodes.length, "node");
  scene.heading = `Relays eliminate: ${figure(left.length)} of ${all} left`;
  scene.explanation =
    "A relay replaces the nodes that lie wholly below it in the backbone by the paths through " +
    "them, and passes on only what is left.";
}

/** Steps and titles: halfway up the backbone, at its top, and halfway down. */
function eliminationChapters(run) {
  const stepsOf = (key) => run.track(key).changes.map(({ step }) => step);
  const [up, down] = [stepsOf("outline"), endsByElimination(run) ? stepsOf("distance") : []];
  const chapters = [
    [up[up.length >> 1], "Relays eliminate"],
    [up.at(-1), "The last outline"],
    [down[down.length >> 1], "Distances come down"],
  ];
  const applies = run.tracks.has("eliminated") && !run.tracks.has("lower_bound");
  return chapters.filter(([step]) => applies && step !== undefined);
}
