// Where edits live: in the browser's storage, one entry for each example, and in links.

const prefix = "sintegrity:";

/** Holds what the browser would not store, so that a change of example still loses nothing. */
const unsaved = new Map();

/**
 * @param {string} key
 * @returns {string | null}
 */
export function load(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(prefix + key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} value
 * @returns {boolean} whether it will survive a reload
 */
export function save(key, value) {
  try {
    localStorage.setItem(prefix + key, value);
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, value);
    return false;
  }
}

/** @param {string} text */
export function linkTo(text) {
  return `${location.origin}${location.pathname}#${new URLSearchParams({ program: text })}`;
}

/** Takes the program out of the address, so that a reload keeps later edits. */
export function takeLinkedProgram() {
  const text = new URLSearchParams(location.hash.slice(1)).get("program");
  if (text !== null) history.replaceState(null, "", location.pathname);
  return text;
}
