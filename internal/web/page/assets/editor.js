// The model's text: a plain text area, over a coloured copy that has the line numbers and the faults.
import { byId, make } from "./dom.js";
import { highlight } from "./highlight.js";

/** @typedef {import("./server.js").Fault} Fault */

export class Editor {
  area = /** @type {HTMLTextAreaElement} */ (byId("text"));
  copy = byId("copy");
  /** @type {string[]} */
  lines = [];

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.area.oninput = () => {
      this.mirror();
      onEdit();
    };
    this.area.onkeydown = (event) => this.keepIndent(event);
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    const { selectionStart, selectionEnd } = this.area;
    this.area.value = text;
    this.area.setSelectionRange(selectionStart, selectionEnd);
    this.mirror();
  }

  /** Replaces only the lines that have changed. */
  mirror() {
    const [old, lines] = [this.lines, this.text.split("\n")];
    const shorter = Math.min(old.length, lines.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === lines[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === lines.at(-1 - tail)) tail++;
    [...this.copy.children].slice(head, old.length - tail).forEach((line) => line.remove());
    const fresh = new DocumentFragment();
    lines.slice(head, lines.length - tail).forEach((line) => fresh.append(highlight(line)));
    this.copy.insertBefore(fresh, this.copy.children[head] ?? null);
    this.lines = lines;
    this.area.scrollTo(0, 0); // it may have scrolled before the copy made room
  }

  /** @param {KeyboardEvent} event */
  keepIndent(event) {
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
    const before = this.text.slice(0, this.area.selectionStart);
    const line = before.slice(before.lastIndexOf("\n") + 1);
    const indent = line.slice(0, line.length - line.trimStart().length) + (/:( \|)?$/.test(line) ? "  " : "");
    if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault(); // no other way keeps undo
  }

  /** @param {Fault[]} faults */
  showFaults(faults) {
    for (const line of this.copy.querySelectorAll(".faulty")) {
      line.classList.remove("faulty");
      line.querySelector(".why")?.remove();
    }
    for (const fault of faults) {
      const line = this.copy.children[Math.min(fault.line, this.lines.length) - 1];
      if (!line || line.classList.contains("faulty")) continue;
      line.classList.add("faulty");
      line.append(make("span", { className: "why" }, fault.message));
    }
    this.area.ariaInvalid = String(faults.length > 0);
    byId("faults").replaceChildren(...faults.map((fault) => this.listed(fault)));
  }

  /** @param {Fault} fault */
  listed({ line, column, message }) {
    if (!line) return make("li", {}, message);
    const place = make("button", { onclick: () => this.goTo(line, column) }, column ? `line ${line}:${column}` : `line ${line}`);
    return make("li", {}, place, message);
  }

  /** @type {(line: number, column: number) => void} */
  goTo(line, column) {
    const start = this.lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = start + [...(this.lines[line - 1] ?? "")].slice(0, Math.max(column - 1, 0)).join("").length;
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset, offset);
    this.copy.children[line - 1]?.scrollIntoView({ block: "center" });
  }
}
