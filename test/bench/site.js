// Prints, as JSON, what the static site in a folder takes in Chromium. The program is on standard input.
import { readFileSync } from "node:fs";
import { serve, visit } from "../lit/Scripts/page.js";

const [address, native] = await Promise.all([serve(process.argv[2]), serve()]);
const { page, sees, leave } = await visit(address);

/** The time to the first verdict, in a profile of its own, with nothing cached or stored. */
async function timeOfFirstVisit() {
  const fresh = await page.context().browser().newPage();
  await fresh.goto(address, { waitUntil: "commit" });
  const time = await fresh.waitForFunction("document.getElementById('verdict')?.textContent && performance.now()");
  const milliseconds = await time.jsonValue();
  await fresh.close();
  return milliseconds;
}

const firstVerdict = Math.min(await timeOfFirstVisit(), await timeOfFirstVisit(), await timeOfFirstVisit());
await page.goto(address);
await sees("Accepted");

/** The least time of several checks, through the back end of the page that is open. */
const timeOfCheck = (text) =>
  page.evaluate(async (request) => {
    const { check } = await import("./checker.js");
    const times = [];
    for (let i = 0; i < 15; i += 1) {
      const start = performance.now();
      await check(request);
      times.push(performance.now() - start);
    }
    return Math.min(...times);
  }, { text });

const text = readFileSync(0, "utf8");
const inBrowser = await timeOfCheck(text);
const times = [];
for (let i = 0; i < 15; i += 1) {
  const start = performance.now();
  await (await fetch(`${native}api/check`, { method: "POST", body: JSON.stringify({ text }) })).json();
  times.push(performance.now() - start);
}
console.log(JSON.stringify({ firstVerdict, inBrowser, native: Math.min(...times) }));
await leave();
