// Drawing on a canvas, in CSS pixels.

const FONT = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

class Pen {
  /** Clears the canvas, and sizes it for the screen. */
  constructor(canvas) {
    const ratio = devicePixelRatio;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [this.width * ratio, this.height * ratio];
    this.context = canvas.getContext("2d");
    this.context.scale(ratio, ratio);
    this.context.textBaseline = "middle";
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
    else if (radius > 4.5) this.disc(at, radius + 1, PAPER);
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

  measure(text, { size, bold }) {
    this.context.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
    return this.context.measureText(text).width;
  }

  /** Write inside a bar of this width, if the text fits. */
  textWithin(text, x, y, width) {
    if (width < 20 || this.measure(text, { size: 11 }) + 8 > width) return;
    this.context.fillStyle = INK;
    this.context.fillText(text, x + 4, y);
  }

  /** In the font that was last measured. */
  outlinedText(text, x, y, { colour }) {
    const { context } = this;
    Object.assign(context, {
      strokeStyle: PAPER,
      lineWidth: 3.5,
      lineJoin: "round",
      fillStyle: colour,
    });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}
