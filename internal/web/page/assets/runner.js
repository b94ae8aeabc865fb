// Keeps one run going: a newer one cancels the older, and a long one shows its progress.
import { byId } from "./dom.js";
import { run } from "./server.js";

const headStart = 200; // ms for which a run is left to finish, or a dragged slider would never show one
const quiet = 300; // ms for which a run shows no progress

export class Runner {
  /** @type {AbortController | null} */
  current = null;
  began = 0;
  waiting = 0; // the timer of a run that is held back
  bar = /** @type {HTMLProgressElement} */ (byId("bar"));

  /**
   * @param {() => import("./server.js").Job} job gives the newest
   * @param {(message: import("./server.js").Message) => void} onMessage
   */
  constructor(job, onMessage) {
    this.job = job;
    this.onMessage = onMessage;
    byId("stop").onclick = () => {
      this.stop();
      onMessage({ error: "the run was stopped" });
    };
  }

  request() {
    const wait = this.began + headStart - performance.now();
    if (!this.current || wait <= 0) this.start();
    else this.waiting ||= setTimeout(() => this.start(), wait);
  }

  async start() {
    this.stop();
    const own = (this.current = new AbortController());
    this.began = performance.now();
    this.showProgress({ part: 0, text: "running" });
    document.body.classList.add("running");
    setTimeout(() => this.current === own && (byId("progress").hidden = false), quiet);
    try {
      await run(this.job(), (message) => (message.progress ? this.showProgress(message.progress) : this.onMessage(message)), own.signal);
    } catch (error) {
      if (!own.signal.aborted) this.onMessage({ error: /** @type {Error} */ (error).message });
    }
    if (this.current !== own) return;
    this.current = null;
    if (this.waiting) this.start();
    else this.stop();
  }

  stop() {
    clearTimeout(this.waiting);
    this.current?.abort();
    [this.current, this.waiting, byId("progress").hidden] = [null, 0, true];
    document.body.classList.remove("running");
  }

  /** @param {{part: number, text: string}} progress */
  showProgress({ part, text }) {
    if (part > 0) this.bar.value = part;
    else this.bar.removeAttribute("value");
    byId("reached").textContent = text;
  }
}
