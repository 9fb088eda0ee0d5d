// Opens the playground in headless Chromium, from `sintegrity serve` or from the static site.
import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { basename, dirname } from "node:path";
import { chromium } from "playwright-core";

async function started(command, words) {
  const server = spawn(command, words, { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => server.kill());
  return String(await once(server.stdout, "data")).match(/http:[^\s)]+/)[0];
}

/** The address of the page: that of a site's folder, under its name, or else our own server's. */
export async function serve(site) {
  if (!site) return started("sintegrity", ["serve", "--port", "0"]);
  const words = ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", dirname(site)];
  return `${await started("python3", words)}${basename(site)}/`;
}

export async function visit(address, pictures) {
  const browser = await chromium.launch({
    executablePath: String(execSync("command -v chromium")).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()));
  const editor = page.locator(".CodeMirror");
  return {
    page,
    editor,
    faults,
    sees: (text) => page.locator("#output").getByText(text).first().waitFor(),
    open: (name) => page.getByRole("tab", { name }).click(),
    press: (name) => page.getByRole("button", { name }).first().click(),
    choose: (name) => page.getByLabel("Example").selectOption(name),
    shoot: (name, options) => page.screenshot({ path: `${pictures}/${name}.png`, ...options }),
    text: () => editor.evaluate((node) => node.CodeMirror.getValue()),
    type: (value) => editor.evaluate((node, next) => node.CodeMirror.setValue(next), value),
    goTo: (words) =>
      editor.evaluate(({ CodeMirror: view }, before) => {
        view.focus();
        view.setCursor(view.posFromIndex(view.getValue().indexOf(before) + before.length));
      }, words),
    async leave() {
      assert.deepEqual(faults, []);
      await browser.close();
      process.exit();
    },
  };
}
