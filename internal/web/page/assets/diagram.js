// The model's diagram, lit as it was at some time.
import { make } from "./dom.js";
import { format, lastAtMost } from "./numbers.js";

export class Diagram {
  svg = "";
  /** @type {{element: SVGElement, text: string}[]} the places for values, with what they say at rest */
  places = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.sheet = make("div", { className: "sheet", tabIndex: 0, role: "group", ariaLabel: "Diagram" });
    const enlarge = make("button", { className: "enlarge", ariaPressed: "false" }, "Enlarge");
    enlarge.onclick = () => (enlarge.ariaPressed = String(element.classList.toggle("enlarged")));
    element.append(this.sheet, enlarge);
  }

  /** @param {import("./types.js").DiagramData} data */
  show({ svg = "", note = "" }) {
    if (svg && svg === this.svg) return;
    this.svg = svg;
    if (svg) this.sheet.innerHTML = svg; // our own markup, in which Go has escaped the model's text
    else this.sheet.replaceChildren(make("p", { className: "faint" }, note));
    this.sheet.style.setProperty("--natural", this.sheet.querySelector("svg")?.getAttribute("width") ?? "0");
    this.places = this.find("[data-show]").map((element) => ({ element, text: element.textContent ?? "" }));
  }

  /** @param {string} selector */
  find(selector) {
    return /** @type {SVGElement[]} */ ([...this.sheet.querySelectorAll(selector)]);
  }

  /**
   * @param {import("./types.js").Timeline | undefined} timeline with none, the diagram is at rest
   * @param {number} time
   */
  light(timeline, time) {
    const valueOf = (/** @type {string | undefined} */ index) => {
      const track = timeline?.tracks[Number(index)];
      return track?.v[lastAtMost(track.t, time)];
    };
    this.sheet.classList.toggle("live", Boolean(timeline));
    for (const element of this.find("[data-lit]")) element.classList.toggle("lit", Boolean(valueOf(element.dataset.lit)));
    for (const { element, text } of this.places) {
      const value = valueOf(element.dataset.show);
      element.textContent = value === undefined ? text : format(value, 3);
      element.classList.toggle("some", Boolean(value));
    }
  }
}
