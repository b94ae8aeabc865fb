// One plot: uPlot keeps the axes, the pointer and the drag, and the marks of its kind are painted inside.
import { Axis, axisOptions, font, shorten } from "./axis.js";
import { make } from "./dom.js";
import { clamp, format } from "./numbers.js";

/** @typedef {import("./types.js").Extent} Extent */
/** @typedef {import("./types.js").Marks} Marks */
/** @typedef {{x: Extent, y?: Extent} | null} Zoom in levels; null shows all */
/**
 * @typedef {object} Content
 * @property {import("./types.js").PanelData} data
 * @property {Marks} marks
 * @property {Axis} x
 * @property {Extent} whole the x axis with no zoom
 * @property {number} height of the area inside the axes
 */
/**
 * @typedef {object} Listener
 * @property {(zoom: Zoom) => void} zoom
 * @property {(x: number | null) => void} point
 * @property {(x: number) => void} pick
 */

const uPlot = /** @type {any} */ (globalThis).uPlot;

export class Panel {
  /** @type {Zoom} */
  zoom = null;
  /** @type {number | null} where the time cursor is */
  time = null;
  gutter = 0; // the least width of the y axis, so that a stack lines up
  legend = make("span", { className: "legend" });
  values = make("span", { className: "legend values", hidden: true }); // over the legend, so that nothing moves
  reset = make("button", { className: "reset", hidden: true }, "Show all");
  cursor = make("div", { className: "time-line", hidden: true });
  dots = make("div");

  /**
   * @param {Content} content
   * @param {boolean} labelled whether it names its x axis, which in a stack only the last does
   * @param {Listener} listener
   */
  constructor(content, labelled, listener) {
    const { data } = content;
    this.content = content;
    this.listener = listener;
    this.y = yAxis(content);
    const area = make("div", { className: "area", tabIndex: 0, role: "img", ariaLabel: describe(data), onkeydown: (e) => this.press(e) });
    this.element = make("figure", { className: "panel" }, make("figcaption", {}, make("b", {}, data.title ?? ""), make("div", {}, this.legend, this.values)), this.reset, area);
    this.height = content.height + (labelled ? 42 : 24);
    this.plot = new uPlot(this.options(labelled), [[0, 1], [null, null]], area);
    this.plot.over.append(this.cursor, this.dots);
    this.plot.over.ondblclick = this.reset.onclick = () => listener.zoom(null);
    area.onblur = () => this.plot.setCursor({ left: -10, top: -10 });
    this.plot.over.onclick = () => listener.pick(this.pointer()[0]);
  }

  /** @param {boolean} labelled */
  options(labelled) {
    const { data, marks } = this.content;
    const xTicks = (/** @type {any} */ plot) => (plot.width - 70) / (24 + 7 * Math.max(5, this.content.x.longestTick(this.extents().x)));
    const yTicks = () => marks.rows?.length ?? this.content.height / (data.heat ? 18 : 26);
    const yLabel = marks.rows ? "" : shorten(data.y.label, (this.content.height + 16) / 6.3);
    return {
      width: 400,
      height: this.height,
      padding: [8, 18, 0, 0],
      legend: { show: false },
      scales: { x: { time: false, range: () => this.extents().x }, y: { range: () => this.extents().y } },
      series: [{}, {}],
      axes: [
        { ...axisOptions(() => this.content.x, xTicks), size: 24, label: labelled ? data.x.label : undefined },
        { ...axisOptions(() => this.y, yTicks), label: yLabel, size: () => Math.max(this.gutter, this.axisWidth()) },
      ],
      cursor: { y: Boolean(marks.planar), points: { show: false }, drag: { x: true, y: Boolean(marks.planar), setScale: false, dist: 5 }, bind: { dblclick: () => null } },
      hooks: { draw: [() => this.draw()], setSelect: [() => this.select()], setCursor: [() => this.follow()] },
    };
  }

