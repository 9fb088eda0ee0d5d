// The back end of `sintegrity serve`. The static site has another file in its place.

/** @typedef {{status: number, body: string}} Reply */

/** The address of the third-party notices, where the site has them. */
export const notices = "";

let pending = new AbortController();

/** @type {(name: string, body: string) => Promise<Reply>} */
export async function send(name, body) {
  const { signal } = pending;
  try {
    const response = await fetch(`api/${name}`, { method: "POST", body, signal });
    return { status: response.status, body: await response.text() };
  } catch {
    throw new Error(signal.aborted ? "Stopped." : "The checker does not answer. Is 'sintegrity serve' still running?");
  }
}

/** Gives up each request that is under way. */
export function stop() {
  pending.abort();
  pending = new AbortController();
}
