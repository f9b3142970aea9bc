// Where nodes are drawn: at their own coordinates, or else so that distances resemble hops.

const PIVOTS = 40;
const NEAR_NODES = 40;
const MOST_LAYOUT_WORK = 1.6e7;

/** A point for each node, with y growing downwards. */
function layOut(network) {
  const given = network.places.filter(Boolean);
  if (2 * given.length <= network.nodes.length) return packed(network);
  const [south, north] = extent(given.map(([, y]) => y));
  const squeeze = network.geographic ? Math.cos(((south + north) / 2) * (Math.PI / 180)) : 1;
  const points = network.places.map((place) => place && { x: place[0] * squeeze, y: -place[1] });
  return withStraysPlaced(network, points);
}

function boundsOf(points) {
  const [left, right] = extent(points.map(({ x }) => x));
  const [top, bottom] = extent(points.map(({ y }) => y));
  return { left, top, width: right - left, height: bottom - top };
}

function centreOf(points) {
  const mean = (axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean("x"), y: mean("y") };
}

/** A point on a sunflower spiral, which keeps any number of points apart. */
function spiral(index) {
  const [radius, angle] = [Math.sqrt(index + 1), index * 2.39996];
  return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
}

/** Nodes without coordinates go between their neighbours. */
function withStraysPlaced(network, points) {
  const given = points.filter(Boolean);
  const strays = network.nodes.filter((node) => !points[node]);
  const { width, height } = boundsOf(given);
  const nudge = (Math.hypot(width, height) || 1) / 150 / Math.sqrt(strays.length);
  const centre = centreOf(given);
  for (const node of strays) points[node] = centre;
  for (let pass = 0; pass < 40; pass++) {
    strays.forEach((node, index) => {
      const around = network.neighbours[node].map((other) => points[other]);
      const [{ x, y }, aside] = [around.length ? centreOf(around) : centre, spiral(index)];
      points[node] = { x: x + nudge * aside.x, y: y + nudge * aside.y };
    });
  }
  return points;
}

/** Each component on its own, then all in rows. */
function packed(network) {
  const points = network.nodes.map(() => null);
  const boxes = network.components.map((members) => {
    placeComponent(network, members, points);
    straighten(network, members, points);
    return { members, ...boundsOf(members.map((node) => points[node])) };
  });
  const area = boxes.reduce((sum, box) => sum + (box.width + 1) * (box.height + 1), 0);
  const rowWidth = Math.max(boxes[0].width, Math.sqrt(1.6 * area));
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { members, left, top, width, height } of boxes) {
    if (x > 0 && x + width > rowWidth) [x, y, rowHeight] = [0, y + rowHeight + 1, 0];
    for (const node of members) {
      points[node] = { x: points[node].x - left + x, y: points[node].y - top + y };
    }
    [x, rowHeight] = [x + width + 1, Math.max(rowHeight, height)];
  }
  return points;
}

/** Pivot MDS for the overall shape, then sparse stress majorisation for the detail. */
function placeComponent(network, members, points) {
  const pivots = spreadPivots(network, members);
  const [xs, ys] = principalAxes(pivots.map(({ hops }) => hops));
  const indexOf = new Map(members.map((node, index) => [node, index]));
  const springs = members.map((node, index) => {
    const near = network.hopsFrom(node, Math.max(NEAR_NODES, network.neighbours[node].length + 1));
    const far = pivots.filter((pivot) => !near.has(members[pivot.index]));
    near.delete(node);
    // A pivot stands in for its share of the far nodes.
    const share = (members.length - near.size) / far.length / 2;
    return Float32Array.from([
      ...[...near].flatMap(([other, hops]) => [indexOf.get(other), hops, 1 / hops ** 2]),
      ...far.flatMap(({ index: other, hops }) => [other, hops[index], share / hops[index] ** 2]),
    ]);
  });
  const passes = clamp(MOST_LAYOUT_WORK / (members.length * (PIVOTS + NEAR_NODES)), 10, 200);
  for (let pass = 0; pass < passes && members.length > 1; pass++) relax(springs, xs, ys);
  members.forEach((node, index) => (points[node] = { x: xs[index], y: ys[index] }));
}

/** If most edges are parallel or at right angles, as in a grid, turn them upright. */
function straighten(network, members, points) {
  const direction = (a, b) => Math.atan2(b.y - a.y, b.x - a.x);
  const angles = members.flatMap((node) =>
    network.neighbours[node].map((other) => 4 * direction(points[node], points[other])),
  );
  const mean = centreOf(angles.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) })));
  if (!angles.length || Math.hypot(mean.x, mean.y) < 0.5) return;
  const tilt = Math.atan2(mean.y, mean.x) / 4;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  for (const node of members) {
    const { x, y } = points[node];
    points[node] = { x: x * cos + y * sin, y: y * cos - x * sin };
  }
}

/** Members that are far from each other, each with its hops to all members. */
function spreadPivots(network, members) {
  const pivots = [];
  const nearest = members.map(() => Infinity);
  for (let index = 0; pivots.length < Math.min(PIVOTS, members.length);) {
    const reached = network.hopsFrom(members[index]);
    const hops = members.map((node) => reached.get(node));
    pivots.push({ index, hops });
    hops.forEach((far, at) => (nearest[at] = Math.min(nearest[at], far)));
    index = nearest.indexOf(extent(nearest)[1]);
  }
  return pivots;
}

function principalAxes(hopsByPivot) {
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const centred = (row) => {
    const mean = row.reduce((sum, value) => sum + value) / row.length;
    return row.map((value) => value - mean);
  };
  const squares = hopsByPivot.map((hops) => centred(hops.map((far) => far * far)));
  const rows = squares[0].map((_, node) => centred(squares.map((column) => column[node])));
  const columns = squares.map((_, pivot) => rows.map((row) => row[pivot]));
  const products = columns.map((a) => columns.map((b) => dot(a, b)));

  const directions = [];
  for (const axis of ["x", "y"]) {
    let direction = products.map((_, pivot) => spiral(pivot)[axis]);
    for (let pass = 0; pass < 60; pass++) {
      direction = products.map((row) => dot(row, direction));
      for (const earlier of directions) {
        const overlap = dot(direction, earlier);
        direction = direction.map((value, at) => value - overlap * earlier[at]);
      }
      const length = Math.hypot(...direction) || 1;
      direction = direction.map((value) => value / length);
    }
    directions.push(direction);
  }
  const axes = directions.map((direction) => rows.map((row) => dot(row, direction)));
  const [low, high] = extent(axes[0]);
  const scale = extent(hopsByPivot.at(1) ?? [])[1] / (high - low || 1);
  // Nodes with the same neighbours would start, and stay, on one spot.
  return axes.map((axis, turn) =>
    Float64Array.from(
      axis,
      (value, node) => value * scale + 0.1 * Math.sin(node * 2.4 + 1.6 * turn),
    ),
  );
}

/** Move each node to where its springs, triples of (other, length, stiffness), want it. */
function relax(springs, xs, ys) {
  springs.forEach((own, node) => {
    let [x, y, total] = [0, 0, 0];
    for (let at = 0; at < own.length; at += 3) {
      const other = own[at];
      const stiffness = own[at + 2];
      const dx = xs[node] - xs[other];
      const dy = ys[node] - ys[other];
      const stretch = own[at + 1] / (Math.sqrt(dx * dx + dy * dy) || 1);
      x += stiffness * (xs[other] + dx * stretch);
      y += stiffness * (ys[other] + dy * stretch);
      total += stiffness;
    }
    [xs[node], ys[node]] = [x / total, y / total];
  });
}
