// The pane of a lesson, above its program.

import { paragraph } from "./manual.js";
import { button, byId, element } from "./render.js";

/** @import {Editor} from "./editor.js" */
/** @import {Lesson} from "./manual.js" */

/** @type {(lessons: Lesson[], name: string, editor: Editor, open: (name: string) => void) => void} */
export function showLesson(lessons, name, editor, open) {
  const index = lessons.findIndex((lesson) => lesson.name === name);
  byId("lesson").hidden = index < 0;
  if (index < 0) return;
  const { title, prose, solution } = lessons[index];
  /** @type {(text: string, other?: Lesson) => HTMLElement[]} */
  const link = (text, other) => (other ? [button("", text, () => open(other.name))] : []);
  const solve = button("", "Show the solution", () => editor.showEdited([editor.replace(solution)]));
  solve.title = "Ctrl-Z brings your text back";
  byId("lesson").replaceChildren(
    element("div", "bar", element("h2", "", `${index + 1} of ${lessons.length}. ${title}`), solve, ...link("Back", lessons[index - 1]), ...link("Next", lessons[index + 1])),
    element("div", "prose", ...prose.map(paragraph)),
  );
}
