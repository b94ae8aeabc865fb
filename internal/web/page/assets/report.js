// The page that --html writes.
import { byId, make, pageData } from "./dom.js";
import { highlight } from "./highlight.js";
import { Results } from "./results.js";

/** @type {{view: import("./types.js").View, diagram: import("./types.js").DiagramData, files: {name: string, text: string}[], command: string, version: string}} */
const { view, diagram, files, command, version } = pageData();

byId("name").textContent = view.name;
byId("description").textContent = view.description;
byId("command").textContent = command;
byId("version").textContent = `Made by simpack ${version}`;
for (const [i, { name, text }] of files.entries()) {
  const code = make("div", { className: "code" });
  for (const line of text.trimEnd().split(/\r\n?|\n/)) code.append(highlight(line));
  byId("files").append(make("details", { open: i === 0 }, make("summary", {}, name), code));
}

const results = new Results();
results.show(view);
results.showDiagram(diagram);
