// Uses each view of the playground, and saves pictures in a folder. A second folder is a static site.
import assert from "node:assert/strict";
import { serve, visit } from "./page.js";

const address = await serve(process.argv[3]);
const { page, sees, open, press, choose, shoot, text, type, goTo, leave } = await visit(address, process.argv[2]);
const scaleOf = (name) => page.getByAltText(name).evaluate(async (image) => (await image.decode(), image.width / image.naturalWidth));
const editorBox = () => page.locator("#editor").boundingBox();

await page.goto(address);
await sees("Accepted");
await choose("survey-hasty.sint");
await press(/not synchronized/);
assert.equal((await page.locator(".mark-error").allTextContents()).join(""), "case x");
assert.equal(await page.locator("#passes .failed").textContent(), "✗ infer");
await page.locator(".inlay", { hasText: "[#bank, #guest]" }).first().waitFor();
assert.ok(!(await page.getByText("the secret comes in on").isVisible()));
await page.locator(".mark-error").first().hover();
await page.getByRole("tooltip").getByText("error: the branches of this case").waitFor();
await press("Explain");
await sees("all branches must do the same");
await shoot("problems");

// From the error to its leak, a replay, and the repair. The editor only makes room below it.
const place = await editorBox();
await open("Run");
await page.getByLabel("Observer").selectOption("#bank");
await open("Problems");
await press("Show the leak");
await sees("can tell two runs apart on 'u2'");
assert.ok((await scaleOf("Run 1")) > 0.8);
assert.deepEqual({ ...(await editorBox()), height: place.height }, place);
const [left, right] = await Promise.all((await page.locator(".frame").all()).map((each) => each.boundingBox()));
assert.ok(left.y === right.y && left.x + left.width < right.x && right.y + right.height < 800);
assert.ok(await page.locator(".frame").evaluateAll((frames) => frames.every((each) => each.scrollWidth === each.clientWidth)));
await shoot("leak");
await press("Zoom in");
assert.ok((await scaleOf("Run 1")) > 1);
await press("Replay run 2");
await sees("#guest has seen");
assert.match(await page.getByLabel("Inputs").inputValue(), /x=red/);
assert.deepEqual(await editorBox(), place);
await shoot("replay");
await open("Find a leak");
await goTo("(*");
await press(/^Fix: add 'select w2 ask/);
await sees("no leak was found");
assert.match((await page.locator(".mark-edited").allTextContents()).join(""), /select w2 ask/);
const mark = await page.locator(".mark-edited").first().boundingBox();
assert.ok(place.y < mark.y && mark.y < place.y + place.height);
await open("Problems");
await sees("Accepted");

// Hover offers the inferred header, and completion follows the protocol.
await goTo("proc Surveyor");
await page.locator(".CodeMirror-line", { hasText: "proc Surveyor" }).hover({ position: { x: 90, y: 8 } });
await page.getByRole("tooltip").getByText("as called by").waitFor();
await shoot("hover");
await press("write the inferred header of 'Surveyor'");
assert.match(await text(), /proc Surveyor provide \(w : vote\[#bank, #guest\]\)/);
await goTo("select u ask");
for (const key of ["Backspace", "Backspace", "Backspace", "a"]) await page.keyboard.press(key);
await page.getByRole("option", { name: /^ask/ }).waitFor();
await page.keyboard.press("Enter");
assert.match(await text(), /select u ask;/);
await sees("Accepted");
const repaired = await text();
await open("Full program");
await sees(/proc Analyzer\[/);
assert.ok((await page.locator("#output .cm-keyword").count()) > 20);
await shoot("full");

// In a new program, typing indents, a case gets its branches, and Format tidies.
await open("Problems");
await press("New");
await sees("Accepted");
await type((await text()).replace("data number = 0..9999", "enum number = 0..1").replace("send v to output", "send v to output;"));
await goTo("send v to output;");
await page.keyboard.press("Enter");
await page.keyboard.type("ca");
await page.getByRole("option", { name: /^case input/ }).click();
await page.locator(".CodeMirror-line", { hasText: "| 1 ->" }).waitFor();
await page.keyboard.insertText("select output 1");
assert.match(await text(), /\n {6}case input \{\n {6}\| 0 -> select output 1\n {6}\| 1 -> \n {6}\}/);
await sees("Accepted");
await press("Format");
await page.locator(".CodeMirror-line", { hasText: /^secrecy$/ }).waitFor();

await choose("bank.sint");
await open("Full program");
await page.keyboard.press("ArrowRight");
await sees("tok_white -> b");
await shoot("ir");
await page.keyboard.press("ArrowRight");
await sees("Unsync-Spawn₁");
await shoot("derivation");
await open("Lattice");
await page.getByAltText("Hasse diagram").waitFor();
await shoot("lattice");

// A long diagram can be read, and keeps the names of its columns in view.
await open("Run");
await sees("out-of-steps after 100 steps");
assert.ok((await scaleOf("Sequence diagram")) > 0.8);
assert.ok(await page.getByRole("button", { name: "Use the example's inputs" }).isHidden());
const [frame, names] = await Promise.all([".frame", ".headings"].map((part) => page.locator(part).boundingBox()));
assert.ok(Math.abs(frame.y - names.y) < 3 && (await page.locator(".frame").evaluate((node) => node.scrollTop)) > 100);
assert.match(await page.locator(".headings").textContent(), /w1\[#alice\]/);
await shoot("bank");
await press("Go on");
await sees("out-of-steps after 200 steps");
assert.match(decodeURIComponent(await page.getByAltText("Sequence diagram").getAttribute("src")), /Only the end of the run/);
await shoot("bank-end");
await choose("sieve.sint");
await press("Use the example's inputs");
await sees("s: prime, prime, composite, prime, composite, prime, composite, composite");

await page.emulateMedia({ colorScheme: "dark" });
await choose("survey.sint");
for (const click of ["green on x", "yes on u1", "no on u2"]) await press(`send ${click}`);
await sees("z: sell");
await press("Undo");
await press("send yes on u2");
await sees("z: buy");
assert.match(await page.locator(".sheet img").evaluate((image) => image.ownerDocument.defaultView.getComputedStyle(image).filter), /invert/);
await shoot("dark-run");
await page.getByLabel("Observer").selectOption("#guest");
await sees("#guest has seen");
assert.equal(await page.locator("#output").getByText("z: buy").count(), 0);
await page.getByLabel("Observer").selectOption("");
await press("Use the example's inputs");
await sees("z: sell, buy");

// Edits survive a change of example and a reload. A link overwrites none, and keeps its own.
await choose("survey-hasty.sint");
await page.reload();
await sees("Accepted");
assert.equal(await text(), repaired);
const markup = "<img src=x onerror=alert(1)> é 😀";
await choose("queue.sint");
await type(markup);
await press("Copy link");
await page.getByText("The link is copied").waitFor();
const link = await page.evaluate("navigator.clipboard.readText()");
await choose("survey-hasty.sint");
await page.goto(link);
await sees("expected 'secrecy'");
assert.equal(await text(), markup);
assert.equal(await page.locator("img").count(), 0);
await type("edited");
await choose("survey-hasty.sint");
assert.equal(await text(), repaired);
await page.goto(link);
await page.getByText("This has your earlier edits").waitFor();
assert.equal(await text(), "edited");
assert.equal(await page.getByRole("option", { name: /^link/ }).count(), 1);

// What format version 2 of the page stored.
await page.evaluate(`Object.assign(localStorage, { "sintegrity:current": "link 2", "sintegrity:link:link 2": "old",
  "sintegrity:text:link 2": "old, edited", "sintegrity:text:login.sint": "mine" })`);
// A reload stays with the tab's own program, so this is a new visit.
await page.goto("about:blank");
await page.goto(address);
await sees("expected 'secrecy'");
assert.equal(await text(), "old, edited");
await choose("login.sint");
assert.equal(await text(), "mine");

await page.emulateMedia({ colorScheme: "light" });
await page.setViewportSize({ width: 390, height: 844 });
await choose("survey-hasty.sint");
await press("Restore");
await press("Show the leak");
assert.ok((await scaleOf("Run 2")) > 0.8);
assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 390"));
assert.ok((await page.locator(".frame").last().evaluate((node) => node.scrollLeft)) > 100);
await shoot("phone-leak");
await leave();
