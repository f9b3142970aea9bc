// The picture: a scene on one canvas, and the messages in flight on another above it.

const MOST_NAMES = 400;
const MOST_WEIGHTS = 40;
const MOST_MESSAGES_READ_OUT = 12;
const MOST_MESSAGES_DRAWN = 4000;

class Stage {
  constructor(run, camera) {
    this.run = run;
    this.network = run.network;
    this.camera = camera;
    const { points } = camera;
    const toNearest = (others, node) => extent(others.map((other) => between(points[node], points[other])))[0];
    const gaps = this.network.neighbours.map(toNearest).filter(Boolean).sort((a, b) => a - b);
    this.spacing = gaps[gaps.length >> 1] ?? Infinity;
    this.wiring = this.network.edges.reduce((sum, { from, to }) => sum + between(points[from], points[to]), 0);
  }

  /** Of a node, in pixels. */
  get radius() {
    const least = clamp(60 / Math.sqrt(this.network.nodes.length), 1.5, 4);
    return clamp(0.2 * this.spacing * this.camera.scale, least, 9);
  }

  nodeAt(point) {
    let [found, nearest] = [null, this.radius + 8];
    this.camera.screen.forEach((place, node) => {
      const distance = between(point, place);
      if (distance < nearest) [found, nearest] = [node, distance];
    });
    return found;
  }

  drawScene(scene, selected, withNames) {
    const pen = new Pen(byId("picture"));
    const { radius, camera } = this;
    const { screen } = camera;
    const spacing = this.spacing * camera.scale;
    for (const { from, to, colour } of scene.regions) {
      // A wide stroke along a hub's long edges would flood the picture.
      if (between(screen[from], screen[to]) > 12 * Math.max(spacing, 3 * radius) / 2) continue;
      pen.line(screen[from], screen[to], colour, 4.5 * radius);
    }
    const crowding = (this.wiring * camera.scale) / (camera.width * camera.height * camera.zoom ** 2);
    const faint = `rgb(90 102 125 / ${clamp(0.02 / crowding, 0.05, 0.3)})`;
    for (const { from, to } of this.network.edges) pen.line(screen[from], screen[to], faint, 1, "butt");
    for (const { from, to, colour, width, arrow } of scene.lines.sort((a, b) => a.width - b.width)) {
      const [start, end, pixels] = [screen[from], screen[to], Math.max(1, width * (radius + 0.8))];
      pen.line(start, end, colour, pixels, pixels > 2 ? "round" : "butt");
      const size = 2.5 + 0.7 * pixels;
      if (arrow && between(start, end) > 4 * size) pen.dart(along(start, end, 0.55), start, end, size, BLUE);
    }
    const seen = this.network.nodes.filter((node) => camera.sees(screen[node]));
    for (const node of seen.sort((a, b) => scene.dots[a].size - scene.dots[b].size)) {
      const { colour, shape, size } = scene.dots[node];
      pen.dot(screen[node], radius * size, colour, shape);
    }
    this.#pointOut(pen, scene, selected);
    if (withNames) this.#writeNames(pen, seen.filter((node) => node !== selected && !scene.marks.has(node)));
  }

  #pointOut(pen, scene, selected) {
    const reach = 1.4 * this.radius + 4;
    for (const node of new Set([selected ?? [], ...scene.marks.keys()].flat())) {
      const [at, word] = [this.camera.screen[node], scene.marks.get(node)];
      const colour = node === selected ? BLUE : INK;
      const title = clipped(this.network.title(node), 40);
      pen.ring(at, reach, colour, 2);
      pen.label(word ? `${title} (${word})` : title, at, reach + 5, { size: 14, bold: true, colour });
    }
  }

  #writeNames(pen, nodes) {
    const { network, camera } = this;
    const degree = (node) => network.neighbours[node].length;
    for (const node of nodes.sort((a, b) => degree(b) - degree(a)).slice(0, MOST_NAMES)) {
      pen.label(clipped(network.title(node), 24), camera.screen[node], this.radius + 4);
    }
    const middle = ({ from, to }) => along(camera.screen[from], camera.screen[to], 0.5);
    const edges = network.edges.filter((edge) => camera.sees(middle(edge)));
    for (const edge of edges.length <= MOST_WEIGHTS ? edges : []) {
      pen.label(figure(network.weight(edge.arc)), middle(edge), 0, { size: 11, colour: MUTED });
    }
  }

  /** A frame's messages, `progress` of the way along their edges. At rest, a few are read out. */
  drawTraffic(scene, frame, progress, atRest) {
    const pen = new Pen(byId("traffic"));
    const { screen } = this.camera;
    const count = frame?.arcs.length ?? 0;
    const size = clamp(this.radius, 2.2, 7) * (count > 100 ? 0.9 : 1.2) + 0.5;
    // In a snapshot, a dart stands for all the messages that went its way.
    pen.context.globalAlpha = frame?.mail ? 1 : 0.55;
    for (let index = 0; index < count; index += Math.ceil(count / MOST_MESSAGES_DRAWN)) {
      const message = this.run.message(frame, index);
      const [from, to] = [screen[message.from], screen[message.to]];
      const at = along(from, to, progress);
      if (!this.camera.sees(at)) continue;
      pen.dart(at, from, to, size, scene.colourOfMessage(message));
      if (atRest && frame.mail && count <= MOST_MESSAGES_READ_OUT) {
        pen.label(clipped(messageInWords(message), 44), at, size + 4, { size: 11, colour: BLUE });
      }
    }
  }
}
