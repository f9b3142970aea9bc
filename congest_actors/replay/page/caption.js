// The words around the picture: a scene's heading, explanation and legend.

function writeCaption({ heading, explanation, legend }) {
  byId("heading").textContent = heading;
  byId("explanation").textContent = explanation;
  byId("legend").replaceChildren(
    ...legend.map((key) => (key.ramp ? scaleKey(key) : shapeKey(key))),
  );
}

function swatch(colour, shape) {
  const [width, height] = [swatchWidth(shape), 14];
  const style = `width: ${width}px; height: ${height}px`;
  const canvas = element("canvas", { className: "swatch", style });
  Pen.on(canvas, width, height).swatch(0, height / 2, colour, shape);
  return canvas;
}

function shapeKey({ colour, shape, text }) {
  return element("span", {}, swatch(colour, shape), text);
}

function scaleKey({ ramp, low, high, text }) {
  const bar = element("i", {
    className: "ramp",
    style: `background: linear-gradient(90deg, ${ramp})`,
  });
  return element("span", {}, element("b", {}, text), figure(low), bar, figure(high));
}
