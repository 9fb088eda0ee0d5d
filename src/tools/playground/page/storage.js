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

/**
 * Keeps a program's undo history over a reload of this tab. That storage has a quota of its own, so
 * a long history never crowds out a text.
 * @type {(name: string, document: CodeMirror.Doc) => void}
 */
export function saveHistory(name, document) {
  try {
    sessionStorage.setItem(prefix + name, JSON.stringify({ text: document.getValue(), history: document.getHistory() }));
  } catch {
    // The text itself is saved apart from this.
  }
}

/** @type {(name: string) => {text: string, history: object} | null} */
export function loadHistory(name) {
  try {
    return JSON.parse(sessionStorage.getItem(prefix + name) ?? "null");
  } catch {
    return null;
  }
}

/** @param {string} start */
export function keys(start) {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix + start)).map((key) => key.slice(prefix.length)).sort();
  } catch {
    return [];
  }
}

/**
 * An event may come late, so the listener gets what is stored by then.
 * @param {(key: string, value: string) => void} listener hears what another tab saves
 */
export function watch(listener) {
  window.addEventListener("storage", ({ key }) => {
    const value = key?.startsWith(prefix) ? localStorage.getItem(key) : null;
    if (key && value !== null) listener(key.slice(prefix.length), value);
  });
}

/** @type {(text: string, lesson: number) => string} */
export function linkTo(text, lesson) {
  return `${location.origin}${location.pathname}#${lesson ? `lesson=${lesson}&` : ""}${new URLSearchParams({ program: text })}`;
}

/** Takes a program out of the address, so that a reload keeps later edits. Lessons count from 1. */
export function takeAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (fields.has("program")) history.replaceState(null, "", location.pathname);
  return { text: fields.get("program"), lesson: fields.get("lesson"), name: fields.get("example") ?? history.state?.name };
}

/**
 * Each visit to a program is an entry of the browser's history, which keeps its name.
 * @type {(name: string, lesson: number, isVisit: boolean) => void}
 */
export function setAddress(name, lesson, isVisit) {
  const isNew = isVisit && history.state?.name !== name;
  history[isNew ? "pushState" : "replaceState"]({ name }, "", location.pathname + (lesson ? `#lesson=${lesson}` : ""));
}
