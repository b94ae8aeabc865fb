// What the report page and the workbench both show: the diagram, the time cursor, the plots and the tables.
import { Clock } from "./clock.js";
import { Diagram } from "./diagram.js";
import { byId, make } from "./dom.js";
import { Figure } from "./figure.js";

export class Results {
  /** @type {import("./types.js").Timeline | undefined} */
  timeline;
  matched = true; // the diagram is the one that the timeline is for
  diagram = new Diagram(byId("diagram"));
  clock = new Clock(byId("clock"), () => this.showTime());
  figure = new Figure(byId("figure"), (time) => this.clock.moveTo(time));

  /** @param {import("./types.js").View} view */
  show({ headline, error, warnings = [], caption = "", panels = [], tables = [], timeline }) {
    byId("headline").textContent = headline;
    byId("caption").textContent = caption;
    byId("failure").textContent = error ?? "";
    byId("warnings").replaceChildren(...warnings.map((warning) => make("p", { className: "notice" }, `Warning: ${warning}`)));
    byId("tables").replaceChildren(...tables.map(tableOf));
    this.timeline = timeline?.tracks.length || panels.some((panel) => panel.x.shared) ? timeline : undefined;
    this.figure.show(panels);
    this.clock.show(this.timeline);
  }

  clear() {
    this.show({ name: "", description: "", headline: "" });
    this.showDiagram({ note: "Drawing the diagram…" });
  }

  /** @param {import("./types.js").DiagramData} data */
  showDiagram(data) {
    this.diagram.show(data);
    this.matched = true;
    this.showTime();
  }

  showTime() {
    const { time, from } = this.clock;
    if (this.matched) this.diagram.light(this.timeline, time);
    this.figure.showTime(this.timeline && !this.timeline.note && time > from ? time : null);
  }
}

/** @param {import("./types.js").Table} table */
function tableOf({ caption, rows: [heading, ...rows], left }) {
  /** @type {(cells: string[], scope: string) => HTMLElement} */
  const row = (cells, scope) =>
    make("tr", {}, ...cells.map((text, i) => make(scope === "col" || i <= left ? "th" : "td", { scope, className: i <= left ? "words" : "" }, text)));
  const table = make("table", {}, make("thead", {}, row(heading, "col")), make("tbody", {}, ...rows.map((cells) => row(cells, "row"))));
  if (caption) table.prepend(make("caption", {}, caption));
  return make("div", { className: "table" }, table);
}
