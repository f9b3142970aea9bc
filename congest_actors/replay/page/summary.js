// The panel about the whole run: the check, the cost, the baseline and the parameters.

const SHOWN_ELSEWHERE = new Set([
  "format",
  "version",
  "graph",
  "notes",
  "command",
  "parameters",
  "cost",
  "check",
  "error",
  "bellman_ford_rounds",
  "bellman_ford_messages",
]);
const MOST_PHASES_LISTED = 200;

class Summary {
  #phaseRows = new Map();

  constructor(run, timeline, seek, select) {
    const { summary } = run;
    const { cost, parameters, notes = [] } = summary;
    const figures = Object.entries(summary)
      .filter(([key]) => !SHOWN_ELSEWHERE.has(key))
      .map(([key, value]) => [
        key,
        key === "certified_stretch" && Number.isFinite(value) ? roundedUp(value) : value,
      ]);
    const sections = [
      verdict(run),
      run.failure?.nodes.length > 0 &&
        section(run.failure.word, nodeLinks(run.network, run.failure.nodes, select)),
      cost && totals(cost),
      run.news && newsSection(run, seek),
      run.faults && faultsSection(run, seek),
      run.firstSnapshot && budgetNotice(run),
      run.leftOut > 0 &&
        notice(`Too much was shown to keep: ${counted(run.leftOut, "value")} left out.`),
      cost && "bellman_ford_rounds" in summary && comparison(summary),
      cost && section("Cost per phase", this.#phaseTable(run, timeline, seek)),
      figures.length > 0 && section("Findings", factTable(figures)),
      section("Parameters", factTable(Object.entries(parameters))),
      notes.length > 0 && section("Changes to the input", ...notes.map(({ text }) => remark(text))),
      summary.version && remark(`congest-actors ${summary.version}`),
    ];
    byId("summary").replaceChildren(...sections.filter(Boolean));
  }

  highlight(phase) {
    for (const [name, row] of this.#phaseRows) row.classList.toggle("current", name === phase);
  }

  #phaseTable(run, timeline, seek) {
    const { phases, rounds } = run.summary.cost;
    const listed = phases.slice(0, MOST_PHASES_LISTED);
    const rows = listed.map(({ name, rounds, messages }) => {
      const first = run.spans.find((span) => span.phase === name);
      const words = phaseInWords(name);
      const title = first ? link(words, () => seek(run.stepOfRound(first.start))) : words;
      return [
        element("span", {}, swatch(timeline.colourOf(name), "square"), title),
        figure(rounds),
        figure(messages),
      ];
    });
    const made = table([["", "rounds", "messages"], ...rows], "numbers");
    listed.forEach((phase, index) => {
      const row = made.rows[index + 1];
      row.style.setProperty("--share", `${(100 * phase.rounds) / (rounds || 1)}%`);
      row.title = counted(phase.bits, "bit");
      this.#phaseRows.set(phase.name, row);
    });
    return made;
  }
}

const notice = (text) => element("p", { className: "notice" }, text);

function factTable(entries) {
  const given = entries.filter(([, value]) => value !== null);
  return table(
    given.map(([key, value]) => [spaced(key), inWords(value)]),
    "facts",
  );
}

function eventTable(events, seek) {
  const rows = events
    .slice(0, MOST_ROWS_PER_TABLE)
    .map(({ round, step, title }) => [link(`Round ${figure(round)}`, () => seek(step)), title]);
  const more = events.length - rows.length;
  return table(more ? [...rows, ["", `and ${figure(more)} more`]] : rows, "facts events");
}

function verdict({ failure, isFinished, summary }) {
  const { check, cost, command, parameters, sampled_pairs: pairs } = summary;
  const banner = (className, title, detail) =>
    element("p", { id: "verdict", className }, element("b", {}, title), detail);
  if (failure) return banner("bad", "The run failed", failure.text + (failure.line ?? ""));
  if (!cost) return banner("bad", "The run did not finish");
  if (!isFinished)
    return banner("neutral", "Its host closed the network", "This is the cost so far.");
  if (!check) return null;
  if (!check.ok) return banner("bad", "The check failed", check.problem);
  if (command === "run" && parameters.check)
    return banner("good", "The check passed", `${parameters.check} accepted the outputs.`);
  if (command === "run") return banner("good", "The model's rules held", "No check was given.");
  const { mean_stretch: mean, max_stretch: max } = check;
  const name = pairs ? "Stretch in a sample" : "Stretch";
  const stretch = max && `${name}: mean ${Number(mean).toFixed(3)}, max ${Number(max).toFixed(3)}`;
  return banner("good", "The check passed", stretch);
}

function totals(cost) {
  const bandwidth = cost.bandwidth_bits;
  const limit = Number.isFinite(bandwidth) ? `of ${bandwidth} allowed` : "with no limit";
  const tile = (name) =>
    element("div", {}, element("b", { id: `total-${name}` }, figure(cost[name])), name);
  return element(
    "section",
    {},
    element("div", { className: "tiles" }, ...["rounds", "messages", "bits"].map(tile)),
    remark(`Longest message: ${cost.max_message_bits} bits, ${limit}`),
  );
}

function budgetNotice({ firstSnapshot, budget }) {
  return notice(
    `From round ${figure(firstSnapshot.first)} on, this page has snapshots and totals in place of ` +
      `single messages, to keep the recording within its budget of ${figure(budget / 1e6)} MB.`,
  );
}

function comparison(summary) {
  const rows = ["rounds", "messages"].flatMap((measure) => {
    const [own, baseline] = [summary.cost[measure], summary[`bellman_ford_${measure}`]];
    const bar = (count, colour) => {
      const width = (100 * count) / Math.max(1, own, baseline);
      return element("i", { className: "bar", style: `width: ${width}%; background: ${colour}` });
    };
    return [
      [measure, summary.command, bar(own, BLUE), figure(own)],
      ["", "Bellman-Ford", bar(baseline, ORANGE), figure(baseline)],
    ];
  });
  const ratio = summary.cost.rounds / Math.max(1, summary.bellman_ford_rounds);
  const times = figure(Number(ratio.toPrecision(2)));
  return section(
    "Against Bellman-Ford",
    table(rows, "comparison"),
    remark(
      `That is ${times} times the rounds of Bellman-Ford, which is told for free when it is done.`,
    ),
  );
}
