// From the layout's points to the screen: fitting, panning, zooming, and telling clicks from drags.

const MARGIN = 30;
const DRAG_THRESHOLD = 4;

class Camera {
  #pointers = new Map();
  #travel = 0;

  /** `events` has moved(), clicked(point) and hovered(point or null). */
  constructor(surface, points, events) {
    this.surface = surface;
    this.points = points;
    this.events = events;
    this.bounds = boundsOf(points);
    this.#listen();
  }

  fit() {
    const { left, top, width, height } = this.bounds;
    this.centre = { x: left + width / 2, y: top + height / 2 };
    this.zoom = 1;
    this.update();
  }

  lookAt(node) {
    if (this.zoom > 1) this.centre = { ...this.points[node] };
    this.update();
  }

  zoomBy(factor, at = { x: this.width / 2, y: this.height / 2 }) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 0.5, 2000);
    const shift = (1 - before / this.zoom) / this.scale;
    this.centre.x += (at.x - this.width / 2) * shift;
    this.centre.y += (at.y - this.height / 2) * shift;
    this.update();
  }

  /** Work out `screen`, each node's point in CSS pixels. */
  update() {
    const [width, height] = [this.surface.clientWidth, this.surface.clientHeight];
    const room = (pixels, units) => Math.max(1, pixels - 2 * MARGIN) / units;
    const fitting = Math.min(room(width, this.bounds.width), room(height, this.bounds.height));
    const scale = (Number.isFinite(fitting) ? fitting : 1) * this.zoom;
    const screen = this.points.map(({ x, y }) => ({
      x: (x - this.centre.x) * scale + width / 2,
      y: (y - this.centre.y) * scale + height / 2,
    }));
    Object.assign(this, { width, height, scale, screen });
    this.events.moved();
  }

  sees({ x, y }) {
    return x > 0 && y > 0 && x < this.width && y < this.height;
  }

  #listen() {
    const { surface, events } = this;
    const pointOf = (event) => ({ x: event.offsetX, y: event.offsetY });
    surface.onpointerdown = (event) => {
      surface.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, pointOf(event));
      this.#travel = 0;
    };
    surface.onpointermove = (event) => {
      if (this.#pointers.has(event.pointerId)) this.#drag(event.pointerId, pointOf(event));
      else events.hovered(pointOf(event));
    };
    surface.onpointerup = (event) => {
      const wasDown = this.#pointers.delete(event.pointerId);
      if (wasDown && this.#travel < DRAG_THRESHOLD) events.clicked(pointOf(event));
    };
    surface.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
    surface.onpointerleave = () => events.hovered(null);
    const wheel = (event) => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pointOf(event));
    };
    surface.addEventListener("wheel", wheel, { passive: false });
  }

  #drag(pointer, to) {
    const from = this.#pointers.get(pointer);
    const other = [...this.#pointers].find(([id]) => id !== pointer)?.[1];
    this.#pointers.set(pointer, to);
    this.#travel += between(from, to);
    if (other) return this.zoomBy(between(to, other) / (between(from, other) || 1), other);
    this.centre.x -= (to.x - from.x) / this.scale;
    this.centre.y -= (to.y - from.y) / this.scale;
    this.update();
  }
}

function boundsOf(points) {
  const [left, right] = extent(points.map(({ x }) => x));
  const [top, bottom] = extent(points.map(({ y }) => y));
  return { left, top, width: right - left, height: bottom - top };
}

const between = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const along = (a, b, share) => ({ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share });
