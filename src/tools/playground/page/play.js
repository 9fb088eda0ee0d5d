// The views that run the program: by clicking, and in search of a leak.

import * as checker from "./checker.js";
import { picture } from "./picture.js";
import { button, byId, element } from "./render.js";

/** @import {Channel, Click, Witness, WitnessRun} from "./checker.js" */

/** @type {Click[]} */
const clicks = [];

/** @param {{inputs?: string, exec?: string, steps?: number}} script what comes before the first click */
export function restart({ inputs = "", exec = "", steps = 0 } = {}) {
  clicks.length = 0;
  byId("inputs").value = inputs;
  byId("exec").value = exec;
  byId("steps").value = String(Math.max(steps, 100));
  byId("random").checked = false;
  byId("script").toggleAttribute("open", Boolean(inputs || exec));
}

export const undo = () => clicks.pop();

/** @type {(channel: Channel, refresh: () => void) => HTMLElement} */
function offers({ name, label, words }, refresh) {
  const buttons = words.map((word) => {
    const node = button("word", word, () => {
      // The other buttons belong to the run before this click.
      for (const other of byId("output").querySelectorAll(".word")) other.toggleAttribute("disabled", true);
      clicks.push({ channel: name, word });
      refresh();
    });
    node.ariaLabel = `send ${word} on ${name}`;
    return node;
  });
  const state = element("span", "hint", words.length ? "waits for" : "waits for nothing");
  return element("div", "channel", element("code", "", `${name} ${label}`), state, ...buttons);
}

/** @type {(text: string, refresh: () => void) => Promise<HTMLElement[]>} */
export async function runView(text, refresh) {
  const [steps, seed] = ["steps", "seed"].map((id) => Math.max(Math.floor(Number(byId(id).value)), 0));
  const [inputs, exec, observer] = ["inputs", "exec", "observer"].map((id) => byId(id).value);
  byId("undo").disabled = clicks.length === 0;
  const run = await checker.run({ text, observer, steps, seed, inputs, exec, clicks, random: byId("random").checked });
  const seen = element("pre", "", observer ? `${observer} has seen\n` : "", run.text ?? "");
  const channels = element("div", "", ...run.channels.map((channel) => offers(channel, refresh)));
  return [element("div", "state", channels, seen), picture(run.svg ?? "", "Sequence diagram of the run", true)];
}

/** @type {(text: string, showRun: () => void) => Promise<HTMLElement[]>} */
export async function leakView(text, showRun) {
  const { text: report, svg, findings } = await checker.leaks({ text, observer: byId("observer").value });
  /** @type {Witness} */
  const { exec, runs = [] } = findings.inside?.[0] ?? findings;
  /** @type {(run: WitnessRun, index: number) => HTMLElement} */
  const replay = ({ inputs, steps }, index) =>
    button("", `Replay run ${index + 1}`, () => {
      const lines = Object.entries(inputs).map(([channel, words]) => `${channel}=${words.join(",")}`);
      restart({ inputs: lines.join("\n"), exec, steps });
      showRun();
    });
  const summary = element("div", "state", element("pre", "", report ?? ""), element("div", "replays", ...runs.map(replay)));
  return svg ? [summary, picture(svg, "Both runs")] : [summary];
}
