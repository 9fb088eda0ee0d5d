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
  viewport: { width: 1400, height: 760 },
  permissions: ["clipboard-read", "clipboard-write"],
});
context.setDefaultTimeout(90_000);
const page = await context.newPage();
const faults = [];
page.on("pageerror", (error) => faults.push(error));
page.on("console", (message) => message.type() === "error" && faults.push(message.text()));

const sees = (text) => page.locator("#output").getByText(text).first().waitFor();
const open = (name) => page.getByRole("tab", { name }).click();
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
await shoot("problems");

await open("Find a leak");
await sees("can tell two runs apart on 'u2'");
await page.getByAltText("Both runs").evaluate((image) => image.decode());
await shoot("leak");

const asked = "select w2 ask; case w2 { yes -> $2 | no -> $2 }";
const repaired = (await text()).replace(/^( {6}\| \w+ -> )(select z .*)/gm, `$1${asked}`);
await open("Problems");
await type(repaired.replace("select u ask", "select u aks"));
await page.getByRole("button", { name: "Fix: change it to 'ask'" }).click();
await sees("Accepted");
assert.equal(await text(), repaired);

await page.getByLabel("Example").selectOption("bank.sint");
await open("Problems");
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
await sees("z: sell, buy");
await shoot("run");
await page.getByLabel("Observer").selectOption("#guest");
await page.locator("#output").getByText("z: sell").waitFor({ state: "detached" });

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
