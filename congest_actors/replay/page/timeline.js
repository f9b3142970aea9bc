// The strip under the slider: traffic and events, and the phases below. Idle rounds take no room.

const NO_PHASE = "(no phase)";
const TRAFFIC_HEIGHT = 24;
const ROW_HEIGHT = 17;
const MOST_ROWS = 3;

class Timeline {
  constructor(run) {
    this.run = run;
    this.length = Math.max(1, run.frames.at(-1).position);
    const paths = run.spans.map(({ phase }) => phase.split("/"));
    const depth = Math.min(MOST_ROWS, extent(paths.map((path) => path.length))[1]);
    this.rows = Array.from({ length: depth }, (_, row) => barsOf(run.spans, paths, row));
    this.names = [
      ...new Set((run.summary.cost?.phases ?? []).flatMap(({ name }) => name.split("/"))),
    ];
    this.names = this.names.filter((name) => name !== NO_PHASE);
    byId("timeline").style.height = `${TRAFFIC_HEIGHT + 2 + depth * ROW_HEIGHT}px`;
    byId("slider").max = this.length;
  }

  /** By its own name, so that a phase looks the same wherever it is nested. */
  colourOf(phase) {
    const index = this.names.indexOf(phase.split("/").at(-1));
    return index < 0 ? "#e4e7ec" : mixed(category(index), PAPER, 0.5);
  }

  draw() {
    const pen = Pen.on(byId("phases"));
    const xOf = (round) => (this.run.positionOfRound(round) / this.length) * pen.width;
    if (this.run.firstSnapshot) {
      const left = xOf(this.run.firstSnapshot.first);
      pen.box(left, 0, pen.width - left, TRAFFIC_HEIGHT, "#fdf3d8");
    }
    this.#drawTraffic(pen);
    for (const { step, colour } of this.run.events) {
      const x = (this.run.frames[step].position / this.length) * (pen.width - 3);
      if (colour) pen.box(x, 0, 3, TRAFFIC_HEIGHT, colour);
    }
    this.rows.forEach((bars, row) => {
      const top = TRAFFIC_HEIGHT + 2 + row * ROW_HEIGHT;
      for (const { path, start, end } of bars) {
        const [left, width] = [xOf(start), xOf(end) - xOf(start)];
        pen.box(left, top, width > 4 ? width - 1 : width, ROW_HEIGHT - 1, this.colourOf(path));
        if (path !== NO_PHASE)
          pen.textWithin(path.split("/").at(-1), left, top + ROW_HEIGHT / 2, width);
      }
    });
  }

  #drawTraffic(pen) {
    const peaks = new Float64Array(pen.width);
    for (const { position, busy, messages } of this.run.frames) {
      const [left, right] = [position, position + busy].map((at) => (at / this.length) * pen.width);
      for (let x = Math.floor(left); x < Math.min(right, pen.width); x++) {
        peaks[x] = Math.max(peaks[x], messages / busy);
      }
    }
    const [, highest] = extent(peaks);
    peaks.forEach((peak, x) => {
      const height = Math.sqrt(peak / highest) * TRAFFIC_HEIGHT;
      pen.box(x, TRAFFIC_HEIGHT - height, 1, height, "#a7b0c0");
    });
  }
}

/** The spans at one depth of nesting, joined where only deeper phases changed. */
function barsOf(spans, paths, depth) {
  const bars = [];
  spans.forEach(({ start, end }, index) => {
    if (paths[index].length <= depth) return;
    const [path, last] = [paths[index].slice(0, depth + 1).join("/"), bars.at(-1)];
    if (last?.path === path && last.end === start) last.end = end;
    else bars.push({ path, start, end });
  });
  return bars;
}
