// The data that Go gives the scripts. A number that is not finite comes as null.

/** @typedef {(number | null)[]} Numbers */
/** @typedef {[number, number]} Extent */
/** @typedef {{label: string, log?: boolean, shared?: boolean, names?: string[]}} AxisData */
/** @typedef {{name: string, states: string[]}} Machine */
/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} [note] what the band or the whiskers are
 * @property {"line" | "steps" | "points" | "joined"} style
 * @property {Numbers} x
 * @property {Numbers} y
 * @property {Numbers} [low]
 * @property {Numbers} [high]
 * @property {Machine} [machine] if set, the piece from point i has the colour of state[i]
 * @property {number[]} [state]
 */
/** @typedef {{machine: Machine, from: number[], to: number[], state: number[], share: number[]}} Lane */
/** @typedef {{edges: number[], counts: number[], below: number, above: number}} Histogram */
/** @typedef {{label: string, z: Numbers[]}} Heat */
/** @typedef {{title?: string, x: AxisData, y: AxisData, series?: Series[], lanes?: Lane[], histogram?: Histogram, heat?: Heat}} PanelData */
/** @typedef {{caption?: string, rows: string[][], left: number}} Table */
/** @typedef {{from: number, to: number, unit?: string, note?: string, tracks: {t: number[], v: Numbers}[]}} Timeline */
/** @typedef {{svg?: string, note?: string}} DiagramData */
/**
 * @typedef {object} View
 * @property {string} name
 * @property {string} description
 * @property {string} headline
 * @property {string} [error]
 * @property {string[]} [warnings]
 * @property {Table[]} [tables]
 * @property {PanelData[]} [panels]
 * @property {string} [caption]
 * @property {Timeline} [timeline]
 */

// What a kind of panel gives to the frame that holds it.

/** @typedef {{label: string, colour?: string, value?: string}} Entry one item of a legend */
/** @typedef {{entries: Entry[], dots?: {x: number, y: number, colour: string}[], x?: number}} Reading */
/**
 * @typedef {object} Brush a canvas, with the way from data to its pixels
 * @property {CanvasRenderingContext2D} ctx
 * @property {(value: number | null) => number} x NaN for what cannot be shown
 * @property {(value: number | null) => number} y
 * @property {{left: number, top: number, width: number, height: number}} box
 * @property {number} ratio pixels to a CSS pixel
 */
/**
 * @typedef {object} Marks
 * @property {Numbers[]} xs all that the x axis must reach
 * @property {(from: number, to: number) => Numbers[]} ys the same for y, between two values of x
 * @property {(brush: Brush) => void} draw
 * @property {Entry[]} legend
 * @property {(x: number, y: number, brush: Brush) => Reading} read what is at a point
 * @property {string[]} [rows] names for the y axis, from the bottom
 * @property {boolean} [planar] x is not in order, so zoom goes both ways
 * @property {boolean} [grounded] the y axis starts at 0
 * @property {boolean} [padded] the x axis leaves room around the marks
 */

export {};
