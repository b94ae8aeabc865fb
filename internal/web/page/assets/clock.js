// The time cursor, with play.
import { make } from "./dom.js";
import { clamp, format } from "./numbers.js";

const steps = 1000;
const playSeconds = 20; // for a whole run, at the usual speed

export class Clock {
  from = 0;
  to = 0;
  time = 0;
  unit = "";
  frame = 0; // the request for the next, while it plays
  play = make("button", { id: "play", onclick: () => (this.frame ? this.pause() : this.start()) }, "Play");
  slider = make("input", { id: "time", type: "range", min: "0", max: String(steps), value: "0", ariaLabel: "Time" });
  reading = make("output", { ariaLive: "off" });
  speed = make("select", { ariaLabel: "Speed" }, ...[0.01, 0.1, 0.3, 1, 3].map((speed) => new Option(`${speed}×`, String(speed), speed === 1, speed === 1)));
  note = make("span", { className: "faint" });

  /**
   * @param {HTMLElement} element
   * @param {() => void} onMove
   */
  constructor(element, onMove) {
    this.element = element;
    this.onMove = onMove;
    this.slider.oninput = () => this.moveTo(this.from + (this.slider.valueAsNumber / steps) * (this.to - this.from));
    element.append(this.play, this.slider, this.reading, this.speed, this.note);
  }

  /** @param {import("./types.js").Timeline | undefined} timeline */
  show(timeline) {
    this.element.hidden = !timeline;
    if (!timeline) this.pause();
    [this.from, this.to, this.unit] = [timeline?.from ?? 0, timeline?.to ?? 0, timeline?.unit ?? ""];
    this.note.textContent = timeline?.note ?? "";
    this.moveTo(this.time);
  }

  /** @param {number} time */
  moveTo(time) {
    const span = this.to - this.from;
    this.time = clamp(time, this.from, this.to);
    this.slider.valueAsNumber = span > 0 ? (steps * (this.time - this.from)) / span : 0;
    const digits = clamp(4 + Math.round(Math.log10(Math.abs(this.time) / span)) || 0, 4, 15);
    this.reading.value = this.slider.ariaValueText = `t = ${format(this.time, digits)} ${this.unit}`;
    this.onMove();
  }

  start() {
    if (this.time >= this.to) this.moveTo(this.from);
    let last = performance.now();
    const advance = () => {
      const seconds = Math.min(performance.now() - last, 250) / 1000;
      last = performance.now();
      this.moveTo(this.time + ((this.to - this.from) * seconds * Number(this.speed.value)) / playSeconds);
      if (this.time < this.to) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.play.textContent = "Pause";
    advance();
  }

  pause() {
    cancelAnimationFrame(this.frame);
    [this.frame, this.play.textContent] = [0, "Play"];
  }
}
