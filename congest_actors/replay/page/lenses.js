// The ways to look at a step. Each fills a scene from a view: {run, network, step, selected}.

const CORRECTED = ["distance", "parent", "evaluations"];

/**
 * The lenses that this run has something for. A lens is followed when one of its `keys` changes,
 * and where several change in one step, the earliest in the list is.
 */
function lensesFor(run) {
  const shows = (...keys) => keys.every((key) => run.tracks.has(key));
  const answerKeys = new Set(run.answers.flatMap(Object.keys));
  const lens = (id, title, fill, ...keys) => ({ id, title, fill, keys, group: "The algorithm" });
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
  const ownKeys = [...run.tracks.keys()].filter((key) => !taken.includes(key));
  // Only the liveliest of a program's own keys is followed, or the picture would flicker.
  const own = ownKeys
    .sort((a, b) => changes(b) - changes(a))
    .map((key, rank) => ({
      id: `shown:${key}`,
      title: key,
      fill: (scene, view) => shownLens(key, scene, view),
      keys: rank ? [] : [key],
      group: "Colour by what nodes show",
    }));
  const answers = [...answerKeys].map((key) => ({
    id: `answer:${key}`,
    title: spaced(key),
    fill: (scene) => answerLens(key, scene, run),
    keys: [],
    group: "Colour by the final answer",
  }));
  return [...leading, ...own, ...trailing, ...answers];
}
