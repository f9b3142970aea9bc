// Values as words, and words as elements. Nothing in the page is ever parsed as markup.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child != null));
  return made;
}

function table(rows, className = "") {
  const line = (cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
  return element("table", { className }, ...rows.map(line));
}

function section(title, ...children) {
  return element("section", {}, element("h3", {}, title), ...children);
}

const remark = (text) => element("p", { className: "remark" }, text);
const link = (text, onclick) => element("button", { className: "link", onclick }, text);

const GROUPED = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const PRECISE = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const UPWARDS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, roundingMode: "ceil" });

const figure = (number) => (Math.abs(number) < 100 ? PRECISE : GROUPED).format(number);
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
/** So that a proven bound still holds. */
const roundedUp = (bound) => UPWARDS.format(bound);
const spaced = (key) => key.replaceAll("_", " ");
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function clipped(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A value much as Python would write it. */
function literal(value) {
  if (value == null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value instanceof Ports) return value.text;
  if (Array.isArray(value)) return `(${value.map(literal).join(", ")})`;
  return isRecord(value) ? `{${fieldsOf(value, ": ")}}` : String(value);
}

function fieldsOf(record, sign) {
  return Object.entries(record)
    .map(([key, value]) => key + sign + literal(value))
    .join(", ");
}

function inWords(value) {
  if (typeof value === "number") return figure(value);
  return clipped(isRecord(value) ? fieldsOf(value, ": ") : literal(value), 400);
}

function messageInWords({ type, fields }) {
  return isRecord(fields) ? `${type}(${fieldsOf(fields, "=")})` : literal(fields);
}

function roundsInWords({ first, last }) {
  return first === last ? `Round ${figure(last)}` : `Rounds ${figure(first)}–${figure(last)}`;
}

const phaseInWords = (name) => name.replaceAll("/", " › ");
