// Panels of series: lines, steps, bands, phase plots, and points with intervals.
import { nthColour } from "./colours.js";
import { clamp, format, lastAtMost } from "./numbers.js";

/** @typedef {import("./types.js").Series} Series */
/** @typedef {import("./types.js").Brush} Brush */
/** @typedef {import("./types.js").Reading} Reading */
/** @typedef {Series & {colour: string, colourAt: (i: number) => string}} Curve */

const mostNamed = 12; // in a legend; of more, only the one under the pointer is read
const piece = 64; // segments stroked at once, since a long path that crosses itself is slow

/**
 * @param {import("./types.js").PanelData} panel
 * @param {import("./colours.js").StateColour} stateColour
 * @returns {import("./types.js").Marks}
 */
export function curveMarks({ series = [], x: axis }, stateColour) {
  const curves = series.map((s, n) => {
    const colour = nthColour(n, series.length);
    return { ...s, colour, colourAt: (/** @type {number} */ i) => (s.machine ? stateColour(s.machine, s.state?.[i] ?? -1) : colour) };
  });
  const planar = !axis.shared && !curves.every((c) => c.low || isMarked(c));
  const marked = curves.some(isMarked);
  return {
    xs: curves.map((c) => c.x),
    ys: (from, to) => curves.flatMap((c) => (planar ? [c.y] : between(c, from, to))),
    planar,
    padded: planar || marked,
    legend: legend(curves, stateColour),
    draw(brush) {
      curves.forEach((c) => c.low && !isMarked(c) && drawBand(brush, c));
      curves.forEach((c) => c.style !== "points" && drawLine(brush, c));
      curves.forEach((c, n) => isMarked(c) && drawPoints(brush, c, axis.names ? (n - (curves.length - 1) / 2) * Math.min(0.12, 0.7 / curves.length) : 0));
    },
    read: (x, y, brush) => (planar ? readNearest(curves, x, y, brush) : readAt(curves, x, y)),
  };
}

/** @param {Series} s */
const isMarked = (s) => s.style === "points" || s.style === "joined";

/** @type {(s: Series, from: number, to: number) => import("./types.js").Numbers[]} */
function between(s, from, to) {
  const [first, last] = [Math.max(lastAtMost(s.x, from - Math.abs(from) * 1e-12 - Number.MIN_VALUE), 0), lastAtMost(s.x, to) + 2];
  return [s.y, s.low ?? [], s.high ?? []].map((column) => column.slice(first, last));
}

/** @type {(curves: Curve[], stateColour: import("./colours.js").StateColour) => import("./types.js").Entry[]} */
function legend(curves, stateColour) {
  const [{ machine, state } = {}] = curves;
  if (machine) return machine.states.flatMap((label, i) => (state?.includes(i) ? [{ label, colour: stateColour(machine, i) }] : []));
  const entries = curves.map((c) => ({ label: c.name, colour: c.colour }));
  const notes = [...new Set(curves.map((c) => c.note))].flatMap((note) => (note ? [{ label: `(${note})` }] : []));
  if (curves.length > mostNamed) return [entries[0], { label: "…" }, entries[entries.length - 1], ...notes];
  return [...(curves.length > 1 ? entries : []), ...notes];
}

/** @param {Series} s is dense if it crosses its range so often that a thick line would blot it */
function isDense({ y }) {
  let [travel, low, high] = [0, Infinity, -Infinity];
  y.forEach((value, i) => {
    if (value === null) return;
    travel += Math.abs(value - (y[i - 1] ?? value));
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  });
  return travel > 40 * (high - low);
}

/** @type {(brush: Brush, c: Curve) => void} */
function drawLine({ ctx, x, y, ratio }, c) {
  ctx.lineWidth = ratio * (isDense(c) ? 1 : 1.7);
  ctx.lineJoin = ctx.lineCap = "round";
  let [lastX, lastY, colour, segments] = [NaN, NaN, "", 0];
  ctx.beginPath();
  for (let i = 0; i < c.x.length; i++) {
    const [nextX, nextY] = [x(c.x[i]), y(c.y[i])];
    if (c.style === "steps" && !Number.isNaN(lastX + lastY + nextX)) ctx.lineTo(nextX, lastY);
    if (!Number.isNaN(lastX + lastY + nextX + nextY)) ctx.lineTo(nextX, nextY);
    else ctx.moveTo(nextX, nextY);
    if (++segments === piece || c.colourAt(i) !== colour) {
      ctx.stroke();
      ctx.beginPath();
      ctx.moveTo(nextX, nextY);
      [ctx.strokeStyle, colour, segments] = [c.colourAt(i), c.colourAt(i), 0];
    }
    [lastX, lastY] = [nextX, nextY];
  }
  if (c.x.length === 1) ctx.arc(lastX, lastY, ratio, 0, 2 * Math.PI);
  ctx.stroke();
}

