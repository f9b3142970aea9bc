// The current view as a file: its heading, the picture, the chart and the legend.

const SVG_TYPE = "image/svg+xml";
const PNG_PIXELS = 3000;
const INSET = 18;
const LEGEND_ROW = 24;
const ROOM_AROUND = { x: 130, y: 34 }; // For the names of the outermost nodes.

async function saveView(replay, ending) {
  const { text, width, height } = viewAsSvg(replay);
  const isSvg = ending === "svg";
  const file = isSvg ? new Blob([text], { type: SVG_TYPE }) : await asPng(text, width, height);
  const href = URL.createObjectURL(file);
  const round = replay.run.frames[replay.player.step].last;
  element("a", { href, download: `round-${round}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function viewAsSvg(replay) {
  const { scene, camera } = replay;
  const context = new SvgContext();
  const ruler = new Pen(context);
  const facts = `${byId("title").textContent} · ${byId("round").textContent}`;
  const [large, small] = [
    { size: 18, bold: true },
    { size: 13, colour: MUTED },
  ];
  const widest = Math.max(ruler.measure(scene.heading, large), ruler.measure(facts, small));
  const [left, right] = usedPart(camera, "x", camera.width);
  const [top, bottom] = usedPart(camera, "y", camera.height);
  const width = Math.ceil(Math.max(right - left, widest + 2 * INSET));
  let height = 0;
  const strip = (tall, origin = { x: 0, y: 0 }) => {
    context.beginStrip(height, width, tall, origin);
    height += tall;
    return new Pen(context, width, tall);
  };

  const head = strip(56);
  head.text(scene.heading, INSET, 22, large);
  head.text(facts, INSET, 45, small);
  strip(bottom - top, { x: (left + right - width) / 2, y: top });
  replay.drawView(new Pen(context, camera.width, camera.height));
  const rows = inRows(scene.legend, width - 2 * INSET);
  for (const keys of rows) {
    const pen = strip(LEGEND_ROW);
    keys.reduce((x, key) => drawKey(pen, key, x, LEGEND_ROW / 2), INSET);
  }
  height += INSET / 2;
  replay.chart?.draw(strip(byId("chart").clientHeight), replay.player.step);
  return { text: context.toText(width, height), width, height };
}

/** The stretch of the stage along one axis that is not blank. */
function usedPart({ screen }, axis, length) {
  const [low, high] = extent(screen.map((point) => clamp(point[axis], 0, length)));
  const room = ROOM_AROUND[axis];
  return [Math.max(0, Math.floor(low - room)), Math.min(length, Math.ceil(high + room))];
}

async function asPng(svg, width, height) {
  const image = element("img", { src: `data:${SVG_TYPE},${encodeURIComponent(svg)}` });
  await image.decode();
  const scale = PNG_PIXELS / Math.max(width, height);
  const canvas = element("canvas", { width: width * scale, height: height * scale });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
