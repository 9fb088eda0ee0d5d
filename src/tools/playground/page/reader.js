// Shows one page of the manual, from its Markdown.

import { byId, manualAddress } from "./render.js";

/** @type {Record<string, string>} */
const titles = {
  tutorial: "Tutorial",
  patterns: "Patterns",
  language: "Language",
  "command-line": "Command line",
  verifying: "Verifying",
  proof: "The proof",
  codes: "Diagnostic codes",
  editors: "Editors",
  installing: "Installing",
  performance: "Limits",
  architecture: "Architecture",
  testing: "Testing",
};

const asked = new URLSearchParams(location.search).get("page") ?? "";
const name = Object.hasOwn(titles, asked) ? asked : "language";
for (const [page, textContent] of Object.entries(titles))
  byId("pages").append(Object.assign(document.createElement("a"), { href: manualAddress(`${page}.md`), textContent, ariaCurrent: page === name ? "page" : null }));
document.title = `${titles[name]} - SINTEGRITY`;

// This is the project's own text, so it may become markup.
byId("page").innerHTML = Reflect.get(globalThis, "marked").parse(await (await fetch(`${name}.md`)).text());
// The site has no source files to link to.
for (const link of byId("page").querySelectorAll("a")) {
  const target = link.getAttribute("href") ?? "";
  if (manualAddress(target)) link.href = manualAddress(target);
  else if (!/^(#|https:)/.test(target)) link.replaceWith(...link.childNodes);
}
document.getElementById(location.hash.slice(1))?.scrollIntoView();