  /** @param {Content} content of the same kind and with the same labels */
  fill(content) {
    if (content.x.unit !== this.content.x.unit || String(content.whole) !== String(this.content.whole) || this.zoom?.y) this.zoom = null;
    [this.content, this.y] = [content, yAxis(content)];
  }

  /** @returns {{x: Extent, y: Extent}} the levels that are in view */
  extents() {
    const { marks, whole, x: axis } = this.content;
    const x = this.zoom?.x ?? whole;
    const y = this.zoom?.y ?? this.y.fit(marks.ys(axis.value(x[0]), axis.value(x[1])), 0.06);
    return { x, y: marks.grounded && !this.y.log ? [0, y[1]] : y };
  }

  axisWidth() {
    return 14 + 7 * Math.max(3, this.y.longestTick(this.extents().y));
  }

  redraw() {
    this.reset.hidden = !this.zoom;
    this.legend.replaceChildren(...this.content.marks.legend.map(legendEntry));
    this.legend.parentElement?.style.setProperty("--reading", readingWidth(this.content.data));
    const width = this.element.clientWidth;
    this.plot.batch(() => {
      if (width > 0) this.plot.setSize({ width, height: this.height });
      this.plot.setData(this.plot.data);
    });
  }

  /** @returns {import("./types.js").Brush} */
  brush() {
    const { bbox: box, ctx, scales } = this.plot;
    const far = 1e6; // canvases drop lines that reach much further
    const [across, up] = [box.width / (scales.x.max - scales.x.min), box.height / (scales.y.max - scales.y.min)];
    return {
      ctx,
      box,
      ratio: uPlot.pxRatio,
      x: (value) => clamp(box.left + (this.content.x.level(value) - scales.x.min) * across, -far, far),
      y: (value) => clamp(box.top + (scales.y.max - this.y.level(value)) * up, -far, far),
    };
  }

  draw() {
    const brush = this.brush();
    const { ctx, box, ratio } = brush;
    ctx.save();
    ctx.beginPath();
    ctx.rect(box.left, box.top, box.width, box.height);
    ctx.clip();
    [ctx.font, ctx.textAlign, ctx.textBaseline] = [font.replace("12", String(11 * ratio)), "center", "middle"];
    this.content.marks.draw(brush);
    ctx.restore();
    this.showTime(this.time);
  }

  select() {
    const { left, top, width, height } = this.plot.select;
    const planar = this.content.marks.planar;
    if (width < 3 || (planar && height < 3)) return;
    this.plot.setSelect({ width: 0, height: 0 }, false);
    const x = /** @type {Extent} */ ([left, left + width].map((at) => this.plot.posToVal(at, "x")));
    const y = /** @type {Extent} */ ([top + height, top].map((at) => this.plot.posToVal(at, "y")));
    this.ask({ x, y: planar ? y : undefined });
  }

  /** @param {NonNullable<Zoom>} zoom is dropped if it is lost in rounding */
  ask(zoom) {
    const resolves = (/** @type {Extent} */ [low, high]) => high - low > 1e-9 * Math.max(high, -low, 1e-3);
    const [low, high] = this.content.whole;
    if (zoom.x[1] - zoom.x[0] >= 0.999 * (high - low) && !zoom.y) this.listener.zoom(null);
    else if (resolves(zoom.x) && (!zoom.y || resolves(zoom.y))) this.listener.zoom(zoom);
  }

  /** @returns {Extent} the values under the pointer */
  pointer() {
    const { left, top } = this.plot.cursor;
    return [this.content.x.value(this.plot.posToVal(left, "x")), this.y.value(this.plot.posToVal(top, "y"))];
  }

  follow() {
    this.listener.point(this.plot.cursor.left >= 0 ? this.pointer()[0] : null);
  }

