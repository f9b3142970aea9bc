// A strip of curves over the rounds, for runs in which two quantities race or close in.

const CHART_EDGES = { left: 18, right: 18, top: 26, bottom: 20 };
const MOST_POINTS_MARKED = 30;

class Chart {
  /** Each curve is {name, colour, isDashed, points}, where a point is {step, value}. */
  constructor(run, title, curves, range) {
    Object.assign(this, { run, title, curves, range });
  }

  draw(pen, step) {
    const { run, range } = this;
    const small = { size: 11, colour: MUTED };
    const labelWidth = Math.max(...range.map((value) => pen.measure(figure(value), small)));
    const [left, right] = [CHART_EDGES.left + labelWidth + 6, pen.width - CHART_EDGES.right];
    const [top, bottom] = [CHART_EDGES.top, pen.height - CHART_EDGES.bottom];
    const end = run.frames.at(-1).last;
    const xOf = (at) => left + ((right - left) * run.frames[at].last) / (end || 1);
    const yOf = (value) =>
      bottom + (top - bottom) * clamp((value - range[0]) / (range[1] - range[0] || 1), 0, 1);

    for (const value of range) {
      const [text, y] = [figure(value), yOf(value)];
      pen.line({ x: left, y }, { x: right, y }, RULE, 1);
      pen.text(text, left - 6 - pen.measure(text, small), y, small);
    }
    const last = `round ${figure(end)}`;
    pen.text("round 0", left, bottom + 11, small);
    pen.text(last, right - pen.measure(last, small), bottom + 11, small);
    pen.line({ x: xOf(step), y: top }, { x: xOf(step), y: bottom }, IDLE, 1);

    for (const { colour, isDashed, points } of this.curves) {
      const all = points.map(({ step, value }) => ({ x: xOf(step), y: yOf(value) }));
      const past = all.slice(0, countUpTo(points, step));
      pen.curve(all, mixed(colour, PAPER, 0.75), 2, isDashed);
      pen.curve(past, colour, 2, isDashed);
      for (const at of all.length <= MOST_POINTS_MARKED ? past : past.slice(-1))
        pen.disc(at, 3.5, colour);
    }
    this.#writeKeys(pen, step);
  }

  /** On a narrow page, the title gives way to the curves' values. */
  #writeKeys(pen, step) {
    const keys = this.curves.map(({ name, colour, isDashed, points }) => {
      const now = valueAt(points, step);
      const text = now === undefined ? name : `${name}: ${figure(now)}`;
      return { colour, shape: isDashed ? "dashed" : "line", text };
    });
    const [style, y] = [{ size: 13, bold: true }, CHART_EDGES.top / 2 - 2];
    const fits = inRows(keys, pen.width - pen.measure(this.title, style) - 40).length === 1;
    const left = fits ? pen.text(this.title, CHART_EDGES.left, y, style) + 16 : CHART_EDGES.left;
    keys.reduce((x, key) => drawKey(pen, key, x, y), left);
  }
}

const valueAt = (points, step) => points[countUpTo(points, step) - 1]?.value;
