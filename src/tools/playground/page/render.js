// Results as elements. Program text goes in as text or inside an image, never as markup.

/** @import {Checked, Diagnostic, Place, View} from "./checker.js" */
/** @import {Editor} from "./editor.js" */

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @type {(className: string, text: string, action: () => void) => HTMLElement} */
function button(className, text, action) {
  const node = element("button", className, text);
  node.addEventListener("click", action);
  return node;
}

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

/** @type {(svg: string, description: string) => HTMLElement} */
function picture(svg, description) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  image.alt = description;
  const frame = button("picture", "", () => {
    frame.ariaPressed = String(frame.ariaPressed !== "true");
  });
  frame.title = "Switch between fitted and full size";
  frame.append(image);
  return frame;
}

/** @type {(view: View, description: string) => HTMLElement[]} */
export function textAndPicture({ text, svg }, description) {
  if (!text && !svg) return [element("p", "hint", "Nothing to show: see Problems, or the program is too large.")];
  return [...(text ? [element("pre", "", text)] : []), ...(svg ? [picture(svg, description)] : [])];
}
