// The page's only way to the checker, whichever back end runs it.

import { send } from "./backend.js";

/**
 * @typedef {{line: number, column: number, endLine: number, endColumn: number}} Place
 * @typedef {{message: string, edits: (Place & {text: string})[]}} Fix
 * @typedef {Place & {severity: string, code: string, pass: string, message: string, label?: string,
 *   help?: string, notes: (Place & {message: string})[], fixes: Fix[]}} Diagnostic
 * @typedef {{text?: string, svg?: string}} View
 * @typedef {View & {accepted: boolean, diagnostics: Diagnostic[], processes: string[],
 *   levels: string[], passes: {name: string, verdict: string}[], truncated?: boolean, runnable: boolean}} Checked
 * @typedef {{text: string, line: number, column: number}} Cursor
 * @typedef {Place & {text: string, padded: boolean}} Hint
 * @typedef {{prose: string, code: string, block: boolean}} Paragraph
 * @typedef {{channel: string, word: string}} Click
 * @typedef {{name: string, label: string, words: string[], data?: string}} Channel
 * @typedef {{svg: string, headings?: {x: number, text: string, detail: string}[], focus?: {x: number, y: number}}} Drawing
 * @typedef {Drawing & {behaviour: string, inputs: Record<string, string[]>, steps: number}} WitnessRun
 * @typedef {{headline: string, exec: string, observer: string, rows: string[][], runs: WitnessRun[]}} Witness
 * @typedef {{text: string, witness?: Witness, findings: {exhaustive: boolean, onlyCautious?: boolean, inside?: object[]}}} Found
 * @typedef {{inputs: Record<string, string[]>, steps: number}} Script
 * @typedef {{rows: string[][], runs: Script[]}} Refutation
 * @typedef {{depth: number, ranges: string[]}} Advice
 * @typedef {{text: string, svg?: string, witness?: Refutation, advice?: Advice,
 *   figures: {observer?: string, allowed?: boolean, minEntropyBits?: number}}} Revealed
 * @typedef {"proved" | "refuted" | "undecided"} Result
 * @typedef {{text: string, result: Result, observer: string, explanation: string, witness?: Refutation}} VerdictLine
 * @typedef {{label: string, detail: string, text: string, branches: string[], braces: boolean}} Suggestion
 */

/** The checker has read the request, and says what is wrong with it. */
export class Refusal extends Error {}

/**
 * @param {string} name
 * @param {object} request
 */
async function call(name, request) {
  const { status, body } = await send(name, JSON.stringify(request));
  if (status === 413) throw new Error("The program is past the playground's limits, such as 256 KB of text; use the command line.");
  const reply = JSON.parse(body);
  if (status !== 200) throw new Refusal(reply.error);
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

/** @type {(request: Cursor) => Promise<Place & {suggestions: Suggestion[]}>} */
export const complete = (request) => call("complete", request);

/**
 * @type {(request: {text: string, inputs: string, observer: string, steps: number, seed: number,
 *   random: boolean, exec: string, clicks: Click[]}) => Promise<Drawing & {text: string, status: string, steps: number, channels: Channel[]}>}
 */
export const run = (request) => call("run", request);

/** @type {(request: {text: string, observer: string, line?: number, column?: number}) => Promise<Found>} */
export const leaks = (request) => call("leaks", request);

/** @type {(request: {text: string, observer: string, allow: string, inputs: string, noise: string, depth: number}) => Promise<Revealed>} */
export const reveals = (request) => call("reveals", request);

/** @type {(request: {text: string, depth: number}) => Promise<{verdict: {result: Result}, extent: string, lines: VerdictLine[]}>} */
export const verify = (request) => call("verify", request);

/** @type {(request: {text: string}) => Promise<{text: string}>} */
export const certify = (request) => call("certify", request);

/** @type {(request: {text: string, solution: string}) => Promise<{shortfall: string}>} */
export const compare = (request) => call("compare", request);

/** @type {(request: {text: string}) => Promise<{text?: string}>} */
export const format = (request) => call("format", request);
