// A model's text as numbered lines, with its comments, keys and numbers told apart.
import { make } from "./dom.js";

const token = /(?<comment>(?<=^|\s)#.*)|(?<key>(?<![\p{L}\d_.'])[\p{L}_][\p{L}\d_.']*(?=:(?:\s|$)))|(?<number>(?<![\p{L}\d_.])\d+\.?\d*(?:e[-+]?\d+)?)/gu;

/** @param {string} text one line */
export function highlight(text) {
  const line = make("div", { className: "line" });
  let done = 0;
  for (const match of text.length < 1000 ? text.matchAll(token) : []) {
    const className = Object.keys(match.groups ?? {}).find((kind) => match.groups?.[kind]);
    line.append(text.slice(done, match.index), make("span", { className }, match[0]));
    done = match.index + match[0].length;
  }
  line.append(text.slice(done));
  return line;
}
