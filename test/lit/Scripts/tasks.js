// Gives each task two wrong answers, and tries Verify, the history, a slow check and a tab that lags.
// The arguments are those of browser.js.
import assert from "node:assert/strict";
import { serve, visit } from "./page.js";

// For each lesson with a task: two changes to its solution. The checker accepts each of them.
const wrongAnswers = {
  2: [[/pass; select b ring([^]*)fail; select b ring/, "pass; select b ring; select b ring$1fail"], ["select m fail", "select m pass"]],
  3: [["select m fail", "select m pass"], ["b : bell[#public]", "b : bell[#secret]"]],
  4: [["10, 100)", "10, 99)"], ["min(sum(points) + 10, 100)", "sum(points) > 91 ? 100 : sum(points) + 10"]],
  5: [["select b ring;", ""], ["select b ring;", "select b ring; select b ring;"]],
  6: [["select m pass;", "select m fail;"], [/select p ask; case p \{ _ -> (select m fail )?\}/g, "select m fail"]],
  7: [["declassify points", "declassify points / 2 * 2"], ["1..3", "1..2"]],
  8: [[">= 5", "> 5"], ["min(a, b)", "max(a, b)"]],
  9: [["Report(s);", "Report(0);"], ["send s to r", "send min(s, 99) to r"]],
  10: [[/Copy\[Class\][^=]*=/, "Copy provide (m : scores) using (p : scores) ="], ["send s to m", "send 0 to m"]],
  11: [["if first == yes { select z buy } else { select z sell }", "select z buy"], ["if first == yes {", "if first == no {"]],
  12: [["s >= 50", "s >= 51"], ["sum([s >= 50 for s in scores])", "0"]],
};
const address = await serve(process.argv[3]);
const { page, faults, sees, open, press, choose, shoot, text, type, goTo, leave } = await visit(address, process.argv[2]);
const titles = new Set();
for (const [number, changes] of Object.entries(wrongAnswers)) {
  await page.goto(`${address}#lesson=${number}`);
  await page.getByText(`${number} of 13.`).waitFor();
  titles.add(await page.title());
  await press("Show the solution");
  const solution = await text();
  for (const [right, wrong] of changes) {
    await type(solution);
    await sees("Solved.");
    assert.notEqual(solution.replace(right, wrong), solution);
    await type(solution.replace(right, wrong));
    await sees("The task is still to do");
  }
}
assert.equal(titles.size, Object.keys(wrongAnswers).length);

await press("Restore");
await open("Verify");
await sees("refuted: #room learns more than");
await shoot("verify-refuted");
await press("Replay run 1");
await sees("r: ");
await press("Show the solution");
await open("Verify");
await sees("The policy holds for all inputs.");
await shoot("verify-proved");
const download = page.waitForEvent("download");
await press("certificate");
assert.match((await download).suggestedFilename(), /\.v$/);

// Back and Forward come to an example too.
await choose("meeting.sint");
const example = await text();
await page.goto(`${address}#lesson=2`);
await page.getByText("2 of 13.").waitFor();
await page.goBack();
await page.getByText("2 of 13.").waitFor({ state: "hidden" });
assert.equal(await text(), example);
await page.goBack();
await page.getByText("12 of 13.").waitFor();
await page.goForward();
await page.getByText("12 of 13.").waitFor({ state: "hidden" });
assert.equal(await text(), example);
await page.goto(`${address}#lesson=99`);
await page.getByText("There is no such lesson").waitFor();

// No verdict outlives its text.
const verdict = page.locator("#verdict");
await page.goto(`${address}#lesson=2`);
await press("Show the solution");
await verdict.getByText("Accepted, and solved").waitFor();
let letCheck;
const mayCheck = new Promise((resolve) => (letCheck = resolve));
await page.route(/\/api\/check$/, (route) => mayCheck.then(() => route.continue()));
await press("Next");
assert.equal(await verdict.textContent(), "Checking…");
letCheck();
await choose("survey.sint");
await verdict.getByText("Accepted").waitFor();
const survey = await text();
await type(survey + "\n(* too long *)".repeat(20_000));
await verdict.getByText("Not checked").waitFor();
// The browser logs the status with which the server refuses it.
assert.match(faults.pop(), /status of 413/);

// Run shows all its output, and the way out once its inputs no longer fit the program.
await type(survey);
await open("Run");
for (const click of ["green on x", "yes on u1", "no on u2"]) await press(`send ${click}`);
await sees("z: sell");
assert.ok(await page.locator(".state pre").evaluate((box) => box.scrollHeight <= box.clientHeight));
await type(survey.replaceAll("green", "blue"));
await sees("“Start again” clears them");
assert.match(faults.pop(), /status of 400/);
await press("Start again");
await press("send blue on x");

// A tab that is slow to hear of each edit does not write an old text over a newer one.
await page.goto(`${address}#lesson=2`);
await page.getByText("2 of 13.").waitFor();
const slow = await page.context().newPage();
await slow.addInitScript(`addEventListener("storage", () => { for (const end = Date.now() + 150; Date.now() < end; ); })`);
await slow.goto(`${address}#lesson=2`);
await slow.getByText("2 of 13.").waitFor();
const typed = " (* select select select *)";
await goTo("exec Main");
await page.keyboard.type(typed, { delay: 60 });
await slow.locator(".CodeMirror").getByText(typed.trim()).waitFor({ state: "attached" });
await page.reload();
await page.getByText("2 of 13.").waitFor();
assert.ok((await text()).includes(typed));
await slow.close();
await leave();
