// A model that is open in the workbench. The user's own follows its file, and can be saved to it.
import { download } from "./dom.js";
import { readFile, saveFile } from "./server.js";

export class Draft {
  /** @type {Map<string, import("./server.js").Setting>} */
  moved = new Map();

  /**
   * @param {string} name of its file
   * @param {string} example that it began as, or ""
   * @param {string} text
   */
  constructor(name, example, text) {
    this.name = name;
    this.example = example;
    this.text = text;
    this.kept = text;
  }

  get edited() {
    return this.text !== this.kept;
  }

  async save() {
    download(this.name, this.text);
    this.kept = this.text;
  }
}

export class FileDraft extends Draft {
  version = ""; // of the file that the edits began from
  /** @type {{text: string, version: string} | null} a newer file, which the edits would lose */
  rival = null;
  missing = false;
  /** @type {import("./server.js").Stamps} */
  uses = {};
  /** @type {Promise<unknown>} reads and saves take turns, so that a save is never taken for a change */
  turn = Promise.resolve();

  /** @param {string} name */
  constructor(name) {
    super(name, "", "");
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  inTurn(work) {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  /** @returns {Promise<boolean>} whether the model has changed, or a file that it names */
  refresh() {
    return this.inTurn(async () => {
      const [before, uses] = [this.text, this.uses];
      const { text, version, stamps = {} } = await readFile(this.version, Object.keys(uses));
      const typed = this.text !== before;
      this.missing = !version;
      this.rival = text === undefined ? null : { text, version };
      if (this.rival && (!this.edited || text === this.text)) this.takeRival();
      const others = uses === this.uses && Object.keys(uses).some((path) => uses[path] !== stamps[path]);
      if (others) this.uses = stamps;
      return others || (!typed && this.text !== before) || (typed && this.text === text);
    });
  }

  takeRival() {
    if (this.rival) [this.text, this.kept, this.version, this.rival] = [this.rival.text, this.rival.text, this.rival.version, null];
  }

  save() {
    return this.inTurn(async () => {
      const { text } = this;
      this.version = (await saveFile(text, this.version)).version;
      [this.kept, this.missing] = [text, false];
    });
  }
}
