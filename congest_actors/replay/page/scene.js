// What a lens wants drawn, and the figures that several lenses share. Sizes are in node radii.

const MOST_LEGEND_ENTRIES = 10;

class Scene {
  heading = "";
  explanation = "";
  /** Entries are {colour, shape, text}, or the key of a colour scale. */
  legend = [];
  /** Wide, pale strokes {from, to, colour} that make a group of nodes look like a region.
   * Long ones are left out, unless they `mayBeLong` and are not a hub's. */
  regions = [];
  /** {from, to, colour, width}, and maybe the colour of an `arrow` or a `share` of the way to draw.
   * Wider ones are on top. */
  lines = [];
  /** Links {from, to} that are no edges of the network. */
  arches = [];
  /** Failed links {from, to}, dashed for a `share` of the way. */
  broken = [];
  /** Pale marks {from, to, colour} below an edge or, with equal ends, a node. Some have a `text`. */
  halos = [];
  /** By node, a short value to write after its name. */
  tags = [];
  /** Nodes that are pointed out, with a word for each. */
  marks = new Map();
  /** Whether it is about one round's messages, which a round that failed never delivered. */
  isOfMessages = false;
  /** For a tooltip, what a node's colour stands for. */
  describe = () => undefined;
  colourOfMessage = () => INK;

  constructor(network, step) {
    Object.assign(this, { network, step });
    this.dots = network.nodes.map(() => ({ colour: IDLE, shape: "disc", size: 0.75 }));
  }

  paint(node, colour, shape = "disc", size = 1) {
    this.dots[node] = { colour, shape, size };
  }

  mark(node, word) {
    this.marks.set(node, word);
    this.dots[node].size = 1.4;
  }

  explain(colour, shape, text) {
    this.legend.push({ colour, shape, text });
  }

  paintNumbers(numbers, ramp, text, range = extent(numbers.filter(Number.isFinite))) {
    const colourOf = colourScale(ramp, range, text);
    numbers.forEach(
      (number, node) => Number.isFinite(number) && this.paint(node, colourOf(number)),
    );
    this.legend.push(colourOf.key);
    this.describe = (node) => Number.isFinite(numbers[node]) && `${text}: ${figure(numbers[node])}`;
  }

  /** Colour the nodes by group, and return the groups. */
  paintGroups(groupOf) {
    const groups = colouredGroups(this.network, groupOf);
    for (const { members, colour } of groups.values()) {
      for (const node of members) this.paint(node, colour);
    }
    return groups;
  }

  /** Put each group on a region of a paler shade than its nodes. */
  shadeGroups(groupOf) {
    for (const { from, to } of this.network.edges) {
      if (groupOf[from] != null && groupOf[from] === groupOf[to]) {
        this.regions.push({ from, to, colour: TINTS.get(this.dots[from].colour) });
      }
    }
  }

  /** Edges to parents in the children's colours, thicker the more nodes lie below. */
  drawTree(parents) {
    const { sizes } = measureTree(parents);
    const [, largest] = extent(sizes);
    parents.forEach((to, from) => {
      if (to === undefined) return;
      const width = 0.35 + 1.15 * Math.sqrt(sizes[from] / largest);
      this.lines.push({ from, to, colour: this.dots[from].colour, width });
    });
  }

  /** Each node's edges behind `ports[node]`, in the colour of their ends if those agree. */
  drawPorts(ports) {
    ports.forEach((own, from) => {
      for (const to of this.network.allBehind(from, own)) {
        const { colour } = this.dots[from];
        this.lines.push({
          from,
          to,
          colour: colour === this.dots[to].colour ? colour : IDLE,
          width: 0.5,
        });
      }
    });
  }
}
