// The view of the verdict: each error with its cause, its leak, its rule and its repair.

import { explanation } from "./manual.js";
import { button, element } from "./render.js";

/** @import {Checked, Diagnostic, Place} from "./checker.js" */
/** @import {Editor} from "./editor.js" */

const notesShown = 2;
const securityPasses = ["signature", "infer", "ifc", "sync"];

/** @type {(diagnostic: Diagnostic, editor: Editor) => HTMLElement[]} */
export const repairs = ({ fixes }, editor) => fixes.map((fix) => button("fix", `Fix: ${fix.message}`, () => editor.apply(fix)));

/** @type {(diagnostic: Diagnostic, editor: Editor, showLeak: (place: Place) => void) => HTMLElement} */
function problem(diagnostic, editor, showLeak) {
  /** @type {(place: Place & {message: string}) => HTMLElement} */
  const link = (place) => button("place", `${place.line}:${place.column} ${place.message}`, () => editor.reveal(place));
  const { code, severity, pass, label, help } = diagnostic;
  const notes = diagnostic.notes.map(link);
  const later = notes.splice(notesShown);
  if (later.length > 0) notes.push(element("details", "", element("summary", "", `${later.length} more ${later.length > 1 ? "notes" : "note"}`), ...later));
  const rule = element("div", "rule");
  const explain = button("", "Explain", async () => {
    explain.ariaExpanded = String(!rule.hasChildNodes());
    rule.replaceChildren(...(rule.hasChildNodes() ? [] : await explanation(code)));
  });
  explain.ariaExpanded = "false";
  const mayLeak = severity === "error" && securityPasses.includes(pass);
  const leak = mayLeak ? [button("", "Show the leak", () => showLeak(diagnostic))] : [];
  return element(
    "div",
    `problem ${severity}`,
    link(diagnostic),
    element("p", "", label ?? ""),
    ...notes,
    element("p", "", help ? `Help: ${help}` : ""),
    element("div", "bar", ...leak, explain, ...repairs(diagnostic, editor), element("span", "hint", `${severity}: ${code}`)),
    rule,
  );
}

/** @type {(checked: Checked, editor: Editor, showLeak: (place: Place) => void) => HTMLElement[]} */
export function problems({ accepted, diagnostics, truncated }, editor, showLeak) {
  const list = diagnostics.map((diagnostic) => problem(diagnostic, editor, showLeak));
  if (truncated) list.push(element("p", "hint", "There are more, which are not shown."));
  if (!accepted) return list;
  return [
    element("p", "accepted", "Accepted: each channel keeps to its protocol, and no secret leaks unless it is declassified."),
    element("p", "hint", "This is a proof, for all inputs. Run tries the program, and Derivation shows the rules at work."),
    ...list,
  ];
}

/** @type {(checked: Checked) => HTMLElement[]} */
export function passes(checked) {
  /** @type {Record<string, string>} */
  const signs = { passed: "✓", failed: "✗", skipped: "–" };
  return checked.passes.map(({ name, verdict }) => Object.assign(element("li", verdict, `${signs[verdict]} ${name}`), { title: verdict }));
}
