// The view of what the program's releases give away.

import * as checker from "./checker.js";
import { refutation } from "./leak.js";
import { picture } from "./picture.js";
import { button, byId, element } from "./render.js";

/** The controls of this view, which belong to one program. */
export const controls = ["learner", "allow", "narrowed", "noise", "depth"];

/** @param {string} part a paragraph of the report */
function detail(part) {
  // A table and a list are both indented, but only a table has gaps between columns.
  if (!/^ /m.test(part)) return element("p", "", part);
  if (/\S {2}/.test(part)) return element("pre", "rows", part);
  const [lead, ...items] = part.split(/\n +/);
  return element("div", "", lead, element("ul", "", ...items.map((item) => element("li", "", item))));
}

/** @param {string} svg */
function whole(svg) {
  const figure = picture({ svg }, "Which secrets give which view");
  // The legend is at its foot.
  figure.style.minHeight = `${Number(svg.match(/height="(\d+)"/)?.[1]) + 44}px`;
  return figure;
}

/** @param {import("./checker.js").Advice} advice */
function follow({ depth, ranges }) {
  if (depth > 0) byId("depth").value = String(depth);
  const channels = ranges.map((range) => range.split("=")[0]);
  const kept = byId("narrowed").value.split("\n").filter((line) => line.trim() && !(line.includes("..") && channels.includes(line.split("=")[0].trim())));
  byId("narrowed").value = [...kept, ...ranges].join("\n");
}

/** @param {string} text */
function ask(text) {
  const [observer, allow, inputs, noise, depth] = controls.map((id) => byId(id).value);
  return checker.reveals({ text, observer, allow, inputs, noise, depth: Math.max(Math.floor(Number(depth)), 0) });
}

/** @type {(text: string, refresh: () => void, replay: import("./leak.js").Replay) => Promise<HTMLElement[]>} */
export async function revealsView(text, refresh, replay) {
  const found = await ask(text);
  const { advice, witness, figures } = found;
  const [lead, ...rest] = found.text.trim().split("\n\n");
  const drawing = found.svg ? [whole(found.svg)] : [];
  if (witness) {
    const remarks = rest.filter((part) => !part.startsWith(" ")).map(detail);
    return [element("p", "failure", lead), ...refutation(witness, figures.observer ?? "", replay), ...remarks, ...drawing];
  }
  const narrow = () => {
    if (advice) follow(advice);
    refresh();
  };
  const offer = advice && figures.allowed === undefined ? [element("div", "", button("fix", "Narrow the inputs so, and count them all", narrow))] : [];
  return [element("p", "", lead), ...drawing, ...rest.map(detail), ...offer];
}