/** @type {(brush: Brush, c: Curve) => void} */
function drawBand({ ctx, x, y, box }, { x: xs, low = [], high = [], colour }) {
  const bottom = (/** @type {number} */ i) => (low[i] !== null && Number.isNaN(y(low[i])) ? box.top + box.height : y(low[i])); // below a log axis
  ctx.beginPath();
  for (let from = 0, to = 0; from < xs.length; from = to + 1) {
    for (to = from; to < xs.length && !Number.isNaN(x(xs[to]) + bottom(to) + y(high[to])); ) to++;
    ctx.moveTo(x(xs[from]), bottom(from));
    for (let i = from; i < to; i++) ctx.lineTo(x(xs[i]), y(high[i]));
    for (let i = to - 1; i >= from; i--) ctx.lineTo(x(xs[i]), bottom(i));
  }
  [ctx.fillStyle, ctx.globalAlpha] = [colour, 0.22];
  ctx.fill();
  ctx.globalAlpha = 1;
}

/** @type {(brush: Brush, c: Curve, shift: number) => void} */
function drawPoints({ ctx, x, y, box, ratio }, c, shift) {
  ctx.fillStyle = ctx.strokeStyle = c.colour;
  ctx.lineWidth = 1.2 * ratio;
  c.x.forEach((value, i) => {
    const [across, cap] = [x((value ?? NaN) + shift), 3.5 * ratio];
    if (Number.isNaN(across + y(c.y[i]))) return;
    ctx.beginPath();
    ctx.arc(across, y(c.y[i]), 3 * ratio, 0, 2 * Math.PI);
    ctx.fill();
    if (!c.low || !c.high) return;
    const [low, high] = [y(c.low[i]), y(c.high[i])];
    ctx.beginPath();
    ctx.moveTo(across, Number.isNaN(low) ? box.top + box.height : low);
    ctx.lineTo(across, high);
    for (const end of [low, high]) {
      ctx.moveTo(across - cap, end);
      ctx.lineTo(across + cap, end);
    }
    ctx.stroke();
  });
}

/** @type {(c: Curve, x: number) => {i: number, x: number, y: number}} */
function pointAt(c, x) {
  let i = clamp(lastAtMost(c.x, x), 0, c.x.length - 1);
  const [x0, x1] = [c.x[i] ?? NaN, c.x[i + 1] ?? NaN];
  if (isMarked(c) || c.low) {
    if (x - x0 > x1 - x) i++;
    return { i, x: c.x[i] ?? NaN, y: c.y[i] ?? NaN };
  }
  const [y0, y1] = [c.y[i] ?? NaN, c.y[i + 1] ?? NaN];
  return { i, x, y: c.style === "line" && x > x0 && x1 > x0 ? y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) : y0 };
}

/** @type {(curves: Curve[], x: number, y: number) => Reading} */
function readAt(curves, x, y) {
  let found = curves.map((c) => ({ c, ...pointAt(c, x) }));
  if (found.length > mostNamed) found = [found.reduce((best, next) => (Math.abs(next.y - y) < Math.abs(best.y - y) ? next : best))];
  return {
    x: found[0]?.x,
    entries: found.map(({ c, i, y }) => {
      const range = c.low && c.high ? ` (${format(c.low[i], 4)} to ${format(c.high[i], 4)})` : "";
      return { label: c.name, colour: c.colourAt(i), value: format(y, Number.isInteger(y) ? 9 : 4) + range };
    }),
    dots: found.map(({ c, i, x, y }) => ({ x, y, colour: c.colourAt(i) })),
  };
}

/** @type {(curves: Curve[], x: number, y: number, brush: Brush) => Reading} */
function readNearest(curves, x, y, brush) {
  const [across, up] = [brush.x(x), brush.y(y)];
  let [least, c, i] = [Infinity, curves[0], 0];
  for (const curve of curves) {
    for (let j = 0; j < curve.x.length; j++) {
      const distance = (brush.x(curve.x[j]) - across) ** 2 + (brush.y(curve.y[j]) - up) ** 2;
      if (distance < least) [least, c, i] = [distance, curve, j];
    }
  }
  if (least === Infinity) return { entries: [] };
  const dot = { x: c.x[i] ?? NaN, y: c.y[i] ?? NaN, colour: c.colourAt(i) };
  const state = c.machine?.states[c.state?.[i] ?? -1];
  return { x: dot.x, dots: [dot], entries: [{ label: c.name, colour: dot.colour, value: format(dot.y, 4) + (state ? `, ${state}` : "") }] };
}
