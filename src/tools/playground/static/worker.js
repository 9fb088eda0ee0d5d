// Runs the WebAssembly checker off the page's thread, one request at a time.

// @ts-expect-error: the build of the site makes this file.
import load from "./sintegrity.js";

/**
 * @typedef {{stringToNewUTF8: (text: string) => number, UTF8ToString: (pointer: number) => string,
 *   _free: (pointer: number) => void, _sintegrityAnswer: (call: number, request: number) => number,
 *   _sintegrityReply: () => number}} Checker
 * @type {Promise<Checker> | undefined}
 */
let loaded;

/**
 * A worker's own stack is too small for the deepest nesting that the language allows. A function
 * that may suspend runs on another, of twice the size, in the browsers that have those.
 * @param {Checker["_sintegrityAnswer"]} exported
 * @returns {(call: number, request: number) => number | Promise<number>}
 */
const onLargestStack = (exported) => Reflect.get(WebAssembly, "promising")?.(exported) ?? exported;

/** @param {MessageEvent<{code: WebAssembly.Module, name: string, body: string}>} event */
async function answer({ data: { code, name, body } }) {
  loaded ??= load({
    /** @type {(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) => void} */
    instantiateWasm: (imports, done) => void WebAssembly.instantiate(code, imports).then(done, reportError),
  });
  const checker = await /** @type {Promise<Checker>} */ (loaded);
  const [call, request] = [name, body].map((text) => checker.stringToNewUTF8(text));
  const status = await onLargestStack(checker._sintegrityAnswer)(call, request);
  checker._free(call);
  checker._free(request);
  postMessage({ status, body: checker.UTF8ToString(checker._sintegrityReply()) });
}

// The page replaces a worker that has had an error.
addEventListener("message", (event) => void answer(event).catch(reportError));