  /** @param {KeyboardEvent} event arrows move the pointer, + and - zoom about it, 0 shows all, and Enter picks its time */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { clientWidth: width, clientHeight: height } = this.plot.over;
    const { left, top } = this.plot.cursor.left >= 0 ? this.plot.cursor : { left: width / 2, top: height / 2 };
    const stride = event.shiftKey ? 1 : 10;
    /** @type {(right: number, down: number) => void} */
    const move = (right, down) => this.plot.setCursor({ left: clamp(left + right, 0, width), top: clamp(top + down, 0, height) });
    /** @type {(factor: number) => void} */
    const scale = (factor) => {
      const { x, y } = this.extents();
      /** @type {(extent: Extent, centre: number) => Extent} */
      const about = ([low, high], centre) => [centre + (low - centre) * factor, centre + (high - centre) * factor];
      this.ask({ x: about(x, this.plot.posToVal(left, "x")), y: this.content.marks.planar ? about(y, this.plot.posToVal(top, "y")) : undefined });
    };
    const action = {
      ArrowLeft: () => move(-stride, 0),
      ArrowRight: () => move(stride, 0),
      ArrowUp: () => move(0, -stride),
      ArrowDown: () => move(0, stride),
      Escape: () => this.plot.setCursor({ left: -10, top: -10 }),
      Enter: () => this.plot.cursor.left >= 0 && this.listener.pick(this.pointer()[0]),
      "+": () => scale(0.5),
      "=": () => scale(0.5),
      "-": () => scale(2),
      0: () => this.listener.zoom(null),
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  /** @param {number | null} time */
  showTime(time) {
    this.time = time;
    const left = time === null ? NaN : this.plot.valToPos(this.content.x.level(time), "x");
    this.cursor.hidden = !(left >= -0.5 && left <= this.plot.bbox.width / uPlot.pxRatio + 0.5);
    this.cursor.style.left = `${left}px`;
    this.showValues(this.plot.cursor.left >= 0 ? this.pointer()[0] : null);
  }

  /** @param {number | null} pointed where to read; with none, it is at the time cursor, or else the legend shows */
  showValues(pointed) {
    const { marks, data, x: axis } = this.content;
    const [brush, own] = [this.brush(), this.plot.cursor.left >= 0];
    const x = pointed ?? this.time;
    const reading = x === null ? { entries: [] } : marks.read(x, own ? this.pointer()[1] : NaN, brush);
    const at = reading.x ?? x ?? NaN;
    const place = own && !Number.isNaN(at) ? [{ label: data.x.label, value: axis.names?.[Math.round(at)] ?? format(at, 5) }] : [];
    this.values.replaceChildren(...[...place, ...reading.entries].map(legendEntry));
    this.values.hidden = x === null || (!own && Boolean(marks.rows));
    const { box, ratio } = brush;
    const dots = (reading.dots ?? []).flatMap(({ x, y, colour }) => {
      const [left, top] = [brush.x(x) - box.left, brush.y(y) - box.top];
      if (!(left >= -1 && left <= box.width + 1 && top >= 0 && top <= box.height)) return [];
      const dot = make("div", { className: "dot" });
      Object.assign(dot.style, { left: `${left / ratio}px`, top: `${top / ratio}px`, background: colour });
      return [dot];
    });
    this.dots.replaceChildren(...dots);
  }
}

/**
 * The room that a reading of the curves needs, or else the legend goes under a long title.
 * @param {import("./types.js").PanelData} data
 */
const readingWidth = ({ series, x }) => (series && x.shared ? `${series.reduce((sum, { name }) => sum + 0.8 * name.length + 9, 0)}ch` : "auto");

/** @param {Content} content */
const yAxis = ({ data, marks }) => new Axis({ ...data.y, names: marks.rows ?? data.y.names }, marks.ys(-Number.MAX_VALUE, Infinity));

/** @param {import("./types.js").PanelData} data */
const describe = ({ title, x, y }) => `${title ?? "Plot"}: ${y.label || "states"} against ${x.label}. Arrows read values; plus, minus and 0 zoom.`;

/** @param {import("./types.js").Entry} entry */
function legendEntry({ label, colour, value }) {
  const swatch = make("i", { hidden: !colour });
  swatch.style.background = colour ?? "";
  return make("span", {}, swatch, label, value === undefined ? "" : make("output", { ariaLive: "off" }, value));
}
