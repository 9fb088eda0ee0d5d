// The pane of a lesson, above its program, and the check of its task.

import * as checker from "./checker.js";
import { outputLines, paragraph } from "./manual.js";
import { button, byId, element } from "./render.js";

/** @import {Editor} from "./editor.js" */
/** @import {Lesson} from "./manual.js" */

/** @type {(lessons: Lesson[], lesson: Lesson | undefined, editor: Editor, open: (name: string) => void) => void} */
export function showLesson(lessons, lesson, editor, open) {
  const hadFocus = byId("lesson").contains(document.activeElement);
  byId("lesson").hidden = !lesson;
  if (!lesson) return;
  const index = lessons.indexOf(lesson);
  /** @type {(text: string, other?: Lesson) => HTMLElement[]} */
  const link = (text, other) => (other ? [button("", text, () => open(other.name))] : []);
  const solve = button("", "Show the solution", () => {
    editor.showEdited([editor.replace(lesson.solution)]);
    editor.view.focus();
  });
  solve.title = "Ctrl-Z brings your text back";
  const heading = Object.assign(element("h2", "", `${index + 1} of ${lessons.length}. ${lesson.title}`), { tabIndex: -1 });
  byId("lesson").replaceChildren(
    element("div", "bar", heading, ...(lesson.solution ? [solve] : []), ...link("Back", lessons[index - 1]), ...link("Next", lessons[index + 1])),
    element("div", "prose", ...lesson.prose.map(paragraph)),
  );
  if (hadFocus) heading.focus();
}

/**
 * Why an accepted program does not yet do what the task asks. Empty if it does.
 * @type {(lesson: Lesson, text: string) => Promise<string>}
 */
export async function shortfall({ checks }, text) {
  for (const { inputs, allow, lines } of checks) {
    if (allow) {
      const { figures } = await checker.reveals({ text, observer: "", allow, inputs: "", noise: "" });
      if (!figures.allowed) return `it reveals more than ${allow}.`;
      continue;
    }
    const run = await checker.run({ text, inputs, observer: "", steps: 1000, seed: 0, random: false, exec: "", clicks: [] });
    const sent = outputLines(run.text);
    if (sent.join() !== lines.join()) return `given ${inputs.replaceAll("\n", " ")}, it should send “${lines.join("; ")}”, but sends “${sent.join("; ")}”.`;
  }
  return "";
}

/** @param {string | undefined} unsolved what `shortfall` gave, if it was asked */
export function taskReport(unsolved) {
  if (unsolved === undefined) return [];
  return [unsolved ? element("p", "unsolved", `The task is still to do: ${unsolved}`) : element("p", "accepted", "Solved.")];
}
