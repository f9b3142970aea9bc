// A program's `Ports`, which the recording has as {"<ports>": [...]}, anywhere inside a value.

const PORTS_TAG = "<ports>";

/** The numbers of the ports, with the nodes behind them as `others`. */
class Ports extends Array {
  static [Symbol.species] = Array;

  static at(node, numbers, network) {
    const name = (port) => {
      const other = network.behind(node, port);
      return other === undefined ? `<no port ${literal(port)}>` : network.title(other);
    };
    return Object.assign(Ports.from(numbers), {
      others: network.allBehind(node, numbers),
      text: `{${numbers.map(name).join(", ")}}`,
    });
  }
}

/** Replace the tags in a value. `found` is called with the numbers, and makes the `Ports`. */
function withPorts(value, found) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value[PORTS_TAG])) return found(value[PORTS_TAG]);
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    if (typeof value[key] === "object") value[key] = withPorts(value[key], found);
  }
  return value;
}

/** All `Ports` in a value, each with the fields and places that lead to it. */
function portsIn(value, path = "") {
  if (value instanceof Ports) return [[path, value]];
  if (typeof value !== "object" || value === null) return [];
  const step = (key) => (Array.isArray(value) ? `[${key}]` : `.${key}`);
  return Object.entries(value).flatMap(([key, part]) => portsIn(part, path + step(key)));
}

/** The parts of a value that have no `Ports`, by field or place. */
function besidePorts(value) {
  if (value instanceof Ports || typeof value !== "object" || value === null) return [];
  return Object.entries(value).filter(([, part]) => !portsIn(part).length);
}
