// Uses the playground in headless Chromium, and saves a screenshot of each view in the given folder.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";

const server = spawn("sintegrity", ["serve", "--port", "0"]);
process.on("exit", () => server.kill());
const address = String(await once(server.stdout, "data")).trim();
const browser = await chromium.launch({
  executablePath: String(execSync("command -v chromium")).trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
const context = await browser.newContext({
  viewport: { width: 1280, height: 800 },
  permissions: ["clipboard-read", "clipboard-write"],
});
context.setDefaultTimeout(90_000);
const page = await context.newPage();
const faults = [];
page.on("pageerror", (error) => faults.push(error));
page.on("console", (message) => message.type() === "error" && faults.push(message.text()));

const sees = (text) => page.locator("#output").getByText(text).first().waitFor();
const open = (name) => page.getByRole("tab", { name }).click();
const press = (name) => page.getByRole("button", { name }).click();
const shoot = (name) => page.screenshot({ path: `${process.argv[2]}/${name}.png` });
const editor = page.locator(".CodeMirror");
const text = () => editor.evaluate((node) => node.CodeMirror.getValue());
const type = (value) => editor.evaluate((node, next) => node.CodeMirror.setValue(next), value);

await page.goto(address);
await sees("Accepted");
await page.getByLabel("Example").selectOption("survey-hasty.sint");
await page.getByRole("button", { name: /not synchronized/ }).click();
assert.equal((await page.locator(".mark-error").allTextContents()).join(""), "case x");
assert.equal(await page.locator("#passes .failed").textContent(), "✗ infer");
const hint = (label) => page.locator(".inlay", { hasText: label }).first();
await hint("[#bank, #guest]").waitFor();
await shoot("problems");

// The report and both runs are whole on the screen, at a size that can be read.
await open("Find a leak");
await sees("can tell two runs apart on 'u2'");
const both = page.getByAltText("Both runs");
await both.evaluate((image) => image.decode());
await shoot("leak");
const scale = () => both.evaluate((image) => image.width / image.naturalWidth);
assert.ok((await scale()) > 0.7);
assert.ok(await page.locator("#panel").evaluate((panel) => panel.scrollHeight <= panel.clientHeight));
await press("Zoom in");
assert.ok((await scale()) > 1);
await press("Replay run 2");
await sees("z: buy");
assert.match(await page.getByLabel("Inputs").inputValue(), /x=red/);
await shoot("replay");

await open("Problems");
await press(/^Fix: add 'select w2 ask/);
await sees("Accepted");

// Hover offers the inferred header, and completion follows the protocol.
const goTo = (words) =>
  editor.evaluate(({ CodeMirror: view }, before) => {
    view.focus();
    view.setCursor(view.posFromIndex(view.getValue().indexOf(before) + before.length));
  }, words);
await goTo("proc Surveyor");
await page.locator(".CodeMirror-line", { hasText: "proc Surveyor" }).hover({ position: { x: 90, y: 8 } });
await page.getByRole("tooltip").getByText("as called by").waitFor();
await shoot("hover");
await press("write the inferred header of 'Surveyor'");
assert.match(await text(), /proc Surveyor provide \(w : vote\[#bank, #guest\]\)/);
await goTo("select u ask");
for (const key of ["Backspace", "Backspace", "Backspace", "a"]) await page.keyboard.press(key);
await page.getByRole("option", { name: /^ask/ }).waitFor();
await shoot("completion");
await page.keyboard.press("Enter");
assert.match(await text(), /select u ask;/);
await sees("Accepted");
const repaired = await text();
await open("Full program");
await sees(/proc Analyzer\[/);
await shoot("full");

await page.getByLabel("Example").selectOption("bank.sint");
await open("Full program");
await page.keyboard.press("ArrowRight");
await sees("sync: tok_white ~ tok_black");
await shoot("ir");
await page.keyboard.press("ArrowRight");
await sees("Unsync-Spawn₁");
await shoot("derivation");
await open("Lattice");
await page.getByAltText("Hasse diagram").waitFor();
await shoot("lattice");

await page.emulateMedia({ colorScheme: "dark" });
await page.getByLabel("Example").selectOption("survey.sint");
await open("Run");
for (const click of ["green on x", "yes on u1", "no on u2"]) await press(`send ${click}`);
await sees("z: sell");
await press("Undo");
await press("send yes on u2");
await sees("z: buy");
await shoot("run");
await page.getByLabel("Observer").selectOption("#guest");
await sees("#guest has seen");
assert.equal(await page.locator("#output").getByText("z: buy").count(), 0);
await shoot("observer");
await page.getByLabel("Observer").selectOption("");
await press("Use the example's inputs");
await sees("z: sell, buy");

// Edits survive a change of example and a reload, and a link overwrites none.
await page.getByLabel("Example").selectOption("survey-hasty.sint");
await page.reload();
await sees("Accepted");
assert.equal(await text(), repaired);
const markup = "<img src=x onerror=alert(1)> é 😀";
await page.getByLabel("Example").selectOption("queue.sint");
await type(markup);
await page.getByRole("button", { name: "Copy link" }).click();
await page.getByText("The link is copied").waitFor();
const link = await page.evaluate("navigator.clipboard.readText()");
await page.getByLabel("Example").selectOption("survey-hasty.sint");
await page.goto(link);
await sees("expected 'secrecy'");
assert.equal(await text(), markup);
assert.equal(await page.locator("img").count(), 0);
await page.getByLabel("Example").selectOption("survey-hasty.sint");
assert.equal(await text(), repaired);

await page.setViewportSize({ width: 380, height: 800 });
await page.getByRole("button", { name: "Restore" }).click();
await sees("not synchronized");
assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 380"));
await shoot("narrow");

assert.deepEqual(faults, []);
await browser.close();
process.exit();
