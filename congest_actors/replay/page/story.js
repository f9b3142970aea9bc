// The run as a story: which lens suits a step, and the chapters worth stopping at.

const MOST_CHAPTERS = 1000;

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
    // Between two checks of a flow, the searches that serve them would only flicker.
    if (this.run.track("potential").lastChange(step) >= 0) return this.lens("potentials");
    let [best, latest] = [(atEnd && this.lens("answer:output")) || this.lens("messages"), -1];
    for (const lens of this.lenses) {
      for (const key of lens.keys) {
        const changed = this.run.tracks.get(key)?.lastChange(step);
        if (changed > latest) [best, latest] = [lens, changed];
      }
    }
    return best;
  }

  chapterAt(step) {
    return firstWhere(this.chapters, (chapter) => chapter.step > step) - 1;
  }
}

function chaptersOf(run) {
  // The nodes of a component go through the levels together, so one of the largest speaks for all.
  const witness = run.network.components[0][0];
  const witnessed = (key) =>
    run.track(key).changes.flatMap(({ step, nodes, values }) => {
      const index = firstWhere(nodes, (node) => node >= witness);
      return nodes[index] === witness ? [{ step, value: values[index] }] : [];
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
  for (const { step, value } of joinings.length ? witnessed("level") : []) {
    if (value <= before.value) forest++;
    const level = `Forest ${forest}, level ${inWords(value)}`;
    const first = joinings[firstWhere(joinings, (change) => change.step > before.step)];
    if (value > before.value && first?.step < step) titles.set(first.step, `${level} grows`);
    titles.set(step, `${level}: ${clustersAt(step)}`);
    before = { step, value };
  }
  for (const { step } of witnessed("routes")) titles.set(step, "Parts and shortcuts");
  for (const { step, value } of run.tracks.has("merges") ? witnessed("coin") : []) {
    titles.set(step, value ? "Coins are tossed" : `Tails join heads: ${clustersAt(step)}`);
  }
  for (const { step } of run.tracks.has("lower_bound") ? [] : witnessed("skeleton"))
    titles.set(step, "The skeleton");
  for (const [step, title] of eliminationChapters(run)) titles.set(step, title);
  for (const { step, value } of witnessed("evaluations"))
    titles.set(step, `After evaluation ${inWords(value)}`);
  witnessed("lower_bound").forEach(({ step }, index) => titles.set(step, `Check ${index + 1}`));
  for (const { step, title } of run.faults?.events ?? []) titles.set(step, title);
  titles.set(0, "The start").set(run.lastStep, "The end");

  const chapters = [...titles].map(([step, title]) => ({ step, title }));
  chapters
    .sort((a, b) => a.step - b.step)
    .splice(MOST_CHAPTERS, chapters.length - MOST_CHAPTERS - 1);
  return chapters;
}
