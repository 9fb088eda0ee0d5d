// Hover, with its quick fixes, and completion.

import * as checker from "./checker.js";
import { keywords } from "./keywords.js";
import { button, element } from "./render.js";

/** @import {Suggestion} from "./checker.js" */
/** @import {Editor} from "./editor.js" */

/** @type {(editor: Editor, tip: HTMLElement) => void} */
export function offerHover(editor, tip) {
  let latest = 0;
  let timer = 0;
  const hide = () => {
    latest += 1;
    clearTimeout(timer);
    tip.hidden = true;
  };

  /** @param {CodeMirror.Position} position */
  async function show(position) {
    const ticket = ++latest;
    const reply = await checker.hover(editor.cursorAt(position)).catch(() => null);
    if (ticket !== latest || !reply) return;
    const token = editor.view.getTokenAt({ line: position.line, ch: position.ch + 1 });
    const meaning = token.type?.includes("keyword") && keywords.get(token.string);
    tip.replaceChildren(
      ...(meaning ? [element("div", "said", element("code", "", token.string), ` ${meaning}`)] : []),
      ...editor.messagesAt(position).map(({ kind, message }) => element("div", `said ${kind}`, `${kind}: ${message}`)),
      ...reply.paragraphs.map(({ prose, code, block }) =>
        element("div", "", prose && `${prose} `, element(block ? "pre" : "code", "", code)),
      ),
      ...reply.actions.map((action) => button("fix", action.message, () => editor.apply(action))),
    );
    tip.hidden = tip.children.length === 0;
    const { left, top, bottom } = editor.view.charCoords(position, "window");
    const below = bottom + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(Math.min(left - 12, innerWidth - tip.offsetWidth - 8), 0)}px`;
    tip.style.top = `${below ? bottom : Math.max(top - tip.offsetHeight, 0)}px`;
  }

  editor.view.getWrapperElement().addEventListener("mousemove", ({ clientX, clientY, target, buttons }) => {
    clearTimeout(timer);
    const onText = buttons === 0 && target instanceof HTMLSpanElement;
    const position = editor.view.coordsChar({ left: clientX, top: clientY }, "window");
    timer = window.setTimeout(() => (onText ? show(position) : hide()), 350);
  });
  editor.view.getWrapperElement().addEventListener("mouseleave", ({ relatedTarget }) => {
    clearTimeout(timer);
    if (!(relatedTarget instanceof Node && tip.contains(relatedTarget))) hide();
  });
  tip.addEventListener("mouseleave", hide);
  tip.addEventListener("keydown", ({ key }) => key === "Escape" && editor.view.focus());
  editor.view.addKeyMap({
    "Ctrl-.": () => void show(editor.view.getCursor()).then(() => tip.querySelector("button")?.focus()),
    Esc: hide,
  });
  for (const event of /** @type {const} */ (["changes", "cursorActivity", "scroll", "swapDoc", "focus"])) {
    CodeMirror.on(editor.view, event, hide);
  }
}

/**
 * Writes a line for each branch, and leaves the cursor in the first.
 * @type {(editor: Editor, suggestion: Suggestion, from: CodeMirror.Position, to: CodeMirror.Position) => void}
 */
function insertBranches({ view }, { branches, braces }, from, to) {
  const start = `\n${" ".repeat(view.getLine(from.line).search(/\S|$/))}`;
  const lines = branches.map((label) => `${start}| ${label} -> `).join("");
  view.replaceRange(braces ? `{${lines}${start}}` : lines + start, from, to);
  view.setCursor({ line: from.line + 1, ch: Infinity });
}

/** @type {(editor: Editor, suggestion: Suggestion, from: CodeMirror.Position, to: CodeMirror.Position) => Promise<void>} */
async function accept(editor, suggestion, from, to) {
  const { view } = editor;
  if (suggestion.branches.length > 0) return insertBranches(editor, suggestion, from, to);
  const opensCase = suggestion.text.startsWith("case ");
  view.replaceRange(suggestion.text + (opensCase ? " " : ""), from, to);
  if (!opensCase) return;
  const cursor = editor.cursorAt(view.getCursor());
  const reply = await checker.complete(cursor).catch(() => null);
  const all = reply?.suggestions.find(({ branches }) => branches.length > 0);
  if (all && cursor.text === view.getValue()) insertBranches(editor, all, view.getCursor(), view.getCursor());
}

/** @param {Editor} editor */
export function offerCompletion(editor) {
  async function hint() {
    const reply = await checker.complete(editor.cursorAt(editor.view.getCursor())).catch(() => null);
    if (!reply) return null;
    const [from, to] = editor.range(reply);
    const typed = editor.view.getRange(from, to);
    const list = reply.suggestions
      .filter(({ label }) => label !== typed && label.replace(/^#/, "").startsWith(typed.replace(/^#/, "")))
      .map((suggestion) => ({
        text: suggestion.text,
        hint: () => void accept(editor, suggestion, from, editor.view.getCursor()),
        render: (/** @type {HTMLElement} */ item) => item.append(suggestion.label, element("span", "hint", suggestion.detail)),
      }));
    return { list, from, to };
  }

  const open = () => editor.view.showHint({ hint, completeSingle: false });
  editor.view.addKeyMap({ "Ctrl-Space": open });
  editor.view.on("inputRead", (view, { text }) => {
    if (!view.state.completionActive && /^[#\p{L}]$/u.test(text.join("\n"))) open();
  });
}
