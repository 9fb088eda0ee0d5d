// Takes the tour, and does each task by typing. The arguments are those of browser.js.
import assert from "node:assert/strict";
import { serve, visit } from "./page.js";

// For each lesson: its error, and what to type after some words, once so many characters are deleted.
const lessons = [
  [""],
  ["", "select m fail", 0, "; select b ring"],
  ["secret-reaches-public", "pass; select b ring", 15, ""],
  ["", "sum(points) + 10", 16, "min(100, 10 + sum(points))"],
  ["secret-reaches-public", "};", 0, " regrade;"],
  ["unsynchronized-branches", "select m pass", 0, "; select p ask; again = receive p"],
  ["secret-reaches-public", "receive p };", 0, " points = declassify points to r;"],
  ["", "min(a, b)", 0, " / 5"],
  ["channel-left-open", "Report(s);", 0, " send r to m;"],
  ["above-provided", "teacher]", 0, " pupil <= teacher"],
  ["unsynchronized-branches", "else { select z sell }\n    }", 6, "; select w2 ask; second = receive w2\n    }"],
  ["", "s > 50", 2, "49"],
  [""],
];
const address = await serve(process.argv[3]);
const { page, faults, sees, open, press, shoot, text, type, goTo, leave } = await visit(address, process.argv[2]);
const lesson = page.getByRole("article", { name: "Lesson" });
const reach = (number) => lesson.getByText(`${number} of ${lessons.length}.`).waitFor();
const focused = () => page.evaluate("document.activeElement.tagName");

// The first lesson can be read while the checker is still on its way.
let letLoad;
const loaded = new Promise((resolve) => (letLoad = resolve));
await page.route(/\/api\/examples$|\.wasm$/, (route) => loaded.then(() => route.continue()));
await page.goto(address, { waitUntil: "commit" });
await lesson.getByText("A quiz master").waitFor();
await sees("Loading the checker");
letLoad();
await sees("Accepted");
assert.equal(await page.locator("#verdict").getAttribute("aria-live"), "polite");
await page.locator(".cm-keyword", { hasText: /^loop$/ }).hover();
await page.getByRole("tooltip").getByText("repeats its block").waitFor();
await page.mouse.move(0, 0);
assert.equal(await page.getByRole("link", { name: /a paper by/ }).getAttribute("href"), "https://arxiv.org/abs/2407.20410");
for (const [index, [code, words, deleted, typed]] of lessons.entries()) {
  await reach(index + 1);
  await sees(code ? `error: ${code}` : words ? "The task is still to do" : "Accepted");
  assert.ok(page.url().endsWith(`#lesson=${index + 1}`));
  assert.equal(await page.locator(".problem").count(), code ? 1 : 0);
  await page.locator(".inlay").first().waitFor({ timeout: 300 }).catch(() => {});
  await shoot(`lesson-${index + 1}`);
  if ((await lesson.textContent()).includes("Look at the leak")) {
    await press("Show the leak");
    await sees("can tell two runs apart");
    await page.getByAltText("Run 2").evaluate((image) => image.decode());
    assert.notEqual(await focused(), "BODY");
    await shoot(`lesson-${index + 1}-leak`);
    await open("Problems");
  }
  if (words) {
    await goTo(words);
    for (let count = 0; count < deleted; count += 1) await page.keyboard.press("Backspace");
    await page.keyboard.insertText(typed);
    await sees("Solved.");
    const own = await text();
    await press("Restore");
    await press("Show the solution");
    await page.waitForTimeout(300);
    await sees("Solved.");
    for (let count = 0; count < 2; count += 1) await page.keyboard.press("Control+z");
    assert.equal(await text(), own);
  }
  if (index + 1 < lessons.length) {
    await press("Next");
    assert.equal(await focused(), "H2");
  }
}

// Each lesson has an address, and keeps its history.
await page.goBack();
await reach(12);
await page.goto(`${address}#lesson=5`);
await reach(5);
await press("Restore");
await type((await text()).replace("bell[#public]", "bell[#secret, #public]"));
await sees("the policy must stay, with the label [#public] on 'b'");
await page.goto(`${address}#lesson=4`);
await reach(4);
const wrong = (await text()).replace("send mark(points) to m", "if sum(points) < 90 { send mark(points) to m }");
await type(wrong);
await sees(/given p=.*, it should send .* on 'm', but sends/);
await press("Show the solution");
await press("Next");
await lesson.getByRole("button", { name: "Back" }).click();
await page.reload();
await sees("Solved.");
await press("Take back");
assert.equal(await text(), wrong);
await open("Run");
await page.getByLabel("data to send on p").fill("[1, 2]");
await page.keyboard.press("Enter");
await sees("m: 13");
assert.equal(await page.locator("#verdict").textContent(), "Accepted, not solved");
assert.notEqual(await focused(), "BODY");
await shoot("data-run");

// Mistyped data stays in its field, and the run stays where it was.
await page.keyboard.type("[1, 99]");
await page.keyboard.press("Enter");
await sees("allows only an array of 2 numbers");
await sees("m: 13");
assert.equal(await page.evaluate("document.activeElement.value"), "[1, 99]");
await shoot("mistyped-data");
// The browser logs the status with which a server refuses it.
if (faults.at(-1)?.includes?.("status of 400")) faults.pop();
await page.getByLabel("data to send on p").fill("[1, 9]");
await page.keyboard.press("Enter");
await sees("m: 13, 20");

// A link keeps its task, and another tab's edit is not lost in silence.
await press("Copy link");
await page.getByText("The link is copied").waitFor();
const other = await page.context().newPage();
await other.goto(await page.evaluate("navigator.clipboard.readText()"));
await other.getByText("The task is still to do: given p=").waitFor();
await other.goto(`${address}#lesson=4`);
await other.getByRole("button", { name: "Restore" }).click();
await page.getByText("Another tab changed this program").waitFor();
await other.close();

await page.goto(`${address}#lesson=8`);
await press("Restore");
await open("Reveals");
await sees("not allowed: #public can tell apart");
await shoot("reveals-witness");
await page.getByLabel("May learn").fill("");
await page.getByLabel("May learn").blur();
await page.getByAltText("Which secrets give which view").evaluate((image) => image.decode());
await page.getByRole("listitem").getByText("This gives the secret away whole").waitFor();
assert.ok(await page.locator(".frame").evaluate((frame) => frame.querySelector("img").height < frame.clientHeight));
await shoot("reveals");
await type("broken");
await press("Show the problem");
await sees("error: syntax-error");

// What format version 3 of the page stored under a lesson that is gone.
await page.evaluate(`Object.assign(localStorage, { "sintegrity:current": "tour/cell.sint", "sintegrity:text:tour/cell.sint": "my cells" })`);
await page.goto(`${address}manual.html?page=patterns`);
await page.getByRole("link", { name: "declassifies" }).click();
await page.locator("#declassification").waitFor();
await shoot("manual");
await page.getByRole("link", { name: "Playground" }).first().click();
await sees("expected 'secrecy'");
assert.equal(await text(), "my cells");

await page.setViewportSize({ width: 390, height: 844 });
await page.goto(`${address}#lesson=3`);
await reach(3);
await page.locator("footer").scrollIntoViewIfNeeded();
assert.equal((await page.getByText("Accepted, and solved").boundingBox()).y, 0);
await shoot("phone-lesson");
await leave();
