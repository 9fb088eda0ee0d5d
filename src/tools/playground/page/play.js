// The view that runs the program, by clicking.

import * as checker from "./checker.js";
import { picture } from "./picture.js";
import { button, byId, element } from "./render.js";

/** @import {Channel, Click} from "./checker.js" */

/** The most steps of one run. */
const mostSteps = 10_000;
/** Data with more values than this is typed in. */
const mostButtons = 12;

/** @type {Click[]} */
const clicks = [];
/** Whether the last click has yet to be run. */
let isUntried = false;

/** @param {{inputs?: string, exec?: string, steps?: number}} script what comes before the first click */
export function restart({ inputs = "", exec = "", steps = 0 } = {}) {
  clicks.length = 0;
  byId("inputs").value = inputs;
  byId("exec").value = exec;
  byId("steps").value = String(Math.max(steps, 100));
  byId("random").checked = false;
  byId("script").toggleAttribute("open", Boolean(inputs || exec));
}

/**
 * An example's opening comment may suggest inputs for it.
 * @param {string} text
 */
export const suggestedInputs = (text) => [...text.matchAll(/--input (\S+)/g)].map((match) => match[1]).join("\n");

export const undo = () => clicks.pop();

/** @type {(channel: Channel, refresh: () => void, refused?: Click) => HTMLElement} */
function offers({ name, label, words, data }, refresh, refused) {
  /** @param {string} word */
  const send = (word) => {
    // The other buttons belong to the run before this click.
    for (const other of byId("output").querySelectorAll(".word")) other.toggleAttribute("disabled", true);
    clicks.push({ channel: name, word });
    isUntried = true;
    refresh();
  };
  /** @type {HTMLElement[]} */
  const buttons = (data && words.length > mostButtons ? [] : words).map((word) => Object.assign(button("word", word, () => send(word)), { ariaLabel: `send ${word} on ${name}` }));
  if (data) {
    const field = Object.assign(document.createElement("input"), { className: "word", placeholder: data, title: data, ariaLabel: `data to send on ${name}`, required: true });
    if (refused?.channel === name) Object.assign(field, { value: refused.word, ariaInvalid: "true" });
    const form = element("form", "", field, element("button", "word", "Send"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      send(field.value);
    });
    buttons.push(form);
  }
  const state = element("span", "hint", words.length ? "waits for" : "waits for nothing");
  return element("div", "channel", element("code", "", `${name} ${label}`), state, ...buttons);
}

/**
 * Runs with all clicks. If the checker refuses the new one, as it does mistyped data, the run stays where it was.
 * @param {Omit<Parameters<typeof checker.run>[0], "clicks">} request
 */
async function runWithClicks(request) {
  const newest = isUntried ? clicks.at(-1) : undefined;
  isUntried = false;
  try {
    return { run: await checker.run({ ...request, clicks }) };
  } catch (error) {
    if (!(error instanceof checker.Refusal)) throw error;
    if (!newest || newest !== clicks.at(-1))
      throw clicks.length > 0 || request.inputs ? new Error(`${error.message}. If the program has changed since these inputs, “Start again” clears them.`) : error;
    clicks.pop();
    return { run: await checker.run({ ...request, clicks }), refused: newest, reason: error.message };
  } finally {
    byId("undo").disabled = clicks.length === 0;
  }
}

/** @type {(text: string, refresh: () => void) => Promise<HTMLElement[]>} */
export async function runView(text, refresh) {
  const [steps, seed] = ["steps", "seed"].map((id) => Math.max(Math.floor(Number(byId(id).value)), 0));
  const [inputs, exec, observer] = ["inputs", "exec", "observer"].map((id) => byId(id).value);
  const { run, refused, reason } = await runWithClicks({ text, observer, steps, seed, inputs, exec, random: byId("random").checked });
  const seen = element("pre", "", observer ? `${observer} has seen\n` : "", run.text);
  const channels = element("div", "", ...run.channels.map((channel) => offers(channel, refresh, refused)));
  if (reason) channels.append(Object.assign(element("p", "failure", reason), { role: "alert" }));
  const state = element("div", "state", channels, seen);
  const goOn = () => {
    byId("steps").value = String(Math.min(2 * Math.max(steps, 50), mostSteps));
    refresh();
  };
  if (run.status === "out-of-steps")
    state.append(run.steps < mostSteps ? element("div", "", button("word", "Go on", goOn)) : element("p", "hint", "That is the playground's limit; 'sintegrity run' goes further."));
  return [state, picture(run, "Sequence diagram of the run", true)];
}
