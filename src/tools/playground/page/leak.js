// The view of a leak: two runs that an observer can tell apart.

import { picture } from "./picture.js";
import { button, element } from "./render.js";

/** @import {Found, Refutation, Script} from "./checker.js" */
/** @typedef {(context: {exec: string, observer: string}, run: Script) => void} Replay */

/** @param {string[][]} rows */
function table([head, ...rows]) {
  /** @type {(tag: string, cells: string[]) => HTMLElement} */
  const row = (tag, [what, first, second, remark]) =>
    element("tr", remark ? "telling" : "", element("th", "", what, element("small", "", remark.replace("<- ", ""))), element(tag, "", first), element(tag, "", second));
  return element("table", "", row("th", head), ...rows.map((cells) => row("td", cells)));
}

/**
 * Two runs that show more than is allowed, each with a button that replays it.
 * @type {(witness: Refutation, observer: string, replay: Replay) => HTMLElement[]}
 */
export function refutation({ rows, runs }, observer, replay) {
  const buttons = runs.map((run, index) => button("", `Replay run ${index + 1}`, () => replay({ exec: "", observer }, run)));
  return [table(rows), element("div", "bar", ...buttons)];
}

/** @param {Found["findings"]} findings */
function noLeak({ exhaustive, onlyCautious, inside }) {
  if (onlyCautious) return "The search was complete, so here the rules are only cautious.";
  if (inside) return "That is no proof: the program is rejected, and the search could not try everything in it.";
  return exhaustive ? "The search was complete." : "The search could not try every run. The proof is the verdict under Problems.";
}

/** @type {(found: Found, repairs: HTMLElement[], replay: Replay) => HTMLElement[]} */
export function leakView({ findings, witness }, repairs, replay) {
  if (!witness) return [element("p", "", "No leak was found."), element("p", "hint", noLeak(findings)), ...repairs];
  const { headline, exec, rows, runs } = witness;
  const remarks = [
    exec && "This is a leak of that process, with its own header as the interface, and not of the whole program.",
    headline.startsWith("pacing") && "The tags there are secret, but a neighbour that regrades can make this difference public.",
  ];
  const figures = runs.map((run, index) =>
    element(
      "div",
      "run",
      element("div", "bar", element("span", "", `Run ${index + 1} ${run.behaviour}`), button("", `Replay run ${index + 1}`, () => replay(witness, run))),
      picture(run, `Run ${index + 1}`),
    ),
  );
  return [
    element("p", "failure", headline[0].toUpperCase() + headline.slice(1)),
    ...remarks.flatMap((remark) => (remark ? [element("p", "hint", remark)] : [])),
    table(rows),
    element("div", "", ...repairs),
    element("div", "runs", ...figures),
  ];
}
