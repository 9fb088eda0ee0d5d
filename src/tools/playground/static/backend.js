// The back end of the static site: the checker as WebAssembly, in workers. It takes the place of
// the page's own backend.js.

/** @import {Reply} from "../page/backend.js" */
/** @typedef {{name: string, body: string, resolve: (reply: Reply) => void, reject: (error: Error) => void, isRetry?: boolean}} Request */

export const notices = "THIRD-PARTY-NOTICES.txt";
const mostBytes = 256 * 1024;

// Not streamed, since a plain file server need not know the media type.
const bytes = fetch(new URL("sintegrity.wasm", import.meta.url)).then((response) => response.arrayBuffer());
let code = bytes.then((loaded) => WebAssembly.compile(loaded));
let compilations = 0;

/**
 * Code that the browser has optimized may take more stack than fresh code does. An empty section
 * with a new name keeps it from sharing the old code.
 */
async function compileAfresh() {
  const name = new TextEncoder().encode(String(++compilations));
  const section = new Uint8Array([0, name.length + 1, name.length, ...name]);
  return WebAssembly.compile(await new Blob([await bytes, section]).arrayBuffer());
}

/** One worker, and the requests that wait for it. The first of them is under way. */
class Lane {
  /** @type {Request[]} */
  requests = [];
  /** @type {Worker | undefined} */
  worker;

  /** @param {Request} request */
  add(request) {
    const stale = this.requests.findIndex(({ name }, index) => index > 0 && name === request.name);
    if (stale > 0) this.requests.splice(stale, 1)[0].reject(new Error("A later request took its place."));
    if (this.requests.push(request) === 1) this.startNext();
  }

  async startNext() {
    const [request] = this.requests;
    const compiled = await code.catch(() => null);
    if (!request || request !== this.requests[0]) return;
    if (!compiled) return this.abandon("The checker could not be loaded. Reload the page to try again.");
    this.worker ??= this.newWorker();
    this.worker.postMessage({ code: compiled, name: request.name, body: request.body });
  }

  newWorker() {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => {
      this.requests.shift()?.resolve(data);
      this.startNext();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      const overflowed = /call stack|too much recursion/i.test(event.message);
      const [request] = this.requests;
      if (overflowed && request && !request.isRetry) {
        request.isRetry = true;
        worker.terminate();
        this.worker = undefined;
        code = compileAfresh();
        return void this.startNext();
      }
      const cause = overflowed ? "The program nests too deeply for this browser. The checker" : "The checker crashed, and";
      this.abandon(`${cause} is restarted. Your text is kept.`);
    };
    return worker;
  }

  /** @param {string} why */
  abandon(why) {
    this.worker?.terminate();
    this.worker = undefined;
    for (const request of this.requests.splice(0)) request.reject(new Error(why));
  }
}

// A run or a search may be long, and must not hold up the checks.
const [checks, runs] = [new Lane(), new Lane()];
// This worker starts while the code is still on its way.
checks.worker = checks.newWorker();

/** @type {(name: string, body: string) => Promise<Reply>} */
export async function send(name, body) {
  if (new Blob([body]).size > mostBytes) return { status: 413, body: "" };
  const lane = ["run", "leaks", "reveals", "verify", "certify"].includes(name) ? runs : checks;
  return new Promise((resolve, reject) => lane.add({ name, body, resolve, reject }));
}

export function stop() {
  for (const lane of [checks, runs]) if (lane.requests.length > 0) lane.abandon("Stopped.");
}
