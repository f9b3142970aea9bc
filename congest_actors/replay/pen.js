// Drawing on a canvas, in CSS pixels.

const FONT = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

class Pen {
  #written = [];

  /** Clears the canvas, and sizes it for the screen. */
  constructor(canvas) {
    const ratio = devicePixelRatio;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [this.width * ratio, this.height * ratio];
    this.context = canvas.getContext("2d");
    this.context.scale(ratio, ratio);
    this.context.textBaseline = "middle";
  }

  line(from, to, colour, width, cap = "round") {
    const { context } = this;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineCap = cap;
    context.stroke();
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
    if (shape === "ringed") this.disc(at, radius + 1.5, INK);
    else if (radius > 3.5) this.disc(at, radius + 1, PAPER);
    this.disc(at, radius, colour);
    if (shape === "hollow") this.disc(at, 0.6 * radius, PAPER);
  }

  /** A dart centred on `at`, which points the way from `from` to `to`. */
  dart(at, from, to, size, colour) {
    const { context } = this;
    const unit = size / (between(from, to) || 1);
    const [dx, dy] = [(to.x - from.x) * unit, (to.y - from.y) * unit];
    context.beginPath();
    context.moveTo(at.x + dx, at.y + dy);
    context.lineTo(at.x - dx - 0.75 * dy, at.y - dy + 0.75 * dx);
    context.lineTo(at.x - 0.5 * dx, at.y - 0.5 * dy);
    context.lineTo(at.x - dx + 0.75 * dy, at.y - dy - 0.75 * dx);
    context.fillStyle = colour;
    context.fill();
  }

  /** Write inside a bar of this width, if the text fits. */
  caption(text, x, y, width) {
    const { context } = this;
    context.font = `11px ${FONT}`;
    context.fillStyle = INK;
    if (width > 20 && context.measureText(text).width + 8 < width) context.fillText(text, x + 4, y);
  }

  /** Write `gap` away from a point, on the first side where no earlier label is in the way. */
  label(text, { x, y }, gap, { size = 12, bold = false, colour = INK } = {}) {
    const { context } = this;
    context.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
    const { width } = context.measureText(text);
    const above = gap + size / 2;
    const sides = gap
      ? [[x + gap, y], [x - gap - width, y], [x - width / 2, y - above], [x - width / 2, y + above]]
      : [[x - width / 2, y]];
    const isFree = ([left, middle]) =>
      left > 0 &&
      left + width < this.width &&
      this.#written.every(
        (other) =>
          left > other.right + 3 || left + width < other.left - 3 || Math.abs(middle - other.middle) > size,
      );
    const [left, middle] = sides.find(isFree) ?? [];
    if (left === undefined) return;
    this.#written.push({ left, right: left + width, middle });
    Object.assign(context, { strokeStyle: PAPER, lineWidth: 3.5, lineJoin: "round", fillStyle: colour });
    context.strokeText(text, left, middle);
    context.fillText(text, left, middle);
  }
}
