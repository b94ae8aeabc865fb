// The workbench: it joins the editor, the sliders and the file to the runs and their results.
import { byId, download, pageData } from "./dom.js";
import { Draft, FileDraft } from "./draft.js";
import { Editor } from "./editor.js";
import { makeGallery } from "./gallery.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { run } from "./server.js";
import { Sliders } from "./sliders.js";

const typingPause = 250; // ms
const watchGap = 400;

/** @typedef {{file: string, example: string, examples: {name: string, description: string, text: string}[]}} Start */

class Workbench {
  typing = 0; // the timer of the run after an edit
  unreachable = ""; // why the file cannot be read
  refusal = ""; // why the last save or download failed
  results = new Results();
  editor = new Editor(() => this.edit());
  runner = new Runner(() => this.job(), (message) => this.receive(message));
  sliders = new Sliders(() => this.runner.request());

  /** @param {Start} start */
  constructor({ file, example, examples }) {
    this.file = file ? new FileDraft(file) : null;
    const choices = examples.map(({ name, description, text }) => ({ draft: new Draft(`${name}.yaml`, name, text), description }));
    if (this.file) choices.unshift({ draft: this.file, description: "Your model" });
    this.draft = this.file ?? (choices.find(({ draft }) => draft.example === (example || "tea")) ?? choices[0]).draft;
    const openGallery = (byId("examples").onclick = makeGallery(choices, (draft) => this.open(draft)));
    this.results.clear();
    this.bind();
    addEventListener("beforeunload", (event) => choices.some(({ draft }) => draft.edited) && event.preventDefault());
    if (this.file) this.watch(this.file).then(() => this.open(this.draft));
    else this.open(this.draft);
    if (!file && !example) openGallery();
  }

  bind() {
    byId("run").onclick = () => this.runner.start();
    byId("save").onclick = () => this.attempt("save", () => this.draft.save());
    byId("csv").onclick = () => this.attempt("csv", () => this.fetchOutput("csv"));
    byId("png").onclick = () => this.attempt("png", () => this.fetchOutput("png"));
    byId("warned").onclick = () => byId("warnings").scrollIntoView({ block: "center" });
    byId("mine").onclick = () => download(this.draft.name, this.draft.text);
    byId("theirs").onclick = () => {
      this.file?.takeRival();
      this.open(this.draft);
    };
    addEventListener("keydown", (event) => {
      const button = (event.ctrlKey || event.metaKey) && { s: "save", Enter: "run" }[event.key];
      if (!button) return;
      event.preventDefault();
      byId(button).click();
    });
  }

  /** @param {Draft} draft */
  open(draft) {
    if (draft !== this.draft) {
      this.results.clear();
      this.sliders.moved = new Map();
      this.sliders.show([]);
      byId("editor").scrollTop = byId("output").scrollTop = 0;
    }
    [this.draft, this.editor.text, this.sliders.moved, this.refusal] = [draft, draft.text, draft.moved, ""];
    this.showState();
    this.runner.start();
  }

  edit() {
    [this.draft.text, this.refusal] = [this.editor.text, ""];
    this.showState();
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.runner.start(), typingPause);
  }

  job() {
    return { example: this.draft.example, text: this.draft.text, set: [...this.draft.moved.values()] };
  }

  /** @param {import("./server.js").Message} message */
  receive({ uses, params, faults, view, diagram, error }) {
    if (uses) this.editor.showFaults(faults ?? []);
    if (uses && this.draft instanceof FileDraft) this.draft.uses = uses;
    if (params) this.sliders.show(params);
    if (view) {
      byId("description").textContent = view.description;
      const warnings = view.warnings?.length ?? 0;
      Object.assign(byId("warned"), { hidden: !warnings, textContent: warnings === 1 ? "1 warning" : `${warnings} warnings` });
      this.results.matched = false;
      this.results.show(view);
    }
    if (diagram) this.results.showDiagram(diagram);
    if ((faults || error) && !this.results.diagram.svg) this.results.showDiagram({ note: "There is no diagram yet." });
    if (view || faults || error) {
      byId("stale").textContent = view ? "" : (error ?? "the model has errors");
      byId("results").classList.toggle("stale", !view);
    }
  }

  /** @param {FileDraft} file */
  async watch(file) {
    try {
      const changed = await file.refresh();
      if (file === this.draft && file.text !== this.editor.text) this.editor.text = file.text;
      if (file === this.draft && changed) this.runner.start();
      this.unreachable = "";
    } catch (error) {
      this.unreachable = /** @type {Error} */ (error).message;
    }
    this.showState();
    setTimeout(() => this.watch(file), watchGap);
  }

  /** @type {(id: string, work: () => Promise<void>) => Promise<void>} */
  async attempt(id, work) {
    if (byId(id).ariaBusy) return;
    [byId(id).ariaBusy, this.refusal] = ["true", ""];
    await work().catch((error) => (this.refusal = error.message));
    byId(id).ariaBusy = null;
    this.showState();
  }

  /** @param {"csv" | "png"} want */
  async fetchOutput(want) {
    const name = `${this.draft.name.replace(/\.[^.]*$/, "")}.${want}`;
    let [failure, given] = ["", false];
    await run({ ...this.job(), want }, ({ file, faults, error }) => {
      if (file) download(name, Uint8Array.from(atob(file), (char) => char.charCodeAt(0)));
      [failure, given] = [error ?? (faults ? "the model has errors" : failure), given || Boolean(file)];
    });
    if (failure) throw new Error(`${name} ${given ? "holds only the results so far" : "cannot be made"}: ${failure}`);
  }

  showState() {
    const { draft } = this;
    const file = draft === this.file ? this.file : null;
    /** @type {(id: string, text: string) => void} */
    const say = (id, text) => {
      if (byId(id).textContent !== text) byId(id).textContent = text; // or a screen reader would repeat it
    };
    document.title = `${draft.edited ? "• " : ""}${draft.name} – simpack`;
    say("name", draft.name);
    say("state", draft.edited ? "edited" : file?.missing ? "not on the disk" : file ? "saved" : "example");
    say("save", file ? "Save" : "Save a copy");
    say("trouble", this.refusal || (file ? this.unreachable : ""));
    byId("conflict").hidden = !file?.rival;
  }
}

new Workbench(pageData());
