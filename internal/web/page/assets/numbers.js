// Writing and searching numbers.

/**
 * Writes a number to some digits, or with all of its whole part.
 * @param {number | null | undefined} value
 */
export function format(value, digits = 6) {
  if (value == null || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e9) return value.toFixed(0);
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/**
 * @param {import("./types.js").Numbers} sorted
 * @param {number} value
 * @returns {number} the index of the last item that is at most value, or -1
 */
export function lastAtMost(sorted, value) {
  let low = -1;
  for (let high = sorted.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? -Infinity) <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
