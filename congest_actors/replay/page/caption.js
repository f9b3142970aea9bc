// The words around the picture: a scene's heading, explanation and legend.

function writeCaption({ heading, explanation, legend }) {
  byId("heading").textContent = heading;
  byId("explanation").textContent = explanation;
  byId("legend").replaceChildren(
    ...legend.map((key) => (key.ramp ? scaleKey(key) : shapeKey(key))),
  );
}

function swatch(colour, shape) {
  return element("i", { className: `swatch ${shape}`, style: `color: ${colour}` });
}

function shapeKey({ colour, shape, text }) {
  return element("span", {}, swatch(colour, shape), text);
}

function scaleKey({ ramp, low, high, text }) {
  if (low === high)
    return shapeKey({ colour: ramp[0], shape: "disc", text: `${text}: ${figure(low)}` });
  const bar = element("i", {
    className: "ramp",
    style: `background: linear-gradient(90deg, ${ramp})`,
  });
  return element("span", {}, element("b", {}, text), figure(low), bar, figure(high));
}
