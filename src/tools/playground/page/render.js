// Results as elements. Program text goes in as text or inside an image, never as markup.

/** @import {Checked, Diagnostic, Place} from "./checker.js" */
/** @import {Editor} from "./editor.js" */

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @type {(className: string, text: string, action: () => void) => HTMLElement} */
export function button(className, text, action) {
  const node = element("button", className, text);
  node.addEventListener("click", action);
  return node;
}

/** @type {(id: string) => HTMLInputElement} */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(diagnostic: Diagnostic, editor: Editor) => HTMLElement} */
function problem(diagnostic, editor) {
  /** @type {(place: Place & {message: string}) => HTMLElement} */
  const link = (place) => button("place", `${place.line}:${place.column} ${place.message}`, () => editor.reveal(place));
  return element(
    "div",
    `problem ${diagnostic.severity}`,
    link(diagnostic),
    element("p", "", diagnostic.label ?? ""),
    ...diagnostic.notes.map(link),
    element("p", "", diagnostic.help ? `Help: ${diagnostic.help}` : ""),
    ...diagnostic.fixes.map((fix) => button("fix", `Fix: ${fix.message}`, () => editor.apply(fix))),
    element("p", "hint", `${diagnostic.severity} in ${diagnostic.pass}: ${diagnostic.code}`),
  );
}

/** @type {(checked: Checked, editor: Editor) => HTMLElement[]} */
export function problems(checked, editor) {
  const list = checked.diagnostics.map((diagnostic) => problem(diagnostic, editor));
  if (checked.truncated) list.push(element("p", "hint", "There are more, which are not shown."));
  return checked.accepted ? [element("p", "accepted", "Accepted: every pass holds."), ...list] : list;
}

/** @type {(checked: Checked) => HTMLElement[]} */
export function passes(checked) {
  /** @type {Record<string, string>} */
  const signs = { passed: "✓", failed: "✗", skipped: "–" };
  return checked.passes.map(({ name, verdict }) => {
    const item = element("li", verdict, `${signs[verdict]} ${name}`);
    item.title = verdict;
    return item;
  });
}
