// Text on the picture, each piece where it hides the least.

const CELL = 4;
const COST_OF_LINE = 1;
const COST_OF_DOT = 6;
const COST_OF_LABEL = 255;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [0.7, -0.7],
  [0.7, 0.7],
  [-0.7, -0.7],
  [-0.7, 0.7],
];

class Labels {
  /** `costs` says, on a coarse grid, what it would cost to write over each cell. */
  constructor(pen, costs) {
    this.pen = pen;
    this.columns = Math.ceil(pen.width / CELL);
    this.costs = costs?.slice() ?? new Uint8Array(this.columns * Math.ceil(pen.height / CELL));
  }

  avoidLine(from, to) {
    const stops = Math.min(300, Math.ceil(between(from, to) / CELL));
    for (let stop = 0; stop < stops; stop++) {
      const { x, y } = along(from, to, stop / stops);
      this.#raise({ x, y, width: 0, height: 0 }, COST_OF_LINE);
    }
  }

  avoidDot({ x, y }, radius) {
    this.#raise(
      { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius },
      COST_OF_DOT,
    );
  }

  /** Write `gap` away from a point, unless every side would cross another label or the border. */
  write(text, at, gap, style) {
    const [width, height] = [this.pen.measure(text, style), style.size];
    let [best, least] = [null, Infinity];
    for (const [dx, dy] of SIDES) {
      const x = at.x + dx * gap + ((Math.sign(dx) - 1) * width) / 2;
      const y = at.y + dy * gap + ((Math.sign(dy) - 1) * height) / 2;
      const box = { x, y, width, height };
      const cost = this.#costOf(box);
      if (cost < least) [best, least] = [box, cost];
    }
    if (!best) return;
    this.#raise(best, COST_OF_LABEL);
    this.pen.outlinedText(text, best.x, best.y + height / 2, style);
  }

  #costOf(box) {
    const costs = this.#cells(box).map((cell) => this.costs[cell]);
    const isBlocked = !costs.length || costs.includes(COST_OF_LABEL);
    return isBlocked ? Infinity : sum(costs);
  }

  #raise(box, cost) {
    for (const cell of this.#cells(box)) this.costs[cell] = Math.max(this.costs[cell], cost);
  }

  /** None for a box that is not wholly on the canvas. */
  #cells({ x, y, width, height }) {
    const cells = [];
    if (x < 0 || y < 0 || x + width >= this.pen.width || y + height >= this.pen.height)
      return cells;
    for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) {
      for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++) {
        cells.push(row * this.columns + column);
      }
    }
    return cells;
  }
}
