// The ways to look at a step. Each fills a scene from a view: {run, network, step, selected}.

const CORRECTED = ["distance", "parent", "evaluations"];

/** These lenses explain a shipped protocol, and so say nothing in a run without its phase. */
const EXPLAINED_PHASES = {
  backbone: "backbone",
  cells: "skeleton",
  clusters: "forest/decomposition",
  coins: "heads-tails",
  corrections: "evaluation",
  elimination: "elimination",
  potentials: "lower bound",
  shortcuts: "routes",
};

const isShipped = (run, id) => run.ran(EXPLAINED_PHASES[id]);

/**
 * The lenses that this run has something for. A lens is followed when one of its `keys` changes,
 * and where several change in one step, the earliest in the list is.
 */
function lensesFor(run) {
  const shows = (...keys) => keys.every((key) => run.tracks.get(key)?.hasPorts === false);
  const answerKeys = new Set(run.answers.flatMap(Object.keys));
  const lens = (id, title, draw, ...keys) => {
    const isSilent = id in EXPLAINED_PHASES && !isShipped(run, id);
    const fill = (scene, view) => {
      draw(scene, view);
      if (isSilent) scene.explanation = "";
    };
    return { id, title, fill, keys, group: "The algorithm" };
  };
  const leading = [
    answerKeys.has("stretch") && lens("stretch", "Final tree, by stretch", stretchLens),
    shows("potential") &&
      lens("potentials", "Potentials and bounds", potentialsLens, "potential", "inflow", ...BOUNDS),
    (shows("inflow") || run.flow.length > 0) && lens("flow", "Flow", flowLens, "inflow"),
    shows("cell") && lens("cells", "Cells and skeleton", cellsLens, "cell", "centre", "skeleton"),
    shows(...ELIMINATING) &&
      lens("elimination", "Relays eliminating", eliminationLens, ...eliminationKeys(run)),
    hasTruth(run) &&
      !endsByElimination(run) &&
      shows("parent") &&
      ["front", "evaluations", "cell"].some((key) => shows(key)) &&
      lens("corrections", "Tree of parents, corrected", correctionsLens, ...CORRECTED),
    shows("distance") && lens("distance", "Distances", distanceLens, "distance"),
    shows("coin", "merges") && lens("coins", "Heads/Tails merges", coinsLens, "coin", "merges"),
    shows("part", "routes") &&
      lens("shortcuts", "Parts and shortcuts", shortcutsLens, "part", "routes"),
  ].filter(Boolean);
  const trailing = [
    shows("parent") && lens("parent", "Rooted tree", parentLens, "parent"),
    shows("cluster") && lens("clusters", "Clusters", clustersLens, "cluster", "level"),
    shows("tree") && lens("tree", "Tree edges", treeLens, "tree"),
    shows("backbone") && lens("backbone", "Backbone", backboneLens, "backbone"),
    lens("messages", "Messages, by type", messagesLens),
    lens("congestion", "Congestion", congestionLens),
    run.frames.at(-1).lostSoFar > 0 && lens("losses", "Lost messages", lossesLens),
  ].filter(Boolean);

  const taken = [...leading, ...trailing].flatMap(({ keys }) => keys).concat("front");
  const changes = (key) => sum(run.track(key).changes.map(({ nodes }) => nodes.length));
  const keys = [...run.tracks.keys()].sort((a, b) => changes(b) - changes(a));
  // Only the liveliest of a program's own keys is followed, or the picture would flicker.
  const ownLens = (key, rank) => ({
    id: `shown:${key}`,
    title: key,
    fill: (scene, view) => shownLens(key, scene, view),
    keys: rank ? [] : [key],
    group: "What nodes show",
    drawsEdges: !shows(key),
  });
  const edges = keys.filter((key) => !shows(key)).map(ownLens);
  const values = keys.filter((key) => shows(key) && !taken.includes(key)).map(ownLens);
  const answers = [...answerKeys].map((key) => ({
    id: `answer:${key}`,
    title: spaced(key),
    fill: (scene, view) => answerLens(key, scene, view),
    keys: [],
    group: "The final answer",
    drawsEdges: answersWithPorts(run, key),
  }));
  return [...edges, ...leading, ...values, ...trailing, ...answers];
}
