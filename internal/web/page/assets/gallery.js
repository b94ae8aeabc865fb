// The examples, and the user's own model, to choose from.
import { byId, make } from "./dom.js";

/** @typedef {import("./draft.js").Draft} Draft */

const formalisms = Object.entries({
  queues: /^\s*network:/m,
  machine: /^\s*fsa:/m,
  Markov: /^\s*markov:/m,
  Petri: /^\s*petri:/m,
  blocks: /^\s*blocks:/m,
  pulse: /^\s*pulse:/m,
  equations: /\bequations:/,
  events: /^events:/m,
  parts: /^parts:/m,
});

/**
 * @param {{draft: Draft, description: string}[]} choices
 * @param {(draft: Draft) => void} onChoose
 * @returns {() => void} a function that opens it
 */
export function makeGallery(choices, onChoose) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("gallery"));
  /** @param {{draft: Draft, description: string}} choice */
  const card = ({ draft, description }) => {
    const tags = formalisms.flatMap(([tag, pattern]) => (pattern.test(draft.text) ? [make("i", {}, tag)] : []));
    const onclick = () => {
      dialog.close();
      onChoose(draft);
    };
    const title = make("b", {}, draft.example || draft.name, draft.edited ? " (edited)" : "");
    return make("button", { value: draft.example, onclick }, make("span", {}, title, ...tags), make("small", {}, description));
  };
  byId("close").onclick = () => dialog.close();
  return () => {
    byId("cards").replaceChildren(...choices.map(card));
    dialog.showModal();
  };
}
