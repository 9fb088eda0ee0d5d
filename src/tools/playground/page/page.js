// Wires the controls to the checker.

import { offerCompletion, offerHover } from "./assist.js";
import * as checker from "./checker.js";
import { Editor } from "./editor.js";
import { picture } from "./picture.js";
import * as play from "./play.js";
import * as render from "./render.js";
import * as storage from "./storage.js";

const { byId } = render;
const tabs = [...byId("tabs").querySelectorAll("button")];
const editor = new Editor(byId("editor"));

/** The text of each example, and of each program that came by a link, before any edit. */
const originals = new Map((await checker.examples()).examples.map(({ name, text }) => [name, text]));
let view = "problems";
let latest = 0;
let timer = 0;

/** @type {(id: string, values: string[], blank?: string) => void} */
function offer(id, values, blank) {
  const select = byId(id);
  const chosen = select.value;
  select.replaceChildren(...(blank ? [new Option(blank, "")] : []), ...values.map((value) => new Option(value)));
  if (values.includes(chosen)) select.value = chosen;
}

/** @param {import("./checker.js").View} shown */
function textOrPicture({ text, svg }) {
  if (svg) return picture(svg, "Hasse diagram of the levels");
  if (text) return render.element("pre", "", text);
  return render.element("p", "hint", "Nothing to show: see Problems, or the program is too large.");
}

/** Checks the text and fills the view, unless a later edit has overtaken this one. */
async function refresh() {
  const ticket = ++latest;
  const text = editor.view.getValue();
  let content;
  byId("output").ariaBusy = "true";
  try {
    const process = byId("process").value;
    const [checked, { hints }] = await Promise.all([checker.check({ text, view, process }), checker.hints({ text })]);
    if (ticket !== latest) return;
    editor.underline(checked.diagnostics);
    editor.showHints(byId("hints").checked ? hints : []);
    byId("passes").replaceChildren(...render.passes(checked));
    byId("tab-problems").textContent = `Problems (${checked.diagnostics.length})`;
    offer("process", checked.processes);
    offer("observer", checked.levels, view === "leaks" ? "each level" : "sees everything");
    if (view === "derivation" && process !== byId("process").value) return void refresh();
    if (view === "problems") content = render.problems(checked, editor);
    else if (view === "run") content = await play.runView(text, refresh);
    else if (view === "leaks") content = await play.leakView(text, () => show(byId("tab-run")));
    else content = [textOrPicture(checked)];
  } catch (error) {
    content = [render.element("p", "failure", error instanceof Error ? error.message : String(error))];
  }
  if (ticket !== latest) return;
  byId("output").replaceChildren(...content);
  byId("output").ariaBusy = "false";
}

function refreshSoon() {
  latest += 1;
  // A fix on show belongs to the text before this edit.
  for (const fix of byId("output").querySelectorAll(".fix")) fix.remove();
  clearTimeout(timer);
  timer = window.setTimeout(refresh, 200);
}

/** @param {HTMLElement} tab */
function show(tab) {
  view = tab.dataset.view ?? view;
  document.body.dataset.view = view;
  editor.view.refresh();
  for (const other of tabs) {
    other.ariaSelected = String(other === tab);
    other.tabIndex = other === tab ? 0 : -1;
  }
  byId("panel").setAttribute("aria-labelledby", tab.id);
  for (const control of byId("controls").children) {
    control.toggleAttribute("hidden", !control.getAttribute("data-for")?.split(" ").includes(view));
  }
  byId("output").replaceChildren();
  refresh();
}

/** @param {string} name */
function open(name) {
  offer("example", [...originals.keys()]);
  byId("example").value = name;
  storage.save("current", name);
  const original = originals.get(name) ?? "";
  play.restart();
  editor.view.swapDoc(CodeMirror.Doc(storage.load(`text:${name}`) ?? original, "sint"));
  refresh();
}

/** Each example's opening comment suggests inputs for it. */
function useSuggestedInputs() {
  play.restart({ inputs: [...editor.view.getValue().matchAll(/--input (\S+)/g)].map((match) => match[1]).join("\n") });
}

/** A linked program gets an entry of its own, so that it overwrites no edit. */
function openLinkedOr(/** @type {string} */ otherwise) {
  for (let n = 1, text; (text = storage.load(`link:link ${n}`)) !== null; n += 1) originals.set(`link ${n}`, text);
  const text = storage.takeLinkedProgram();
  if (text === null) return open(originals.has(otherwise) ? otherwise : "survey.sint");
  let n = 1;
  while (originals.has(`link ${n}`)) n += 1;
  originals.set(`link ${n}`, text);
  storage.save(`link:link ${n}`, text);
  open(`link ${n}`);
}

editor.view.on("changes", () => {
  const saved = storage.save(`text:${byId("example").value}`, editor.view.getValue());
  byId("notice").textContent = saved ? "" : "This browser will not store edits: copy them before a reload.";
  refreshSoon();
});
byId("example").addEventListener("change", () => open(byId("example").value));
byId("restore").addEventListener("click", () => editor.view.setValue(originals.get(byId("example").value) ?? ""));
byId("share").addEventListener("click", async () => {
  const link = storage.linkTo(editor.view.getValue());
  try {
    await navigator.clipboard.writeText(link);
    byId("notice").textContent = "The link is copied.";
  } catch {
    prompt("Copy this link:", link);
  }
});
byId("controls").addEventListener("input", refreshSoon);
byId("hints").addEventListener("input", refresh);
for (const [id, change] of Object.entries({ undo: play.undo, restart: () => play.restart(), suggested: useSuggestedInputs })) {
  byId(id).addEventListener("click", () => {
    change();
    refresh();
  });
}
offerHover(editor, byId("tip"));
offerCompletion(editor);
window.addEventListener("hashchange", () => openLinkedOr(byId("example").value));
tabs.forEach((tab, index) => {
  tab.addEventListener("click", () => show(tab));
  tab.addEventListener("keydown", ({ key }) => {
    if (key !== "ArrowRight" && key !== "ArrowLeft") return;
    const next = tabs[(index + (key === "ArrowRight" ? 1 : tabs.length - 1)) % tabs.length];
    next.focus();
    show(next);
  });
});

openLinkedOr(storage.load("current") ?? "");
show(tabs[0]);
