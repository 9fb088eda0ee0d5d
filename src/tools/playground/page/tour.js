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

/** @type {(text: string, inputs: string, steps: number) => ReturnType<typeof checker.run>} */
const run = (text, inputs, steps) => checker.run({ text, inputs, observer: "", steps, seed: 0, random: false, exec: "", clicks: [] });

/** @type {(text: string) => Promise<Map<string, string>>} the label of each channel of the interface */
const policyOf = async (text) => new Map((await run(text, "", 0)).channels.map(({ name, label }) => [name, label]));

/** @type {(lines: string[]) => Map<string, string>} what each channel gets, from lines like `m: pass, fail` */
const byChannel = (lines) => new Map(lines.map((line) => [line.slice(0, line.indexOf(": ")), line.slice(line.indexOf(": ") + 2)]));

/** @param {string | undefined} messages */
const quoted = (messages) => (messages ? `“${messages}”` : "nothing");

/**
 * Why an accepted program does not yet do what the task asks. Empty if it does.
 * @type {(lesson: Lesson, text: string) => Promise<string>}
 */
export async function shortfall({ checks, solution }, text) {
  const policy = await policyOf(text);
  for (const [channel, label] of await policyOf(solution))
    if (policy.get(channel) !== label) return `the policy must stay, with the label ${label} on '${channel}'.`;
  for (const { inputs, allow, lines } of checks) {
    if (allow) {
      const { figures } = await checker.reveals({ text, observer: "", allow, inputs: "", noise: "" });
      if (!figures.allowed) return `it reveals more than '${allow}'.`;
      continue;
    }
    const [wanted, sent] = [lines, outputLines((await run(text, inputs, 1000)).text)].map(byChannel);
    for (const channel of [...wanted.keys(), ...sent.keys()])
      if (wanted.get(channel) !== sent.get(channel))
        return `given ${inputs.replaceAll("\n", " ")}, it should send ${quoted(wanted.get(channel))} on '${channel}', but sends ${quoted(sent.get(channel))}.`;
  }
  return "";
}

/** @param {string | undefined} unsolved what `shortfall` gave, if it was asked */
export function taskReport(unsolved) {
  if (unsolved === undefined) return [];
  return [unsolved ? element("p", "unsolved", `The task is still to do: ${unsolved}`) : element("p", "accepted", "Solved.")];
}
