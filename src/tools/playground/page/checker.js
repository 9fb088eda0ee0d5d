// The page's only way to the checker. A WebAssembly build would replace just this module.

/**
 * @typedef {{line: number, column: number, endLine: number, endColumn: number}} Place
 * @typedef {{message: string, edits: (Place & {text: string})[]}} Fix
 * @typedef {Place & {severity: string, code: string, pass: string, message: string, label?: string,
 *   help?: string, notes: (Place & {message: string})[], fixes: Fix[]}} Diagnostic
 * @typedef {{text?: string, svg?: string}} View
 * @typedef {View & {accepted: boolean, diagnostics: Diagnostic[], processes: string[],
 *   levels: string[], passes: {name: string, verdict: string}[], truncated?: boolean}} Checked
 * @typedef {{text: string, line: number, column: number}} Cursor
 * @typedef {Place & {text: string, padded: boolean}} Hint
 * @typedef {{prose: string, code: string, block: boolean}} Paragraph
 * @typedef {{channel: string, word: string}} Click
 * @typedef {{name: string, label: string, words: string[]}} Channel
 * @typedef {{inputs: Record<string, string[]>, steps: number}} WitnessRun
 * @typedef {{exec?: string, observer?: string, runs?: WitnessRun[]}} Witness
 * @typedef {Witness & {inside?: Witness[]}} Findings
 */

/**
 * @param {string} name
 * @param {object} request
 */
async function call(name, request) {
  const response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Error("The checker does not answer. Is 'sintegrity serve' still running?");
  });
  if (response.status === 413) {
    throw new Error("The program is past the playground's limit of 256 KB; use the command line.");
  }
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

/** @type {() => Promise<{examples: {name: string, text: string}[]}>} */
export const examples = () => call("examples", {});

/** @type {(request: {text: string, view: string, process: string}) => Promise<Checked>} */
export const check = (request) => call("check", request);

/** @type {(request: {text: string}) => Promise<{hints: Hint[]}>} */
export const hints = (request) => call("hints", request);

/** @type {(request: Cursor) => Promise<{paragraphs: Paragraph[], actions: Fix[]}>} */
export const hover = (request) => call("hover", request);

/** @type {(request: Cursor) => Promise<Place & {suggestions: {label: string, detail: string, text: string}[]}>} */
export const complete = (request) => call("complete", request);

/**
 * @type {(request: {text: string, inputs: string, observer: string, steps: number, seed: number,
 *   random: boolean, exec: string, clicks: Click[]}) => Promise<View & {channels: Channel[]}>}
 */
export const run = (request) => call("run", request);

/** @type {(request: {text: string, observer: string}) => Promise<View & {findings: Findings}>} */
export const leaks = (request) => call("leaks", request);
