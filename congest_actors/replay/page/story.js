// The run as a story: which lens suits a step, and the chapters worth stopping at.

const MOST_CHAPTERS = 1000;
const MOST_CHAPTERS_BESIDE_NEWS = 40;

class Story {
  constructor(run) {
    this.run = run;
    this.lenses = lensesFor(run);
    this.chapters = chaptersOf(run);
  }

  lens(id) {
    return this.lenses.find((lens) => lens.id === id);
  }

  /** The lens for what the nodes showed last; at the end, the one for the answer. */
  lensAt(step) {
    const atEnd = step === this.run.lastStep;
    if (atEnd && this.lens("stretch")) return this.lens("stretch");
    const output = atEnd && this.lens("answer:output");
    if (output && (output.drawsEdges || this.run.summary.check?.ok === false)) return output;
    if (atEnd && !this.run.failure && this.lenses[0].drawsEdges) return this.lenses[0];
    // Between two checks of a flow, the searches that serve them would only flicker.
    if (this.run.track("potential").lastChange(step) >= 0) return this.lens("potentials");
    let [best, latest] = [output || this.lens("messages"), -1];
    for (const lens of this.lenses) {
      for (const key of lens.keys) {
        const changed = this.run.tracks.get(key)?.lastChange(step);
        if (changed > latest) [best, latest] = [lens, changed];
      }
    }
    return best;
  }

  chapterAt(step) {
    return countUpTo(this.chapters, step) - 1;
  }
}

function chaptersOf(run) {
  // The nodes of a component go through the levels together, so one of the largest speaks for all.
  const witness = run.network.components[0][0];
  const witnessed = (key) =>
    run.track(key).changes.flatMap(({ step, nodes, values }) => {
      const index = firstWhere(nodes, (node) => node >= witness);
      const value = nodes[index] === witness ? values[index] : undefined;
      return value === undefined ? [] : [{ step, value }];
    });

  const clustersAt = (step) =>
    counted(new Set(run.groups("cluster", step).filter((name) => name != null)).size, "cluster");

  const titles = new Map();
  let outer;
  for (const { phase, start } of run.spans) {
    const name = phase.split("/")[0];
    if (name !== outer && name !== NO_PHASE) titles.set(run.stepOfRound(start), `Phase: ${name}`);
    outer = name;
  }
  for (const { step } of run.track("backbone").changes.slice(-1)) titles.set(step, "The backbone");
  const joinings = run.track("cluster").changes;
  let [forest, before] = [0, { value: Infinity }];
  const byWaves = isShipped(run, "clusters");
  for (const { step, value } of joinings.length ? witnessed("level") : []) {
    if (value <= before.value) forest++;
    const level = `${byWaves ? `Forest ${forest}, level` : "Level"} ${inWords(value)}`;
    const first = joinings[firstWhere(joinings, (change) => change.step > before.step)];
    if (byWaves && value > before.value && first?.step < step)
      titles.set(first.step, `${level} grows`);
    titles.set(step, `${level}: ${clustersAt(step)}`);
    before = { step, value };
  }
  for (const { step } of run.tracks.has("part") ? witnessed("routes") : [])
    titles.set(step, "Parts and shortcuts");
  for (const { step, value } of run.tracks.has("merges") ? witnessed("coin") : []) {
    titles.set(step, value ? "Coins are tossed" : `Tails join heads: ${clustersAt(step)}`);
  }
  for (const { step } of run.tracks.has("lower_bound") ? [] : witnessed("skeleton"))
    titles.set(step, "The skeleton");
  for (const [step, title] of eliminationChapters(run)) titles.set(step, title);
  for (const { step, value } of witnessed("evaluations"))
    titles.set(step, `After evaluation ${inWords(value)}`);
  witnessed("lower_bound").forEach(({ step }, index) => titles.set(step, `Check ${index + 1}`));
  // A service goes through the same again and again, and its news would be lost among that.
  if (run.news && titles.size > MOST_CHAPTERS_BESIDE_NEWS) titles.clear();
  titles.set(0, "The start").set(run.lastStep, "The end");
  run.events.forEach(({ step, title }, index) => {
    const earlier = run.events[index - 1]?.step === step ? `${titles.get(step)}; ` : "";
    titles.set(step, clipped(earlier + title, 100));
  });

  const chapters = [...titles].map(([step, title]) => ({ step, title }));
  chapters
    .sort((a, b) => a.step - b.step)
    .splice(MOST_CHAPTERS, chapters.length - MOST_CHAPTERS - 1);
  return chapters;
}
