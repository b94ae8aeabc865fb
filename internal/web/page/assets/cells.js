// Panels of rectangles: state bands, histograms and heat maps.
import { gridInk, ink, nthColour, ramp } from "./colours.js";
import { format, lastAtMost } from "./numbers.js";

/** @typedef {import("./types.js").Marks} Marks */
/** @typedef {import("./types.js").Lane} Lane */
/** @typedef {import("./types.js").Brush} Brush */
/** @typedef {import("./colours.js").StateColour} StateColour */

const mostNamed = 14; // states in a legend

/** @type {(lanes: Lane[], stateColour: StateColour) => Marks} */
export function laneMarks(lanes, stateColour) {
  const named = lanes.flatMap(({ machine, state }) =>
    machine.states.flatMap((label, i) => (state.includes(i) ? [{ label, colour: stateColour(machine, i) }] : [])),
  );
  return {
    xs: lanes.flatMap((lane) => [lane.from, lane.to]),
    ys: () => [],
    rows: lanes.map((lane) => lane.machine.name).reverse(),
    legend: named.length > mostNamed ? [] : named,
    draw: (brush) => lanes.forEach((lane, i) => drawLane(brush, lane, lanes.length - 1 - i, stateColour)),
    read(x, y) {
      const shown = lanes.length > 4 ? [lanes[lanes.length - 1 - Math.round(y)] ?? lanes[0]] : lanes;
      return { entries: shown.flatMap((lane) => readLane(lane, x, stateColour)) };
    },
  };
}

/** @type {(brush: Brush, lane: Lane, row: number, stateColour: StateColour) => void} */
function drawLane(brush, { machine, from, to, state, share }, row, stateColour) {
  const { ctx, x, y, box } = brush;
  const [bottom, height] = [y(row - 0.45), y(row - 0.45) - y(row + 0.45)];
  let stacked = 0;
  for (let i = 0; i < from.length; i++) {
    stacked = share[i] + (from[i] === from[i - 1] ? stacked : 0);
    const [left, right] = [Math.round(Math.max(x(from[i]) || 0, box.left)), Math.round(Math.min(x(to[i]), box.left + box.width))];
    if (!(right > left)) continue;
    [ctx.fillStyle, ctx.globalAlpha] = [stateColour(machine, state[i]), 0.55];
    ctx.fillRect(left, bottom - stacked * height, right - left, share[i] * height);
    ctx.globalAlpha = 1;
    if (share[i] === 1) label(brush, machine.states[state[i]], ink(), [left, right], y(row));
  }
}

/** @type {(lane: Lane, x: number, stateColour: StateColour) => import("./types.js").Entry[]} */
function readLane({ machine, from, to, state, share }, x, stateColour) {
  const last = lastAtMost(from, x);
  const entries = [];
  for (let i = last; i >= 0 && from[i] === from[last] && x <= to[i]; i--) {
    const value = share[i] < 1 ? `${format(100 * share[i], 2)}%` : undefined;
    entries.unshift({ label: machine.states[state[i]], colour: stateColour(machine, state[i]), value });
  }
  return entries.slice(0, mostNamed);
}

/** @type {(brush: Brush, text: string, colour: string, sides: import("./types.js").Extent, y: number) => void} */
function label({ ctx, ratio }, text, colour, [left, right], y) {
  if (right - left < 10 * ratio || right - left < ctx.measureText(text).width + 4 * ratio) return;
  ctx.fillStyle = colour;
  ctx.fillText(text, (left + right) / 2, y);
}

/** @type {(histogram: import("./types.js").Histogram) => Marks} */
export function histogramMarks({ edges, counts, below, above }) {
  const colour = nthColour(0, 1);
  const outside = [below && `${below} below`, above && `${above} above`].filter(Boolean).join(", ");
  return {
    xs: [edges],
    ys: (from, to) => [[0], counts.filter((_, i) => edges[i + 1] > from && edges[i] < to)],
    grounded: true,
    legend: outside ? [{ label: `not shown: ${outside}` }] : counts.length ? [] : [{ label: "no observations" }],
    draw({ ctx, x, y, box, ratio }) {
      [ctx.fillStyle, ctx.globalAlpha] = [colour, 0.85];
      counts.forEach((count, i) => {
        const [left, right] = [Math.round(x(edges[i]) || box.left), Math.round(x(edges[i + 1]))];
        ctx.fillRect(left, y(count), right - left - (right - left > 4 * ratio ? ratio : 0), box.top + box.height - y(count));
      });
    },
    read(x) {
      const i = lastAtMost(edges, x);
      return { x: NaN, entries: i in counts ? [{ label: `${format(edges[i])} to ${format(edges[i + 1])}`, colour, value: format(counts[i], 9) }] : [] };
    },
  };
}

/** @type {(heat: import("./types.js").Heat, yAxis: import("./types.js").AxisData) => Marks} */
export function heatMarks({ label: name, z }, yAxis) {
  const values = z.flat().filter((v) => v !== null);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
  const part = (/** @type {number} */ v) => (high > low ? (v - low) / (high - low) : 0.5);
  const scale = values.length ? [0, 0.25, 0.5, 0.75, 1].map((p) => low + p * (high - low)) : [];
  return {
    xs: [],
    ys: () => [],
    planar: true,
    legend: [{ label: name }, ...[...new Set(scale)].map((v) => ({ label: format(v, 3), colour: ramp(part(v)) }))],
    draw(brush) {
      const { ctx, x, y, ratio } = brush;
      z.forEach((cells, row) => {
        const [top, bottom] = [Math.round(y(row + 0.5)), Math.round(y(row - 0.5))];
        cells.forEach((v, column) => {
          const [left, right] = [Math.round(x(column - 0.5)), Math.round(x(column + 0.5))];
          ctx.fillStyle = v === null ? gridInk() : ramp(part(v));
          ctx.fillRect(left, top, right - left, bottom - top);
          if (v !== null && bottom - top > 14 * ratio) label(brush, format(v, 3), part(v) < 0.6 ? "#ffffff" : "#222222", [left, right], y(row));
        });
      });
    },
    read(x, y) {
      const v = z[Math.round(y)]?.[Math.round(x)];
      if (v === undefined) return { entries: [] };
      return { entries: [{ label: yAxis.label, value: yAxis.names?.[Math.round(y)] }, { label: name, colour: ramp(part(v ?? low)), value: format(v) }] };
    },
  };
}
