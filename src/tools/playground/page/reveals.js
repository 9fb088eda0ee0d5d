// The view of what the program's releases give away.

import * as checker from "./checker.js";
import { picture } from "./picture.js";
import { byId, element } from "./render.js";

/** The controls of this view, which belong to one program. */
export const controls = ["learner", "allow", "narrowed", "noise"];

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

/** @type {(text: string) => Promise<HTMLElement[]>} */
export async function revealsView(text) {
  const [observer, allow, inputs, noise] = controls.map((id) => byId(id).value);
  const found = await checker.reveals({ text, observer, allow, inputs, noise });
  const [lead, ...rest] = found.text.trim().split("\n\n");
  const refused = found.figures.allowed === false;
  const drawing = found.svg ? [whole(found.svg)] : [];
  const details = rest.map(detail);
  return [element("p", refused ? "failure" : "", lead.replaceAll(/--range (?=\S+=)/g, "")), ...(refused ? [...details, ...drawing] : [...drawing, ...details])];
}
