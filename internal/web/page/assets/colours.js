// The colours of plots, which follow the light or dark theme. They are in the order of those of --plot.

export const darkTheme = matchMedia("screen and (prefers-color-scheme: dark)");

const light = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#882255", "#999933", "#332288"];
const dark = ["#5db2e6", "#f58a45", "#3cc9a0", "#e39cc4", "#f0c04a", "#a5dcf7", "#d5d5d5", "#d0608f", "#bcbc5a", "#9a8cf0"];
const viridis = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

export const ink = () => (darkTheme.matches ? "#e6e6e6" : "#222222");
export const faintInk = () => (darkTheme.matches ? "#a5abb3" : "#5c636b");
export const gridInk = () => (darkTheme.matches ? "#2d323a" : "#ebedf0");

/** @param {number} part from 0 to 1 */
export function ramp(part) {
  const place = Math.min(Math.max(part, 0), 1) * (viridis.length - 1);
  const i = Math.min(Math.floor(place), viridis.length - 2);
  const channels = [16, 8, 0].map((shift) => {
    const [from, to] = [(viridis[i] >> shift) & 255, (viridis[i + 1] >> shift) & 255];
    return Math.round(from + (place - i) * (to - from));
  });
  return `rgb(${channels.join(" ")})`;
}

/** @type {(i: number, count: number) => string} */
export function nthColour(i, count) {
  if (count <= light.length) return (darkTheme.matches ? dark : light)[i % light.length];
  const part = i / (count - 1);
  return ramp(darkTheme.matches ? 0.25 + 0.75 * part : 0.9 * part);
}

/** @typedef {(machine: import("./types.js").Machine, state: number) => string} StateColour */

/** @returns {StateColour} colours that are the same for a machine all over one figure */
export function stateColours() {
  /** @type {Map<string, number>} */
  const firsts = new Map();
  let used = 0;
  return ({ name, states }, state) => {
    if (state < 0) return "#999999";
    if (states.length > light.length) return nthColour(state, states.length);
    if (!firsts.has(name)) {
      firsts.set(name, used);
      used += states.length;
    }
    return nthColour((firsts.get(name) ?? 0) + state, 1);
  };
}
