// Lenses that colour nodes by any value.

/** Many different numbers get a scale; anything else a colour for each value. */
function paintValues(key, values, scene) {
  scene.tags = values.map((value) => value != null && inWords(value));
  const present = values.filter((value) => value != null);
  const areIds = present.every((value) => scene.network.withId(value) !== undefined);
  if (present.length && present.every(Number.isFinite) && !areIds) {
    scene.paintNumbers(values, RAMPS.depth, key);
    return;
  }
  const texts = values.map((value) => (value == null ? null : literal(value)));
  const groups = scene.paintGroups(texts);
  if (areIds) scene.shadeGroups(texts);
  if (groups.size <= MOST_LEGEND_ENTRIES) {
    for (const [text, { colour, members }] of groups) {
      scene.explain(colour, "disc", `${clipped(text, 30)} × ${figure(members.length)}`);
    }
  } else {
    scene.explain(IDLE, "disc", `${counted(groups.size, "different value")}; grey has none`);
  }
  scene.describe = (node) => texts[node] && `${key}: ${clipped(texts[node], 80)}`;
}

function shownLens(key, scene, view) {
  const valuesAt = (step) => view.run.shown(key, step);
  if (view.run.track(key).hasPorts) return portsLens(spaced(key), valuesAt, scene, view);
  paintValues(key, valuesAt(view.step), scene);
  scene.drawTree(parentsShown("parent", view));
  scene.heading = `Nodes by ${key}`;
  scene.explanation = "The value that each node showed last.";
}

const answersWithPorts = (run, key) => run.answered(key).some((value) => portsIn(value).length);

function answerLens(key, scene, view) {
  const { run } = view;
  const values = run.answered(key);
  if (answersWithPorts(run, key))
    return portsLens(`final ${spaced(key)}`, () => values, scene, { ...view, step: run.lastStep });
  paintValues(spaced(key), values, scene);
  scene.heading = `Nodes by their final ${spaced(key)}`;
  scene.explanation = "This is from the end of the run, whichever round is chosen.";
}
