// The view of what the program's releases give away.

import * as checker from "./checker.js";
import { picture } from "./picture.js";
import { byId, element } from "./render.js";

/** The controls of this view, which belong to one program. */
export const controls = ["learner", "allow", "narrowed", "noise"];

/** @type {(text: string) => Promise<HTMLElement[]>} */
export async function revealsView(text) {
  const [observer, allow, inputs, noise] = controls.map((id) => byId(id).value);
  const found = await checker.reveals({ text, observer, allow, inputs, noise });
  const [lead, ...rest] = found.text.trim().split("\n\n");
  const refused = found.figures.allowed === false;
  const drawing = found.svg ? [picture({ svg: found.svg }, "Which secrets give which view")] : [];
  // The lines of a table must not wrap. A list is indented too, but has no gaps between columns.
  const details = rest.map((part) => (/^ /m.test(part) ? element("pre", /\S {2}/.test(part) ? "rows" : "", part) : element("p", "", part)));
  return [element("p", refused ? "failure" : "", lead.replaceAll(/--range (?=\S+=)/g, "")), ...(refused ? [...details, ...drawing] : [...drawing, ...details])];
}
