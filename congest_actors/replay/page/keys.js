// A legend's keys drawn with a pen, where there can be no elements: in a chart or a saved view.

const RAMP_WIDTH = 128;

function inRows(keys, width) {
  const rehearsal = new Pen(new SvgContext());
  const rows = [];
  let x = Infinity;
  for (const key of keys) {
    const needed = drawKey(rehearsal, key, 0, 0);
    if (x + needed > width) [rows[rows.length], x] = [[], 0];
    rows.at(-1).push(key);
    x += needed;
  }
  return rows;
}

/** Returns where the next key may start. */
function drawKey(pen, { ramp, low, high, text, colour, shape }, x, y) {
  const plain = { size: 13 };
  if (!ramp) return pen.text(text, x + pen.swatch(x, y, colour, shape) + 6, y, plain) + 20;
  const left =
    pen.text(figure(low), pen.text(text, x, y, { ...plain, bold: true }) + 7, y, plain) + 7;
  const colourOf = colourScale(ramp, [0, RAMP_WIDTH]);
  for (let at = 0; at < RAMP_WIDTH; at += RAMP_WIDTH / SHADES)
    pen.box(left + at, y - 5, RAMP_WIDTH - at, 10, colourOf(at));
  return pen.text(figure(high), left + RAMP_WIDTH + 7, y, plain) + 20;
}
