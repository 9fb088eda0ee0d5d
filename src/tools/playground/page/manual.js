// The parts of the manual that the page shows: the tutorial, as its tour, and the diagnostic codes.

import { listing } from "./language.js";
import { element } from "./render.js";

/** @param {string} name */
const page = async (name) => (await fetch(name)).text();

/**
 * Paragraphs and fenced listings, in order.
 * @param {string} text
 */
const blocksOf = (text) =>
  [...text.matchAll(/^```(\w*)\n([^]*?)^```|^(?!```)(?:.+\n)+/gm)].map(([all, kind, body]) => ({ kind: kind ?? "prose", body: body ?? all }));

/**
 * A paragraph of Markdown, with its code and emphasis. A link is just its text.
 * @param {string} text
 */
export function paragraph(text) {
  const parts = text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1").split(/(`[^`]+`|\*\*[^*]+\*\*|\*[^*]+\*)/);
  /** @type {(part: string) => HTMLElement} */
  const marked = (part) =>
    part.startsWith("**") ? element("strong", "", part.slice(2, -2)) : element(part[0] === "`" ? "code" : "em", "", part.slice(1, -1));
  return element("p", "", ...parts.map((part, index) => (index % 2 ? marked(part) : part)));
}

/**
 * One side of a diff: `sign` is that of the lines to leave out.
 * @type {(diff: string, sign: string) => string}
 */
const without = (diff, sign) => diff.replace(/^(.)(.*\n)/gm, (_, first, rest) => (first === sign ? "" : rest));

/** @typedef {{name: string, title: string, prose: string[], program: string, solution: string}} Lesson */

/**
 * Each section of the tutorial that has a solution. Its program is its listing, or an example.
 * @param {Promise<Map<string, string>>} examples
 * @returns {Promise<Lesson[]>}
 */
export async function lessons(examples) {
  const [tutorial, texts] = await Promise.all([page("tutorial.md"), examples]);
  return tutorial.split(/^## /m).slice(1).flatMap((section) => {
    const [title] = section.split("\n");
    const blocks = blocksOf(section.slice(title.length));
    const [own, change] = ["sint", "diff"].map((wanted) => blocks.find(({ kind }) => kind === wanted)?.body);
    const [, file, diff] = change?.match(/([\w-]+\.sint) \*\)\n([^]*)/) ?? [];
    if (!diff) return [];
    const program = own?.replace(/^.*\n/, "") ?? texts.get(file) ?? "";
    const prose = blocks.filter(({ kind }) => kind === "prose").map(({ body }) => body);
    return [{ name: `tour/${file}`, title, prose, program, solution: program.replace(without(diff, "+"), () => without(diff, "-")) }];
  });
}

/** @type {Promise<string> | undefined} */
let codes;

/**
 * The rule behind a code, with a wrong program and its repair.
 * @param {string} code
 */
export async function explanation(code) {
  const section = (await (codes ??= page("codes.md"))).split(`\n### ${code}\n`)[1].split(/^##/m)[0];
  return blocksOf(section).flatMap(({ kind, body }) => {
    if (kind === "prose") return [paragraph(body)];
    const node = listing(body);
    for (const row of node.children) row.className = { "-": "removed", "+": "added" }[row.textContent?.[0] ?? ""] ?? "";
    return [element("p", "hint", "The − lines break the rule, and the + lines are their repair."), node];
  });
}
