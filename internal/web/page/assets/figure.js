// All the plots of a view. Those over time are stacked, and zoom and read together.
import { Axis } from "./axis.js";
import { heatMarks, histogramMarks, laneMarks } from "./cells.js";
import { darkTheme, stateColours } from "./colours.js";
import { curveMarks } from "./curves.js";
import { make } from "./dom.js";
import { Panel } from "./panel.js";

/** @typedef {import("./types.js").PanelData} PanelData */
/** @typedef {import("./panel.js").Content} Content */

export class Figure {
  /** @type {Panel[]} */
  panels = [];
  /** @type {PanelData[]} */
  data = [];
  shape = "";

  /**
   * @param {HTMLElement} element
   * @param {(time: number) => void} onPick
   */
  constructor(element, onPick) {
    this.element = element;
    this.onPick = onPick;
    let width = element.clientWidth;
    new ResizeObserver(() => {
      if (width !== element.clientWidth) requestAnimationFrame(() => this.redraw());
      width = element.clientWidth;
    }).observe(element);
    darkTheme.addEventListener("change", () => this.show(this.data));
  }

  /** @param {PanelData[]} data */
  show(data) {
    const contents = arrange(data);
    const shape = JSON.stringify(contents.map(({ data, marks, height }) => [data.title, data.x, data.y, marks.rows, marks.planar, height]));
    if (shape === this.shape) this.panels.forEach((panel, i) => panel.fill(contents[i]));
    else this.build(contents);
    [this.data, this.shape] = [data, shape];
    this.redraw();
  }

  /** @param {Content[]} contents */
  build(contents) {
    this.panels.forEach((panel) => panel.plot.destroy());
    const last = contents.findLast(({ data }) => data.x.shared);
    this.panels = contents.map((content, i) => {
      const { shared } = content.data.x;
      const group = () => (shared ? this.stack() : this.panels.slice(i, i + 1));
      return new Panel(content, !shared || content === last, {
        zoom: (zoom) => {
          group().forEach((panel) => (panel.zoom = zoom));
          this.redraw();
        },
        point: (x) => group().forEach((panel) => panel.showValues(x)),
        pick: (x) => shared && this.onPick(x),
      });
    });
    const groups = { stack: this.stack(), others: this.panels.filter((panel) => !panel.content.data.x.shared) };
    const filled = Object.entries(groups).filter(([, panels]) => panels.length > 0);
    this.element.replaceChildren(...filled.map(([className, panels]) => make("div", { className }, ...panels.map((panel) => panel.element))));
  }

  stack() {
    return this.panels.filter((panel) => panel.content.data.x.shared);
  }

  redraw() {
    const gutter = Math.max(0, ...this.stack().map((panel) => panel.axisWidth()));
    this.stack().forEach((panel) => (panel.gutter = gutter));
    this.panels.forEach((panel) => panel.redraw());
  }

  /** @param {number | null} time */
  showTime(time) {
    this.stack().forEach((panel) => panel.showTime(time));
  }
}

/** @type {(panels: PanelData[]) => Content[]} */
function arrange(panels) {
  const stateColour = stateColours();
  const all = panels.map((data) => ({ data, marks: marksOf(data, stateColour) }));
  const stack = all.filter(({ data }) => data.x.shared);
  const [times, log] = [stack.flatMap(({ marks }) => marks.xs), stack.some(({ data }) => data.x.log)];
  return all.map(({ data, marks }) => {
    const columns = data.x.shared ? times : marks.xs;
    const x = new Axis(data.x.shared ? { ...data.x, log } : data.x, columns);
    return { data, marks, x, whole: x.fit(columns, marks.padded ? 0.04 : 0), height: heightOf(data, marks, panels) };
  });
}

/**
 * The fewer the panels, the taller they are.
 * @type {(data: PanelData, marks: import("./types.js").Marks, all: PanelData[]) => number}
 */
function heightOf(data, { rows }, all) {
  if (rows) return 14 + rows.length * (rows.length > 8 ? 16 : 26);
  if (all.length === 1) return data.x.shared ? 300 : 420;
  const stacked = all.filter((panel) => panel.x.shared && !panel.lanes).length;
  return data.x.shared && stacked > 1 ? 125 : 230;
}

/** @type {(data: PanelData, stateColour: import("./colours.js").StateColour) => import("./types.js").Marks} */
function marksOf(data, stateColour) {
  if (data.heat) return heatMarks(data.heat, data.y);
  if (data.histogram) return histogramMarks(data.histogram);
  return data.lanes ? laneMarks(data.lanes, stateColour) : curveMarks(data, stateColour);
}
