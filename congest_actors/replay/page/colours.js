// The palette, and ways to colour numbers and groups.

const INK = "#1c2433";
const MUTED = "#667085";
const IDLE = "#b9c0cc";
const PAPER = "#ffffff";
const BLUE = "#2563c9";
const GREEN = "#1f8a5b";
const ORANGE = "#e8590c";

const CATEGORIES = [
  "#3b74d1",
  "#ee8a1d",
  "#2a9d6b",
  "#d6455d",
  "#8a5cc9",
  "#17a2b8",
  "#c9a400",
  "#d95fae",
  "#7a9a2e",
  "#a0673f",
  "#4b4fa8",
  "#5f8f9c",
];

const RAMPS = {
  depth: ["#f2b705", "#6cbf59", "#1f9e89", "#31688e", "#46237a"],
  stretch: ["#2b7bba", "#4db6a0", "#e9c230", "#ee7b22", "#b5173a"],
  heat: ["#f7dfa0", "#f9b04a", "#e8590c", "#b5173a", "#4a0d4e"],
};
const SHADES = 32; // Few enough that the canvas can draw each shade in one go.

function mixed(colour, other, share) {
  const channel = (hex, at) => parseInt(hex.slice(at, at + 2), 16);
  const blend = (at) => Math.round(channel(colour, at) * (1 - share) + channel(other, at) * share);
  return `#${[1, 3, 5].map((at) => blend(at).toString(16).padStart(2, "0")).join("")}`;
}

const paler = (share) =>
  new Map([...CATEGORIES, IDLE].map((own) => [own, mixed(own, PAPER, share)]));
const FADED = paler(0.4);
const TINTS = paler(0.8);
const category = (number) => CATEGORIES[number % CATEGORIES.length];

function extent(numbers) {
  let [low, high] = [Infinity, -Infinity];
  for (const number of numbers) {
    if (number < low) low = number;
    if (number > high) high = number;
  }
  return low <= high ? [low, high] : [0, 0];
}

/** A function from numbers to colours; its `key` describes it for the legend. */
function colourScale(ramp, [low, high], text) {
  const shades = Array.from({ length: SHADES }, (_, shade) => {
    const place = (shade / (SHADES - 1)) * (ramp.length - 1);
    const stop = Math.min(Math.floor(place), ramp.length - 2);
    return mixed(ramp[stop], ramp[stop + 1], place - stop);
  });
  const colourOf = (number) => {
    const share = high > low ? clamp((number - low) / (high - low), 0, 1) : 0;
    return shades[Math.round(share * (SHADES - 1))];
  };
  return Object.assign(colourOf, { key: { ramp, low, high, text } });
}

const clamp = (number, low, high) => Math.min(high, Math.max(low, number));

/** So that a group does not change colour from step to step without need. */
const lastCategories = new Map();

/** The groups that `groupOf` puts nodes in, each with its members and a colour unlike those near. */
function colouredGroups(network, groupOf) {
  const groups = new Map();
  groupOf.forEach((name, node) => {
    if (name == null) return;
    if (!groups.has(name)) groups.set(name, { name: String(name), members: [] });
    groups.get(name).members.push(node);
  });
  const largestFirst = [...groups.values()].sort((a, b) => b.members.length - a.members.length);
  const used = new Set();
  for (const group of largestFirst) {
    const taken = groups.size <= CATEGORIES.length ? used : new Set();
    for (const member of group.members) {
      for (const other of network.neighbours[member]) taken.add(groups.get(groupOf[other])?.colour);
    }
    const favourite = lastCategories.get(group.name) ?? lastCategories.size;
    const free = CATEGORIES.findIndex((_, further) => !taken.has(category(favourite + further)));
    lastCategories.set(group.name, favourite + Math.max(0, free));
    group.colour = category(lastCategories.get(group.name));
    used.add(group.colour);
  }
  return groups;
}
