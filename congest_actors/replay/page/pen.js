// Drawing, in CSS pixels.

const FONT = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
const BASELINE = 0.35; // Below the middle of a line, in font sizes.
const DART = [
  [1, 0],
  [-1, 0.75],
  [-0.5, 0],
  [-1, -0.75],
];
const CHEVRON = [
  [-1.3, 0.8],
  [0, 0],
  [-1.3, -0.8],
];

/** A shape's points around `at`, turned the way from `from` to `to`. */
function pointing(shape, at, from, to, size) {
  const unit = size / (between(from, to) || 1);
  const [dx, dy] = [(to.x - from.x) * unit, (to.y - from.y) * unit];
  return shape.map(([ahead, aside]) => ({
    x: at.x + ahead * dx - aside * dy,
    y: at.y + ahead * dy + aside * dx,
  }));
}

class Pen {
  /** `context` is a canvas's, or an `SvgContext`. */
  constructor(context, width, height) {
    Object.assign(this, { context, width, height });
  }

  /** Clears the canvas, and sizes it for the screen. */
  static on(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    return new Pen(context, width, height);
  }

  /** Rounded ends are slow to draw by the thousand, and unseen on thin lines. */
  line(from, to, colour, width, isRounded = false) {
    const { context } = this;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineCap = isRounded ? "round" : "butt";
    context.stroke();
  }

  /** Over a gap, so that the dashes show on whatever line lies below. */
  dashes(from, to, colour, width) {
    this.line(from, to, PAPER, width + 2);
    this.curve([from, to], colour, width, true);
  }

  curve(points, colour, width, isDashed) {
    const { context } = this;
    this.#trace(points);
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "butt" });
    context.setLineDash(isDashed ? [2 * width, 1.2 * width] : []);
    context.stroke();
    context.setLineDash([]);
  }

  /** A line that sags, so that it stays clear of any straight ones between the same points. */
  arch(one, other, colour, width) {
    const [from, to] = one.x < other.x ? [one, other] : [other, one];
    const sag = Math.min(0.3, 10 / between(from, to));
    const points = Array.from({ length: 13 }, (_, stop) => {
      const [{ x, y }, aside] = [along(from, to, stop / 12), sag * Math.sin((Math.PI * stop) / 12)];
      return { x: x - aside * (to.y - from.y), y: y + aside * (to.x - from.x) };
    });
    this.curve(points, colour, width);
  }

  box(x, y, width, height, colour) {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
  }

  disc({ x, y }, radius, colour) {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = colour;
    context.fill();
  }

  ring({ x, y }, radius, colour, width) {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  }

  dot(at, radius, colour, shape) {
    if (shape === "square") {
      const half = 0.9 * radius;
      return this.box(at.x - half, at.y - half, 2 * half, 2 * half, colour);
    }
    if (shape === "triangle") {
      const corners = [0, 1, 2].map((corner) => (2 * Math.PI * corner) / 3);
      const reach = 1.3 * radius;
      const point = (angle) => ({
        x: at.x + reach * Math.sin(angle),
        y: at.y - reach * Math.cos(angle),
      });
      return this.#polygon(corners.map(point), colour);
    }
    if (shape === "cross") return this.#cross(at, 0.75 * radius, colour);
    if (shape === "crossed") {
      const large = Math.max(radius, 6);
      this.disc(at, large, colour);
      return this.#cross(at, 0.45 * large, PAPER);
    }
    if (shape === "ringed") this.disc(at, radius + Math.min(1.5, radius / 2), INK);
    else if (radius > 4.5) this.disc(at, radius + 1, PAPER);
    this.disc(at, radius, colour);
    if (shape === "hollow") this.disc(at, 0.6 * radius, PAPER);
  }

  /** A legend's sample of a line or a dot, from `x` rightwards. Returns its width. */
  swatch(x, y, colour, shape) {
    const width = swatchWidth(shape);
    const ends = [x, x + width].map((end) => ({ x: end, y }));
    if (shape === "line") this.line(...ends, colour, 4);
    else if (shape === "dashed") this.dashes(...ends, colour, 2.5);
    else if (shape === "half-dashed") {
      this.line(...ends, IDLE, 1);
      this.dashes(ends[0], along(...ends, 0.6), colour, 2.5);
    } else if (shape === "arc") {
      this.line(...ends, MUTED, 1);
      this.chevron(along(...ends, 0.8), ...ends, 5, colour);
    } else if (shape === "region") this.line(...ends, colour, 14);
    else this.dot(along(...ends, 0.5), 5.5, colour, shape);
    return width;
  }

  #cross({ x, y }, reach, colour) {
    for (const rise of [reach, -reach])
      this.line({ x: x - reach, y: y - rise }, { x: x + reach, y: y + rise }, colour, reach / 2);
  }

  /** A dart centred on `at`, which points the way from `from` to `to`. */
  dart(at, from, to, size, colour) {
    this.#polygon(pointing(DART, at, from, to, size), colour);
  }

  /** An open arrowhead, so that it is not taken for a message, with its tip on `at`. */
  chevron(at, from, to, size, colour) {
    const points = pointing(CHEVRON, at, from, to, size);
    this.curve(points, PAPER, 2 + size / 4);
    this.curve(points, colour, 0.5 + size / 5);
  }

  #polygon(points, colour) {
    this.#trace(points);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  #trace(points) {
    const { context } = this;
    context.beginPath();
    points.forEach(({ x, y }, index) => (index ? context.lineTo(x, y) : context.moveTo(x, y)));
  }

  measure(text, { size, bold }) {
    this.context.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
    return this.context.measureText(text).width;
  }

  /** From `x` rightwards, and centred on `y`. Returns where the text ends. */
  text(text, x, y, style) {
    const width = this.measure(text, style);
    this.context.fillStyle = style.colour ?? INK;
    this.context.fillText(text, x, y + BASELINE * style.size);
    return x + width;
  }

  /** Write inside a bar of this width, if the text fits. */
  textWithin(text, x, y, width) {
    const style = { size: 11 };
    if (width >= 20 && this.measure(text, style) + 8 <= width) this.text(text, x + 4, y, style);
  }

  outlinedText(text, x, y, style) {
    this.measure(text, style);
    Object.assign(this.context, { strokeStyle: PAPER, lineWidth: 3.5, lineJoin: "round" });
    this.context.strokeText(text, x, y + BASELINE * style.size);
    this.text(text, x, y, style);
  }
}

const WIDE_SWATCHES = ["line", "dashed", "half-dashed", "arc", "region"];
const swatchWidth = (shape) => (WIDE_SWATCHES.includes(shape) ? 22 : 14);
