// The parts of the manual that the page shows: the tutorial, as its tour, and the diagnostic codes.

import { listing } from "./language.js";
import { element, manualAddress } from "./render.js";

/** @type {Record<string, Promise<string>>} */
const fetched = {};

/** @param {string} name */
const page = (name) => (fetched[name] ??= fetch(name).then((response) => response.text()));

/**
 * Paragraphs and fenced listings, in order.
 * @param {string} text
 */
const blocksOf = (text) =>
  [...text.matchAll(/^```(\w*)\n([^]*?)^```|^(?!```)(?:.+\n)+/gm)].map(([all, kind, body]) => ({ kind: kind ?? "prose", body: body ?? all }));

/**
 * A paragraph of Markdown, with its code, emphasis, and links to the manual.
 * @param {string} text
 */
export function paragraph(text) {
  return element("p", "", ...inline(text));
}

/** @type {(text: string) => (Node | string)[]} */
function inline(text) {
  return text.split(/(`[^`]+`|\[[^\]]+\]\([^)]+\)|\*\*[^*]+\*\*|\*[^*]+\*)/).flatMap((part, index) => {
    if (index % 2 === 0) return [part];
    if (part.startsWith("**")) return [element("strong", "", part.slice(2, -2))];
    if (part[0] !== "[") return [element(part[0] === "`" ? "code" : "em", "", part.slice(1, -1))];
    const [words, target] = part.slice(1, -1).split("](");
    const href = manualAddress(target);
    return href ? [Object.assign(element("a", "", ...inline(words)), { href, target: "_blank" })] : inline(words);
  });
}

/**
 * One side of a diff: `sign` is that of the lines to leave out.
 * @type {(diff: string, sign: string) => string}
 */
const without = (diff, sign) => diff.replace(/^(.)(.*\n)/gm, (_, first, rest) => (first === sign ? "" : rest));

/** @typedef {{name: string, title: string, prose: string[], program: string, solution: string, allow: string}} Lesson */

/**
 * Each section of the tutorial. Its program is its listing, or an example.
 * @param {Promise<Map<string, string>>} examples
 * @returns {Promise<Lesson[]>}
 */
export async function lessons(examples) {
  const [tutorial, texts] = await Promise.all([page("tutorial.md"), examples]);
  return tutorial.split(/^## /m).slice(1).map((section) => {
    const [title] = section.split("\n");
    const blocks = blocksOf(section.slice(title.length));
    const [own, change] = ["sint", "diff"].map((wanted) => blocks.find(({ kind }) => kind === wanted)?.body);
    const file = section.match(/[\w-]+\.sint/)?.[0] ?? "";
    const diff = change?.replace(/^.*\n/, "");
    const program = own?.replace(/^.*\n/, "") ?? texts.get(file) ?? "";
    const prose = blocks.filter(({ kind }) => kind === "prose").map(({ body }) => body);
    const solution = diff ? program.replace(without(diff, "+"), () => without(diff, "-")) : "";
    return { name: `tour/${file}`, title, prose, program, solution, allow: section.match(/--allow '([^']+)'/)?.[1] ?? "" };
  });
}

/**
 * The rule behind a code, with a wrong program and its repair.
 * @param {string} code
 */
export async function explanation(code) {
  const section = (await page("codes.md")).split(`\n### ${code}\n`)[1].split(/^##/m)[0];
  return blocksOf(section).flatMap(({ kind, body }) => {
    if (kind === "prose") return [paragraph(body)];
    const node = listing(body);
    for (const row of node.children) row.className = { "-": "removed", "+": "added" }[row.textContent?.[0] ?? ""] ?? "";
    return [element("p", "hint", "The − lines break the rule, and the + lines are their repair."), node];
  });
}
