// The picture: a scene on one canvas, and the messages in flight on another above it.

const LEAST_HUB_DEGREE = 50;
const MOST_NAMES = 400;
const MOST_WEIGHTS = 40;
const MOST_MESSAGES_READ_OUT = 12;
const MOST_MESSAGES_DRAWN = 4000;
const PLACE_OF_LOSS = 0.5;

class Stage {
  constructor(run, camera) {
    this.run = run;
    this.network = run.network;
    this.camera = camera;
    const { points } = camera;
    const toNearest = (others, node) =>
      extent(others.map((other) => between(points[node], points[other])))[0];
    const gaps = this.network.neighbours
      .map(toNearest)
      .filter(Boolean)
      .sort((a, b) => a - b);
    const evenlySpread =
      Math.max(camera.bounds.width, camera.bounds.height) / Math.sqrt(points.length);
    this.spacing = Math.min(gaps[gaps.length >> 1] ?? Infinity, evenlySpread);
    this.wiring = sum(this.network.edges.map(({ from, to }) => between(points[from], points[to])));
  }

  /** Of a node, in pixels. */
  get radius() {
    const least = clamp(60 / Math.sqrt(this.network.nodes.length), 1.4, 4);
    return clamp(0.2 * this.spacing * this.camera.scale, least, 7.5);
  }

  nodeAt(point) {
    let [found, nearest] = [null, this.radius + 8];
    this.camera.screen.forEach((place, node) => {
      const distance = between(point, place);
      if (distance < nearest) [found, nearest] = [node, distance];
    });
    return found;
  }

  drawScene(pen, scene, selected, withNames) {
    const { screen } = this.camera;
    const seen = this.network.nodes.filter((node) => this.camera.sees(screen[node]));
    const pointedOut = new Set([...scene.marks.keys(), selected].filter((node) => node !== null));
    this.labels = new Labels(pen);
    this.#drawRegions(pen, scene);
    this.#drawEdges(pen);
    this.#drawLines(pen, scene);
    const thin = clamp(12 / Math.sqrt(scene.arches.length), 0.5, 2);
    for (const { from, to } of scene.arches)
      pen.arch(screen[from], screen[to], this.#isSpoke({ from, to }) ? IDLE : INK, thin);
    for (const { from, to } of scene.broken)
      pen.dashes(screen[from], screen[to], RED, 1.5 + 0.3 * this.radius);
    this.#drawDots(pen, scene, seen);
    for (const node of pointedOut)
      this.#pointOut(pen, node, scene.marks.get(node), node === selected);
    if (withNames) this.#writeNames(seen.filter((node) => !pointedOut.has(node)));
  }

  #isHub(node) {
    return this.network.neighbours[node].length >= LEAST_HUB_DEGREE;
  }

