// The palette, which is that of the pictures too, and ways to colour numbers and groups.

const INK = "#1c2433";
const MUTED = "#667085";
const IDLE = "#b9c0cc";
const RULE = "#dfe3ea";
const PAPER = "#ffffff";
const BLUE = "#0072b2";
const GREEN = "#009e73";
const ORANGE = "#e69f00";
const RED = "#c43c00";

/** Six of Okabe and Ito's, which people with colour blindness can tell apart, and two more. */
const CATEGORIES = [BLUE, ORANGE, GREEN, "#cc79a7", "#56b4e9", "#d55e00", "#4b3f8f", "#8c8c3a"];

/** Each darkens steadily, so that it reads the same without its hues, as in grey print. */
const RAMPS = {
  depth: ["#a2da37", "#35b779", "#24868e", "#3c508b", "#440154"],
  heat: ["#f6bf5f", "#f0854a", "#d4476a", "#86267f", "#2c115f"],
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
  const single = { colour: ramp[0], shape: "disc", text: `${text}: ${figure(low)}` };
  return Object.assign(colourOf, { key: low < high ? { ramp, low, high, text } : single });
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
