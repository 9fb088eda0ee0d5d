// Holds the static site in a folder to the native checker's replies, its size, and its workers' duties.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { serve, visit } from "./page.js";

const [site, root] = process.argv.slice(2);
const [address, native] = await Promise.all([serve(site), serve()]);
const { page, sees, open, press, text, type, leave } = await visit(address);

const gzipped = (names) => names.reduce((sum, name) => sum + gzipSync(readFileSync(`${site}/${name}`)).length, 0);
const files = readdirSync(site);
const [whole, code] = [files, files.filter((name) => !/\.(md|txt)$/.test(name))].map(gzipped);
console.log(`gzipped: the whole site ${whole} bytes, and its code ${code}`);
assert.ok(whole <= 1_700_000 && code < 1_500_000);
assert.match(readFileSync(`${site}/THIRD-PARTY-NOTICES.txt`, "utf8"), /ANTLR[^]*CaDiCaL[^]*CodeMirror[^]*Emscripten/);

await page.goto(address);
await sees("Accepted");

async function expectSameReply(what, name, request) {
  const body = JSON.stringify(request);
  const [ours, response] = await Promise.all([
    page.evaluate(async (words) => (await import("./backend.js")).send(...words), [name, body]),
    fetch(`${native}api/${name}`, { method: "POST", body }),
  ]);
  assert.deepEqual([ours.status, JSON.parse(ours.body)], [response.status, await response.json()], `${name}: ${what}`);
  return JSON.parse(ours.body);
}

await expectSameReply("all", "examples", {});
for (const folder of ["examples", "test/lit"])
  for (const path of readdirSync(`${root}/${folder}`, { recursive: true }).filter((name) => name.endsWith(".sint")))
    for (const text of readFileSync(`${root}/${folder}/${path}`, "utf8").split("(* ----- *)")) {
      const { accepted } = await expectSameReply(path, "check", { text, view: "ir" });
      for (const name of ["hints", "format"]) await expectSameReply(path, name, { text });
      await expectSameReply(path, "run", { text, random: true, steps: 60 });
      if (!accepted && (folder === "examples" || text.includes("(* leaks: leak *)"))) await expectSameReply(path, "leaks", { text });
    }

const nest = (open, core, close, depth = 1999) => open.repeat(depth) + core + close.repeat(depth);
const program = (types, body) =>
  `secrecy #a < () end stype signature stype s = &{a -> s} ${types} end
   proc signature proc P provide (x : s[#a]) = ${body} end exec P`;
const call = "instantiate x = P()";
for (const text of [
  program(`stype t = ${nest("+{a -> ", "1", "}")}`, call),
  program(`stype t = ${nest("(", "1", ")")} stype l<A> = A * 1 stype u = 1 * ${nest("l<", "1", ">", 99)}`, call),
  program("", nest("case x { a -> ", call, "}")),
  program("", `${nest("case x { _ -> ", "", "}", 1998)}; ${call}`),
  program("", `${nest("if true { ", "", "}")}; ${call}`),
  program("", `n = ${nest("(1 + ", "1", ")")}; ${call}`),
]) {
  assert.ok((await expectSameReply(text.slice(50, 90), "check", { text, view: "full" })).accepted);
  for (const name of ["hints", "format"]) await expectSameReply(text.slice(50, 90), name, { text });
}

// A search that never answers holds up no check, and can be stopped.
const typed = readFileSync(`${root}/examples/survey-hasty.sint`, "utf8");
// Deep nesting may have replaced a worker, so both start again, in order.
await page.reload();
await sees("Accepted");
await expectSameReply("a new worker", "run", { text: typed });
await type(typed);
const [checking, searching] = page.workers();
await searching.evaluate("self.postMessage = () => { for (;;); }");
await open("Find a leak");
await page.getByRole("button", { name: "Stop" }).waitFor();
await page.evaluate(async () => (await import("./checker.js")).check({ text: "", view: "", process: "" }));
await press("Stop");
await sees("Stopped.");

// A worker that has an error is replaced.
await open("Problems");
await sees("Show the leak");
await checking.evaluate("self.postMessage = () => { throw new Error('broken'); }");
await open("Full program");
await sees("The checker crashed, and is restarted");
assert.equal(await text(), typed);
await press("Try again");
await sees("until the problems are mended");
await leave();
