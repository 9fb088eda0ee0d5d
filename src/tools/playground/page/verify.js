// The view of the proof of a program's policy, and the download of its certificate.

import * as checker from "./checker.js";
import { refutation } from "./leak.js";
import { byId, element } from "./render.js";

/** @import {Replay} from "./leak.js" */

const styles = { proved: "accepted", refuted: "failure", undecided: "unsolved" };

/** @type {(text: string, replay: Replay) => Promise<HTMLElement[]>} */
export async function verifyView(text, replay) {
  const { verdict, extent, lines } = await checker.verify({ text, depth: Math.max(Math.floor(Number(byId("proof-depth").value)), 0) });
  const parts = lines.flatMap(({ text: line, result, observer, explanation, witness }) => [
    element("p", result === "proved" && verdict.result !== "proved" ? "" : styles[result], line),
    ...(witness ? refutation(witness, observer, replay) : []),
    ...(explanation ? [element(explanation.includes("\n ") ? "pre" : "p", "hint", explanation)] : []),
  ]);
  return verdict.result === "proved" ? [element("p", "", `The policy holds ${extent}.`), ...parts] : parts;
}

/** @param {string} text */
export async function downloadCertificate(text) {
  const certificate = await checker.certify({ text });
  const href = URL.createObjectURL(new Blob([certificate.text], { type: "text/plain" }));
  Object.assign(document.createElement("a"), { href, download: "Certificate.v" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
