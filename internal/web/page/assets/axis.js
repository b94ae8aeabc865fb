// An axis turns values into levels, on which uPlot works: logarithms, or values scaled to a size that it can divide.
import { faintInk, gridInk } from "./colours.js";
import { format } from "./numbers.js";

/** @typedef {import("./types.js").Extent} Extent */
/** @typedef {import("./types.js").Numbers} Numbers */

export const font = "12px system-ui, sans-serif";

export class Axis {
  /**
   * @param {import("./types.js").AxisData} data
   * @param {Numbers[]} columns all its values
   */
  constructor({ label, log, names }, columns) {
    this.label = label;
    this.names = names;
    this.log = Boolean(log);
    this.unit = 1;
    const size = Math.max(...this.reach(columns).map(Math.abs));
    if (!log && size < Infinity && size > 0 && (size > 1e9 || size < 1e-4)) this.unit = 10 ** Math.max(Math.floor(Math.log10(size)), -300);
  }

  /** @param {number | null} value */
  level(value) {
    if (value === null) return NaN;
    if (this.log) return value > 0 ? Math.log10(value) : NaN;
    return value / this.unit;
  }

  /** @param {number} level */
  value(level) {
    return this.log ? 10 ** level : level * this.unit;
  }

  /** @type {(columns: Numbers[]) => Extent} */
  reach(columns) {
    let [low, high] = [Infinity, -Infinity];
    for (const column of columns) {
      for (const value of column) {
        const level = this.level(value);
        if (level < low) low = level;
        if (level > high) high = level;
      }
    }
    return [low, high];
  }

  /**
   * @param {Numbers[]} columns
   * @param {number} margin as a part of the range
   * @returns {Extent} levels that hold the columns
   */
  fit(columns, margin) {
    if (this.names) return [-0.5, this.names.length - 0.5];
    const [low, high] = this.reach(columns);
    if (low > high) return [0, 1];
    const flat = high - low <= 1e-11 * Math.max(high, -low);
    const room = flat ? Math.abs(high) / 10 || 1 : margin * (high - low);
    return [low - room, high + room];
  }

  /**
   * @param {Extent} extent
   * @param {number} most ticks
   * @returns {number[]} their levels
   */
  ticks([low, high], most) {
    if (this.names) return multiples(low, high, Math.ceil((high - low) / most)).filter((i) => i >= 0);
    if (!this.log) return roundTicks(low, high, most);
    if (high - low >= 2.5) return multiples(low, high, Math.ceil((high - low) / most));
    if (high - low < 0.8) return roundTicks(10 ** low, 10 ** high, most).map(Math.log10);
    return multiples(low - 1, high, 1).flatMap((decade) => [1, 2, 5].map((m) => decade + Math.log10(m))).filter((l) => l >= low && l <= high);
  }

  /** @param {number} level */
  text(level) {
    if (!this.names) return format(this.value(level), 12);
    return shorten(this.names[Math.round(level)] ?? "", 24);
  }

  /** @param {Extent} extent */
  longestTick(extent) {
    return Math.max(0, ...this.ticks(extent, this.names ? 100 : 8).map((level) => this.text(level).length));
  }
}

/** @type {(text: string, most: number) => string} */
export const shorten = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** @type {(low: number, high: number, step: number) => number[]} */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** @type {(low: number, high: number, most: number) => number[]} */
function roundTicks(low, high, most) {
  const least = (high - low) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  return multiples(low, high, decade * ([1, 2, 5].find((m) => m * decade >= least) ?? 10));
}

/**
 * Gives uPlot's options for an axis, which may be replaced later.
 * @param {() => Axis} current
 * @param {(plot: any) => number} most ticks
 */
export function axisOptions(current, most) {
  return {
    font,
    labelFont: font,
    stroke: faintInk,
    gap: 3,
    labelSize: 18,
    grid: { show: !current().names, stroke: gridInk, width: 1 },
    ticks: { stroke: gridInk, width: 1, size: 4 },
    /** @type {(plot: any, index: number, low: number, high: number) => number[]} */
    splits: (plot, _, low, high) => current().ticks([low, high], Math.max(most(plot), 2)),
    /** @type {(plot: any, levels: number[]) => string[]} */
    values: (_, levels) => levels.map((level) => current().text(level)),
  };
}
