// Checks the text, and fills the view that is chosen.

import { stop } from "./backend.js";
import * as checker from "./checker.js";
import { listing } from "./language.js";
import { leakView } from "./leak.js";
import { picture } from "./picture.js";
import * as play from "./play.js";
import { passes, problems, repairs } from "./problems.js";
import { button, byId, element } from "./render.js";
import { revealsView } from "./reveals.js";
import { taskReport } from "./tour.js";
import { verifyView } from "./verify.js";

/** @import {Checked, Place} from "./checker.js" */
/** @import {Editor} from "./editor.js" */

/** @type {(id: string, values: string[], blank?: string) => void} */
function offer(id, values, blank) {
  const select = byId(id);
  const chosen = select.value;
  select.replaceChildren(...(blank ? [new Option(blank, "")] : []), ...values.map((value) => new Option(value)));
  if (values.includes(chosen)) select.value = chosen;
}

/** The control of a view that the user most likely wants next. */
function nextToFocus() {
  const found = ["[aria-invalid]", "input.word", ".word"].map((selector) => byId("output").querySelector(selector)).find(Boolean);
  return /** @type {HTMLElement} */ (found ?? byId("panel"));
}

export class Views {
  view = "problems";
  /** Numbers the refreshes, so that a later one overtakes an earlier. */
  latest = 0;
  timer = 0;
  /** @type {Place | undefined} the error whose leak was asked for */
  blamed;
  /** Whether to scroll to the error once the next view is drawn, as it may lie below the fold. */
  seeksError = false;
  /** @type {import("./manual.js").Lesson | undefined} */
  lesson;
  /** Whether a control that had the focus is about to be replaced. */
  losesFocus = false;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.tabs = [...byId("tabs").querySelectorAll("button")];
    this.tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.show(tab));
      tab.addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowRight" && key !== "ArrowLeft") return;
        const next = this.tabs[(index + (key === "ArrowRight" ? 1 : this.tabs.length - 1)) % this.tabs.length];
        next.focus();
        this.show(next);
      });
    });
    byId("stop").addEventListener("click", stop);
    for (const event of ["click", "submit"]) byId("output").addEventListener(event, () => (this.losesFocus = true), true);
  }

  /** @param {HTMLElement} tab */
  show(tab) {
    this.view = tab.dataset.view ?? this.view;
    for (const other of this.tabs) {
      other.ariaSelected = String(other === tab);
      other.tabIndex = other === tab ? 0 : -1;
    }
    byId("panel").setAttribute("aria-labelledby", tab.id);
    for (const control of byId("controls").children) control.toggleAttribute("hidden", control.getAttribute("data-for") !== this.view);
    byId("output").replaceChildren();
    this.refresh();
  }

  /** @param {Place} error */
  showLeak(error) {
    this.blamed = error;
    this.seeksError = true;
    byId("searched").value = "";
    this.show(byId("tab-leaks"));
    byId("results").scrollIntoView();
  }

  /** @type {import("./leak.js").Replay} */
  replay = ({ exec, observer }, { inputs, steps }) => {
    const lines = Object.entries(inputs).map(([channel, words]) => `${channel}=${words.join(",")}`);
    play.restart({ inputs: lines.join("\n"), exec, steps });
    byId("observer").value = observer;
    this.show(byId("tab-run"));
  };

  /** @type {(checked: Checked, text: string, task: HTMLElement[]) => Promise<HTMLElement[]>} */
  async content(checked, text, task) {
    if (this.view === "problems") return [...task, ...problems(checked, this.editor, (error) => this.showLeak(error))];
    const obstacle = !checked.runnable && ["run", "leaks", "reveals", "verify"].includes(this.view) ? "The program has an error that keeps it from running."
      : !checked.accepted && this.view === "verify" ? "The program is rejected, so its policy is not looked at." : "";
    if (obstacle) return [element("p", "failure", obstacle), element("div", "", button("", "Show the problem", () => this.show(byId("tab-problems"))))];
    if (this.view === "reveals") return revealsView(text, () => this.refresh(), this.replay);
    if (this.view === "verify") return verifyView(text, this.replay);
    if (this.view === "run") return play.runView(text, () => this.refresh());
    if (this.view === "leaks") {
      const found = await checker.leaks({ text, observer: byId("searched").value, line: this.blamed?.line, column: this.blamed?.column });
      const fixes = checked.diagnostics.flatMap((diagnostic) => repairs(diagnostic, this.editor));
      return leakView(found, fixes, this.replay);
    }
    if (checked.svg) return [picture({ svg: checked.svg }, "Hasse diagram of the levels")];
    if (checked.text) return [listing(checked.text)];
    return [element("p", "hint", checked.accepted ? "There is nothing to show for this, or it is too large." : "There is nothing to show until the problems are mended.")];
  }

  /**
   * What keeps an accepted program from solving the lesson's task: empty if nothing does, and
   * undefined if there is no such program or task.
   * @type {(checked: Checked, text: string) => Promise<string | undefined>}
   */
  async shortfall({ accepted }, text) {
    if (!accepted || !this.lesson?.solution) return undefined;
    return checker.compare({ text, solution: this.lesson.solution }).then(({ shortfall }) => shortfall, (error) => error.message);
  }

  /** @type {(accepted: boolean, unsolved: string | undefined) => void} */
  showVerdict(accepted, unsolved) {
    if (!accepted) this.setVerdict("Rejected: see Problems", "failed");
    else if (unsolved) this.setVerdict("Accepted, not solved", "unsolved");
    else this.setVerdict(unsolved === undefined ? "Accepted" : "Accepted, and solved", "passed");
  }

  /** @type {(textContent: string, className: string) => void} */
  setVerdict(textContent, className) {
    // A screen reader announces each write, even of the same words.
    if (byId("verdict").textContent !== textContent) Object.assign(byId("verdict"), { textContent, className });
  }

  /** @type {(checked: Checked, text: string) => void} */
  showFindings(checked, text) {
    this.editor.underline(checked.diagnostics);
    byId("passes").replaceChildren(...passes(checked));
    byId("tab-problems").textContent = `Problems (${checked.diagnostics.length})`;
    byId("suggested").hidden = this.view !== "run" || !play.suggestedInputs(text);
    offer("process", checked.processes);
    offer("observer", checked.levels, "sees everything");
    offer("searched", checked.levels, "each level");
    offer("learner", checked.levels, "the lowest level");
  }

  /** @type {(text: string, ticket: number) => Promise<void>} */
  async showHints(text, ticket) {
    const reply = byId("hints").checked ? await checker.hints({ text }).catch(() => null) : null;
    if (ticket === this.latest) this.editor.showHints(reply?.hints ?? []);
  }

  async refresh() {
    clearTimeout(this.timer);
    const ticket = ++this.latest;
    const text = this.editor.view.getValue();
    const process = byId("process").value;
    const slow = setTimeout(() => ticket === this.latest && (byId("busy").hidden = false), 400);
    byId("output").ariaBusy = "true";
    let content;
    let firstError;
    let hasVerdict = false;
    try {
      const checked = await checker.check({ text, view: this.view, process });
      if (ticket !== this.latest) return;
      this.showFindings(checked, text);
      [firstError] = checked.diagnostics;
      if (this.view === "derivation" && process !== byId("process").value) return void this.refresh();
      this.showHints(text, ticket);
      const unsolved = await this.shortfall(checked, text);
      if (ticket !== this.latest) return;
      this.showVerdict(checked.accepted, unsolved);
      hasVerdict = true;
      content = await this.content(checked, text, taskReport(unsolved));
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      content = [element("p", "failure", message), element("div", "", button("", "Try again", () => this.refresh()))];
    }
    if (ticket !== this.latest) return;
    if (!hasVerdict) this.setVerdict("Not checked", "unsolved");
    clearTimeout(slow);
    byId("busy").hidden = true;
    this.losesFocus ||= byId("output").contains(document.activeElement);
    byId("output").replaceChildren(...content);
    byId("output").ariaBusy = "false";
    if (this.seeksError && firstError) this.editor.scrollTo(this.blamed ?? firstError);
    this.seeksError = false;
    if (this.losesFocus && document.activeElement === document.body) nextToFocus().focus({ preventScroll: true });
    this.losesFocus = false;
  }

  refreshSoon() {
    this.latest += 1;
    // A fix on show belongs to the text before this edit.
    for (const fix of byId("output").querySelectorAll(".fix")) fix.remove();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.refresh(), 200);
  }
}
