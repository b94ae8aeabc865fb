// A slider and a box for each param. They act as --set does, and leave the model's text alone.
import { byId, make } from "./dom.js";
import { format } from "./numbers.js";

/** @typedef {import("./server.js").Param} Param */
/** @typedef {import("./server.js").Setting} Setting */

export class Sliders {
  /** @type {Map<string, Setting>} */
  moved = new Map();
  /** @type {{element: HTMLElement, show: (param: Param) => void}[]} */
  rows = [];
  shape = "";

  /** @param {() => void} onMove */
  constructor(onMove) {
    this.onMove = onMove;
    byId("restore").onclick = () => {
      this.moved.clear();
      onMove();
    };
  }

  /** @param {Param[]} params */
  show(params) {
    for (const { name, own } of this.moved.values()) {
      if (!params.some((param) => param.name === name && param.own === own)) this.moved.delete(name);
    }
    const shape = JSON.stringify(params.map(({ name, own, usual }) => [name, own, usual]));
    if (shape !== this.shape) {
      this.rows = params.map((param) => this.row(param));
      byId("sliders").replaceChildren(...this.rows.map((row) => row.element));
    }
    this.shape = shape;
    this.rows.forEach((row, i) => row.show(params[i]));
    byId("params").hidden = params.length === 0;
    byId("restore").hidden = this.moved.size === 0;
  }

  /** @param {Param} param */
  row({ name, own, usual }) {
    const isTruth = own === "true" || own === "false";
    const { min, max, step } = isTruth ? { min: 0, max: 1, step: 1 } : rangeFor(own, usual ?? 1);
    const slider = make("input", { type: "range", min: String(min), max: String(max), step: String(step), ariaLabel: name, name });
    const box = make("input", { type: "text", ariaLabel: `${name}, as a number or an expression`, spellcheck: false });
    const element = make("div", { className: "param" }, make("span", { title: `${name}: ${own}` }, name), slider, box);
    let typing = false;
    /** @param {string} text */
    const set = (text) => {
      if (text === "" || text === own) this.moved.delete(name);
      else this.moved.set(name, { name, text, own });
      typing = false;
      this.onMove();
    };
    slider.oninput = () => set((box.value = isTruth ? String(slider.value === "1") : slider.value));
    box.oninput = () => (typing = true);
    box.onblur = () => (typing = false);
    box.onchange = () => set(box.value.trim());
    /** @param {Param} param */
    const show = ({ value }) => {
      const text = this.moved.get(name)?.text;
      const number = Number.isFinite(Number(text)) ? Number(text) : value;
      element.classList.toggle("moved", text !== undefined);
      if (!typing) box.value = text ?? (isTruth || value === null ? own : format(value));
      if (number === null) return;
      [slider.min, slider.max] = [String(Math.min(Number(slider.min), Math.floor(number / step) * step)), String(Math.max(Number(slider.max), number))];
      slider.value = String(number);
    };
    return { element, show };
  }
}

/**
 * A slider goes from 0 to about twice its value. One written as a whole number may be a count, so it stays whole.
 * @type {(own: string, value: number) => {min: number, max: number, step: number}}
 */
function rangeFor(own, value) {
  const [size, whole] = [Math.abs(value), Number.isInteger(value) && !/[./]|\de-/.test(own)];
  const least = Math.max(size > 0 && size < 1 ? Math.min(2 * size, 1) : 2 * size, whole ? 5 : 0) || 1;
  const exponent = Math.floor(Math.log10(least));
  const reach = Number(`${[1, 2, 3, 5].find((m) => Number(`${m}e${exponent}`) >= least) ?? 10}e${exponent}`);
  const step = Math.max(Number(`1e${Math.round(Math.log10(reach)) - 2}`), whole ? 1 : 0);
  return { min: value < 0 ? -reach : 0, max: reach, step };
}