  #isSpoke({ from, to }) {
    return this.#isHub(from) || this.#isHub(to);
  }

  #drawRegions(pen, { regions }) {
    const { radius, camera } = this;
    const spacing = this.spacing * camera.scale;
    // A wide stroke along each of a hub's long edges would flood the picture.
    const longest = Math.max(6 * spacing, 30 * radius);
    const width = clamp(spacing + 1, 4.5 * radius, 6.4 * radius);
    for (const { from, to, colour, mayBeLong } of regions) {
      const [start, end] = [camera.screen[from], camera.screen[to]];
      const fits = between(start, end) < longest || (mayBeLong && !this.#isSpoke({ from, to }));
      if (fits) pen.line(start, end, colour, width, radius > 2);
    }
  }

  #drawEdges(pen) {
    const { scale, width, height, zoom, screen } = this.camera;
    const crowding = (this.wiring * scale) / (width * height * zoom ** 2);
    pen.context.globalAlpha = clamp(0.025 / crowding, 0.06, 0.35);
    for (const { from, to } of this.network.edges) pen.line(screen[from], screen[to], MUTED, 1);
    pen.context.globalAlpha = 1;
  }

  #drawLines(pen, { lines }) {
    const { screen } = this.camera;
    const unit = 1.4 + 0.7 * this.radius;
    for (const { from, to, colour, width, arrow } of lines.sort((a, b) => a.width - b.width)) {
      const [start, end] = [screen[from], screen[to]];
      const pixels = Math.max(1, width * unit * (this.#isSpoke({ from, to }) ? 0.45 : 1));
      pen.line(start, end, colour, pixels, pixels > 2.5);
      this.labels.avoidLine(start, end);
      const size = 3 + 0.7 * pixels;
      if (arrow && between(start, end) > 4 * size)
        pen.dart(along(start, end, 0.55), start, end, size, arrow);
    }
  }

  #drawDots(pen, { dots }, seen) {
    for (const node of seen.sort((a, b) => dots[a].size - dots[b].size)) {
      const { colour, shape, size } = dots[node];
      const radius = this.radius * (this.#isHub(node) ? Math.max(size, 1.5) : size);
      pen.dot(this.camera.screen[node], radius, colour, shape);
      this.labels.avoidDot(this.camera.screen[node], radius);
    }
  }

  #pointOut(pen, node, word, isSelected) {
    const [at, reach] = [this.camera.screen[node], 1.4 * this.radius + 4];
    const [title, colour] = [clipped(this.network.title(node), 40), isSelected ? BLUE : INK];
    pen.ring(at, reach, colour, 2);
    const text = word ? `${title} (${word})` : title;
    this.labels.write(text, at, reach + 5, { size: 13, bold: true, colour });
  }

  #writeNames(nodes) {
    const { network, camera, labels } = this;
    const degree = (node) => network.neighbours[node].length;
    for (const node of nodes.sort((a, b) => degree(b) - degree(a)).slice(0, MOST_NAMES)) {
      const name = clipped(network.title(node), 24);
      labels.write(name, camera.screen[node], this.radius + 4, { size: 11, colour: INK });
    }
    const middle = ({ from, to }) => along(camera.screen[from], camera.screen[to], 0.5);
    const edges = network.edges.filter((edge) => camera.sees(middle(edge)));
    for (const edge of edges.length <= MOST_WEIGHTS ? edges : []) {
      labels.write(figure(network.weight(edge.arc)), middle(edge), 3, { size: 11, colour: MUTED });
    }
  }

  /** A frame's messages, `progress` of the way along their edges. At rest, a few are read out. */
  drawTraffic(pen, scene, frame, progress, atRest) {
    const { screen } = this.camera;
    const count = frame?.arcs.length ?? 0;
    const size = clamp(this.radius, 2.2, 7) * (count > 100 ? 0.9 : 1.2) + 0.5;
    const isReadOut = atRest && frame?.mail && count <= MOST_MESSAGES_READ_OUT;
    const labels = isReadOut && new Labels(pen, this.labels.costs);
    // In a snapshot, a dart stands for all the messages that went its way.
    pen.context.globalAlpha = frame?.mail ? 1 : 0.55;
    for (let index = 0; index < count; index += Math.ceil(count / MOST_MESSAGES_DRAWN)) {
      const message = this.run.message(frame, index);
      const [from, to] = [screen[message.from], screen[message.to]];
      // Side by side, a hub's messages would run together into one band.
      const lag = this.#isSpoke(message) ? 0.04 * (index % 5) : 0;
      const isLost = message.lost > 0 && progress >= PLACE_OF_LOSS;
      const at = along(from, to, isLost ? PLACE_OF_LOSS : progress * (1 - lag));
      if (!this.camera.sees(at)) continue;
      if (isLost) pen.dot(at, size + 1, RED, "cross");
      else pen.dart(at, from, to, size, scene.colourOfMessage(message));
      if (labels)
        labels.write(clipped(messageInWords(message), 56), at, size + 4, {
          size: 11,
          colour: BLUE,
        });
    }
    pen.context.globalAlpha = 1;
  }
}
