// As much of a canvas's context as a pen uses, writing SVG in place of pixels.

const NOT_IN_XML = /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

class SvgContext {
  globalAlpha = 1;
  #ruler = document.createElement("canvas").getContext("2d");
  #root = this.#made("svg", { "font-family": FONT });
  #layer = this.#root;
  #path = "";
  #dashes = [];

  /** Draw in this strip from now on, whose top left corner is the point `origin`. */
  beginStrip(top, width, height, origin) {
    const viewBox = [origin.x, origin.y, width, height].join(" ");
    this.#layer = this.#made("svg", { y: top, width, height, viewBox });
    this.#root.append(this.#layer);
  }

  toText(width, height) {
    this.#root.prepend(this.#made("rect", { width, height, fill: PAPER }));
    for (const [name, value] of Object.entries({
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
    }))
      this.#root.setAttribute(name, value);
    return new XMLSerializer().serializeToString(this.#root);
  }

  beginPath() {
    this.#path = "";
  }

  moveTo(x, y) {
    this.#path += `M${rounded(x)} ${rounded(y)}`;
  }

  lineTo(x, y) {
    this.#path += `L${rounded(x)} ${rounded(y)}`;
  }

  /** Always a whole circle. */
  arc(x, y, radius) {
    const r = rounded(radius);
    this.moveTo(x - r, y);
    this.#path += `a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  }

  setLineDash(dashes) {
    this.#dashes = dashes;
  }

  fill() {
    this.#draw("path", { d: this.#path, fill: this.fillStyle });
  }

  stroke() {
    const dashes = this.#dashes.map(rounded).join(" ");
    const ends = { "stroke-linecap": this.lineCap, "stroke-dasharray": dashes };
    this.#draw("path", { d: this.#path, ...this.#outline(), ...ends });
  }

  fillRect(x, y, width, height) {
    this.#draw("rect", { x, y, width, height, fill: this.fillStyle });
  }

  measureText(text) {
    this.#ruler.font = this.font;
    return this.#ruler.measureText(text);
  }

  fillText(text, x, y) {
    this.#write(text, { x, y, fill: this.fillStyle });
  }

  strokeText(text, x, y) {
    this.#write(text, { x, y, ...this.#outline(), "stroke-linejoin": this.lineJoin });
  }

  #outline() {
    return { fill: "none", stroke: this.strokeStyle, "stroke-width": this.lineWidth };
  }

  #write(text, attributes) {
    const [, weight, size] = this.font.match(/^(bold)? ?([\d.]+)px/);
    const made = this.#draw("text", { ...attributes, "font-size": size, "font-weight": weight });
    made.textContent = text.replace(NOT_IN_XML, "\ufffd");
  }

  #draw(tag, attributes) {
    const opacity = this.globalAlpha < 1 ? this.globalAlpha : undefined;
    return this.#layer.appendChild(this.#made(tag, { ...attributes, opacity }));
  }

  #made(tag, attributes) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value) made.setAttribute(name, typeof value === "number" ? rounded(value) : value);
    }
    return made;
  }
}

const rounded = (number) => Math.round(100 * number) / 100;
