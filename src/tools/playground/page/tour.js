// The pane of a lesson, above its program, and the report on its task.

import { paragraph } from "./manual.js";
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

/** @param {string | undefined} unsolved why the program does not yet do what the solution does, if that was asked */
export function taskReport(unsolved) {
  if (unsolved === undefined) return [];
  return [unsolved ? element("p", "unsolved", `The task is still to do: ${unsolved}`) : element("p", "accepted", "Solved.")];
}
