// The requests that the workbench makes.

/** @typedef {{name: string, text: string, own: string}} Setting */
/** @typedef {{example: string, text: string, set: Setting[], want?: "csv" | "png"}} Job */
/** @typedef {{name: string, own: string, usual: number | null, value: number | null}} Param */
/** @typedef {{line: number, column: number, message: string}} Fault */
/** @typedef {Record<string, string>} Stamps of files, by path */
/**
 * @typedef {object} Message
 * @property {Param[]} [params]
 * @property {Stamps} [uses] it comes once, when the model has been compiled
 * @property {Fault[]} [faults]
 * @property {{part: number, text: string}} [progress]
 * @property {import("./types.js").View} [view]
 * @property {import("./types.js").DiagramData} [diagram]
 * @property {string} [file] in base 64
 * @property {string} [error]
 */
/** @typedef {{text?: string, version: string, stamps?: Stamps}} Revision */

/** @type {(method: string, path: string, body?: object, signal?: AbortSignal) => Promise<Response>} */
async function ask(method, path, body, signal) {
  const options = { method, signal, body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(path, options).catch(() => {
    throw new Error("simpack serve does not answer; it may have been stopped");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/** @type {(job: Job, onMessage: (message: Message) => void, signal?: AbortSignal) => Promise<void>} */
export async function run(job, onMessage, signal) {
  const { body } = await ask("POST", "run", job, signal);
  const reader = /** @type {ReadableStream} */ (body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done && !signal?.aborted; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    lines.forEach((line) => onMessage(JSON.parse(line)));
  }
}

/** @type {(version: string, uses: string[]) => Promise<Revision>} */
export async function readFile(version, uses) {
  const query = new URLSearchParams([["version", version], ...uses.map((path) => ["uses", path])]);
  return (await ask("GET", `file?${query}`)).json();
}

/** @type {(text: string, version: string) => Promise<Revision>} */
export const saveFile = async (text, version) => (await ask("PUT", "file", { text, version })).json();
