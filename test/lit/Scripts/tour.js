// Takes the tour, and holds each lesson to its verdict. The arguments are those of browser.js.
import assert from "node:assert/strict";
import { serve, visit } from "./page.js";

const codes = [
  "",
  "secret-reaches-public",
  "secret-reaches-public",
  "unsynchronized-branches",
  "value-not-allowed",
  "unsynchronized-branches",
  "unsynchronized-branches",
  "channel-left-open",
  "above-provided",
  "unsynchronized-branches",
];
const address = await serve(process.argv[3]);
const { page, sees, open, press, shoot, text, leave } = await visit(address, process.argv[2]);
const lesson = page.getByRole("article", { name: "Lesson" });

await page.goto(address);
assert.equal(await page.getByRole("link", { name: /a paper by/ }).getAttribute("href"), "https://arxiv.org/abs/2407.20410");
for (const [index, code] of codes.entries()) {
  await lesson.getByText(`${index + 1} of ${codes.length}.`).waitFor();
  await sees(code ? `error: ${code}` : "Accepted");
  assert.equal(await page.locator(".problem").count(), code ? 1 : 0);
  const task = await lesson.getByText("Task.").locator("..").textContent();
  await page.locator(".inlay").first().waitFor({ timeout: 300 }).catch(() => {});
  await shoot(`lesson-${index + 1}`);
  if (task.includes("Look at the leak")) {
    await press("Show the leak");
    await sees("can tell two runs apart");
    await page.getByAltText("Run 2").evaluate((image) => image.decode());
    await shoot(`lesson-${index + 1}-leak`);
    await open("Problems");
  }
  const before = await text();
  await press("Show the solution");
  assert.notEqual(await text(), before);
  await sees("Accepted");
  if (index + 1 < codes.length) await press("Next");
}
await leave();
