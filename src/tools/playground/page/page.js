// Wires the controls to the editor, the programs and the views.

import { offerCompletion, offerHover } from "./assist.js";
import { notices } from "./backend.js";
import * as checker from "./checker.js";
import { Editor } from "./editor.js";
import { lessons } from "./manual.js";
import * as play from "./play.js";
import { Programs } from "./programs.js";
import { byId } from "./render.js";
import { controls as revealsControls } from "./reveals.js";
import * as storage from "./storage.js";
import { showLesson } from "./tour.js";
import { downloadCertificate } from "./verify.js";
import { Views } from "./views.js";

/** @param {string} text */
const say = (text) => (byId("notice").textContent = text);

const editor = new Editor(byId("editor"));
const views = new Views(editor);
const examples = checker.examples().then(
  (reply) => new Map(reply.examples.map(({ name, text }) => [name, text])),
  // What the user has stored must open even then. The first check tells of the fault.
  () => new Map(),
);
// A lesson's text needs no checker, which may take a while to load.
const early = await lessons(Promise.resolve(new Map()));
const wanted = Number(location.hash.match(/^#lesson=(\d+)$/)?.[1] ?? (location.hash || storage.load("current") ? 0 : 1));
showLesson(wanted > 0 ? early : [], early[wanted - 1], editor, () => {});
for (const control of byId("lesson").querySelectorAll("button")) control.remove();
const programs = new Programs(...(await Promise.all([examples, lessons(examples)])));
let current = "";
/** Whether the editor is being given what another tab has saved. To save that again might undo a later edit there. */
let isFollowing = false;

/** @param {string} name */
const numberOf = (name) => programs.lessons.findIndex((lesson) => lesson.name === name) + 1;

/** @type {(name: string, isVisit?: boolean) => void} */
function open(name, isVisit = true) {
  storage.setAddress(name, numberOf(name), isVisit);
  current = name;
  byId("example").replaceChildren(...programs.menu());
  byId("example").value = name;
  storage.save("current", name);
  say("");
  play.restart();
  for (const id of ["observer", "searched", "process", "proof-depth", ...revealsControls]) byId(id).value = "";
  views.lesson = programs.lessonOf(name);
  showLesson(programs.lessons, views.lesson, editor, open);
  byId("allow").value = views.lesson?.allow ?? "";
  document.title = `${numberOf(name) ? `${numberOf(name)}. ${views.lesson?.title}` : name} - SINTEGRITY playground`;
  views.setVerdict("Checking…", "hint");
  const text = programs.document(name);
  if (text !== editor.view.getDoc()) editor.view.swapDoc(text);
  editor.view.refresh();
  Object.assign(views, { seeksError: true, blamed: undefined });
  // A lesson starts from its verdict.
  views.show(byId(byId("lesson").hidden ? `tab-${views.view}` : "tab-problems"));
}

/** @param {string} otherwise */
function openLinkedOr(otherwise) {
  const { text, lesson, name: visited } = storage.takeAddress();
  const task = programs.lessons[Number(lesson) - 1]?.name;
  if (text === null) {
    const known = [visited, otherwise].find((each) => each && programs.original(each) !== null);
    open(task ?? known ?? programs.lessons[0].name, false);
    if (lesson !== null && !task) say(`There is no such lesson: the tour has ${programs.lessons.length}.`);
    else if (!task && visited && visited !== known) say("There is no example of that name.");
    return;
  }
  const name = programs.linked(text);
  if (task) storage.save(`task:${name}`, task);
  open(name, false);
  if (programs.text(current) !== text) say("This has your earlier edits. Restore brings back the link's own text.");
}

async function format() {
  const before = editor.view.getValue();
  const { text } = await checker.format({ text: before });
  if (text === undefined) say("A syntax error stops the formatter: see Problems.");
  else if (text === before) say("It is formatted already.");
  else if (before === editor.view.getValue()) editor.replace(text);
}

async function share() {
  const link = storage.linkTo(editor.view.getValue(), numberOf(views.lesson?.name ?? ""));
  try {
    await navigator.clipboard.writeText(link);
    say("The link is copied.");
  } catch {
    prompt("Copy this link:", link);
  }
}

/** @param {() => void} change */
const rerun = (change) => () => {
  change();
  views.refresh();
};

const clicks = {
  new: () => open(programs.addBlank()),
  format: () => format().catch((error) => say(error.message)),
  restore: () => {
    editor.replace(programs.original(current) ?? "");
    editor.view.focus();
  },
  back: () => editor.view.undo(),
  share,
  certificate: () => downloadCertificate(editor.view.getValue()).catch((error) => say(error.message)),
  undo: rerun(play.undo),
  restart: rerun(() => play.restart()),
  suggested: rerun(() => play.restart({ inputs: play.suggestedInputs(editor.view.getValue()), steps: 2000 })),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);

editor.view.on("changes", () => {
  const saved = isFollowing || storage.save(`text:${current}`, editor.view.getValue());
  say(saved ? "" : "This browser will not store edits: copy them before a reload.");
  views.refreshSoon();
});
storage.watch((key, text) => {
  if (key !== `text:${current}` || text === editor.view.getValue()) return;
  isFollowing = true;
  editor.replace(text);
  isFollowing = false;
  say("Another tab changed this program. Take back brings back your text.");
});
byId("example").addEventListener("change", () => open(byId("example").value));
byId("controls").addEventListener("input", () => views.refreshSoon());
byId("hints").addEventListener("input", () => views.refresh());
window.addEventListener("pagehide", () => programs.saveHistories());
window.addEventListener("popstate", () => openLinkedOr(current));
Object.assign(byId("notices"), { href: notices, hidden: !notices });
offerHover(editor, byId("tip"));
offerCompletion(editor);
openLinkedOr(storage.load("current") ?? "");
