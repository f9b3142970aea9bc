// The picture: a scene on one canvas, and the messages in flight on another above it.

const LEAST_HUB_DEGREE = 50;
const MOST_NAMES = 400;
const MOST_TAGS = 20;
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
    this.#drawHalos(pen, scene);
    this.#drawEdges(pen);
    this.#drawLines(pen, scene);
    const thin = clamp(12 / Math.sqrt(scene.arches.length), 0.5, 2);
    for (const { from, to } of scene.arches)
      pen.arch(screen[from], screen[to], this.#isSpoke({ from, to }) ? IDLE : INK, thin);
    for (const { from, to, share } of scene.broken)
      pen.dashes(
        screen[from],
        along(screen[from], screen[to], share),
        RED,
        1.5 + 0.3 * this.radius,
      );
    if (this.network.incoming) this.#drawArcs(pen, scene);
    this.#drawDots(pen, scene, seen);
    for (const { from, to, text } of scene.halos) {
      const middle = along(screen[from], screen[to], 0.5);
      if (text) this.labels.write(text, middle, this.radius + 10, { size: 14, bold: true });
    }
    for (const node of pointedOut)
      this.#pointOut(pen, node, scene.marks.get(node), node === selected);
    if (withNames)
      this.#writeNames(
        scene,
        seen.filter((node) => !pointedOut.has(node)),
      );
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

  #drawHalos(pen, { halos }) {
    const [{ screen }, reach] = [this.camera, 1.4 * this.radius + 7];
    for (const { from, to, colour } of halos) {
      if (from === to) pen.disc(screen[from], reach + (halos.length <= 40 ? 3 : -4), colour);
      else pen.line(screen[from], screen[to], colour, 2 * reach - 4, true);
    }
  }

  /** An edge's arcs as {from, to, weight}. None if it is the same both ways. */
  #arcsOf({ arc }, step) {
    const { network } = this;
    const arcs = [arc, network.opposites[arc]].map((each) => {
      const weight = network.arcWeight(each, step);
      return { from: network.senders[each], to: network.receivers[each], weight };
    });
    return arcs[0].weight === arcs[1].weight ? [] : arcs.filter(({ weight }) => weight !== null);
  }

  #drawArcs(pen, { step }) {
    const [{ screen }, size] = [this.camera, clamp(1.3 * this.radius, 4, 9)];
    for (const { from, to } of this.network.edges.flatMap((edge) => this.#arcsOf(edge, step))) {
      const [start, end] = [screen[from], screen[to]];
      const length = between(start, end);
      const tip = along(start, end, Math.max(0.6, 1 - (1.4 * this.radius + 6) / length));
      if (length > 2.5 * size) pen.chevron(tip, start, end, size, INK);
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
    for (const line of lines.sort((a, b) => a.width - b.width)) {
      const { from, to, colour, width, arrow, share = 1 } = line;
      const [start, end] = [screen[from], along(screen[from], screen[to], share)];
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

  #writeNames({ tags, step }, nodes) {
    const { network, camera, labels } = this;
    const degree = (node) => network.neighbours[node].length;
    for (const node of nodes.sort((a, b) => degree(b) - degree(a)).slice(0, MOST_NAMES)) {
      const tag = tags[node] && nodes.length <= MOST_TAGS ? `: ${clipped(tags[node], 24)}` : "";
      const name = clipped(network.title(node), 24) + tag;
      labels.write(name, camera.screen[node], this.radius + 4, { size: 11, colour: INK });
    }
    const middle = ({ from, to }) => along(camera.screen[from], camera.screen[to], 0.5);
    const edges = network.edges.filter((edge) => camera.sees(middle(edge)));
    const write = (weight, at) => labels.write(figure(weight), at, 3, { size: 11, colour: MUTED });
    for (const edge of edges.length <= MOST_WEIGHTS ? edges : []) {
      const arcs = this.#arcsOf(edge, step);
      if (arcs.length < 2) write(network.weight(edge.arc, step), middle(edge));
      else
        for (const { from, to, weight } of arcs)
          write(weight, along(camera.screen[from], camera.screen[to], 0.75));
    }
  }

  /** The messages under way, `progress` of a round into a step. At rest, a few are read out. */
  drawTraffic(pen, scene, step, progress, atRest) {
    const { run, camera } = this;
    const [frame, overdue] = [run.frames[step], run.overdue(step)];
    const count = frame.arcs.length + overdue.length;
    const size = clamp(this.radius, 2.2, 7) * (count > 100 ? 0.9 : 1.2) + 0.5;
    const isReadOut = atRest && frame.mail && count <= MOST_MESSAGES_READ_OUT;
    const labels = isReadOut && new Labels(pen, this.labels.costs);
    // In a snapshot, a dart stands for all the messages that went its way.
    pen.context.globalAlpha = frame.mail ? 1 : 0.55;
    for (let index = 0; index < count; index += Math.ceil(count / MOST_MESSAGES_DRAWN)) {
      const message = overdue[index - frame.arcs.length] ?? run.message(frame, index);
      const { round, takes } = message;
      const [from, to] = [camera.screen[message.from], camera.screen[message.to]];
      // Side by side, a hub's messages would run together into one band.
      const lag = this.#isSpoke(message) ? 0.04 * (index % 5) : 0;
      const share = (frame.last - round + progress) / takes;
      const isLost = message.lost > 0 && share >= PLACE_OF_LOSS;
      const at = along(from, to, isLost ? PLACE_OF_LOSS : share * (1 - lag));
      if (!camera.sees(at)) continue;
      if (takes > 1) pen.disc(at, 1.3 * size, LATE);
      if (isLost) pen.dot(at, size + 1, RED, "cross");
      else pen.dart(at, from, to, size, scene.colourOfMessage(message));
      if (!labels) continue;
      const due = takes > 1 ? `, due in round ${figure(round + takes)}` : "";
      const text = clipped(messageInWords(message), 56) + due;
      labels.write(text, at, size + 4, { size: 11, colour: BLUE });
    }
    pen.context.globalAlpha = 1;
  }
}
