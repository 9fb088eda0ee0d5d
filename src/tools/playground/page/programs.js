// The programs that the page can open, each as it was before any edit.

import * as storage from "./storage.js";

/** @import {Lesson} from "./manual.js" */

/** An example that no title lists goes under the last. */
const titles = {
  "From the paper": ["survey", "survey-hasty", "survey-reckless", "bank"],
  "Publishing a result": ["meeting", "pin-check", "randomized-response", "salaries", "vote-count"],
  "Whole systems": ["exam", "sealed-tender", "smart-grid", "vault"],
  "Secret state": ["ballot", "lockbox", "moving-average"],
  "Protocols without secrets": ["binary", "queue", "sieve"],
  "Secrets and regrading": [],
};

const blank = `secrecy #secret < () #public < (#secret) end
stype signature
  data number = 0..9999
  stype numbers = number * numbers
end
proc signature
  proc Main provide (output : numbers[#secret])
      using (input : numbers[#secret, #public]) =
    loop {
      v = receive input;
      send v to output
    }
end
exec Main
`;

export class Programs {
  /** @type {Map<string, CodeMirror.Doc>} */
  documents = new Map();

  /**
   * @param {Map<string, string>} examples
   * @param {Lesson[]} lessons
   */
  constructor(examples, lessons) {
    this.examples = examples;
    this.lessons = lessons;
  }

  /**
   * The user's own, which are stored in order as `link 1`, `link 2` or `new 1`.
   * @param {string} kind
   */
  own(kind) {
    const names = [];
    while (storage.load(`link:${kind} ${names.length + 1}`) !== null) names.push(`${kind} ${names.length + 1}`);
    return names;
  }

  /** @param {string} name */
  original(name) {
    return this.lessons.find((each) => each.name === name)?.program ?? this.examples.get(name) ?? storage.load(`link:${name}`) ?? (name.startsWith("tour/") ? storage.load(`text:${name}`) : null);
  }

  /**
   * The lesson whose task goes with a program.
   * @param {string} name
   */
  lessonOf(name) {
    return this.lessons.find((each) => each.name === (storage.load(`task:${name}`) ?? name));
  }

  /**
   * The program's text with its history, so that an edit can be taken back after a visit elsewhere, or a reload.
   * @param {string} name
   */
  document(name) {
    const document = this.documents.get(name) ?? this.reopened(name);
    this.documents.set(name, document);
    if (document.getValue() !== this.text(name).replace(/\r\n?/g, "\n")) document.setValue(this.text(name));
    return document;
  }

  /** @param {string} name */
  reopened(name) {
    const saved = storage.loadHistory(name);
    const document = CodeMirror.Doc(saved?.text ?? this.text(name), "sint");
    if (saved) document.setHistory(saved.history);
    return document;
  }

  saveHistories() {
    for (const [name, document] of this.documents) if (document.historySize().undo > 0) storage.saveHistory(name, document);
  }

  /** @param {string} name */
  text(name) {
    return storage.load(`text:${name}`) ?? this.original(name) ?? "";
  }

  /** @type {(kind: string, text: string) => string} */
  add(kind, text) {
    const name = `${kind} ${this.own(kind).length + 1}`;
    storage.save(`link:${name}`, text);
    return name;
  }

  addBlank() {
    return this.add("new", blank);
  }

  /**
   * A linked program has one entry of its own, so that it overwrites no edit, and keeps its own.
   * @param {string} text
   */
  linked(text) {
    const known = this.own("link").filter((name) => this.original(name) === text).reverse();
    return known.find((name) => this.text(name) !== text) ?? known[0] ?? this.add("link", text);
  }

  /** The groups of a menu. */
  menu() {
    const groups = new Map([["Tour", this.lessons.map(({ name, title }, index) => new Option(`${index + 1}. ${title}`, name))]]);
    const entries = Object.entries(titles).map(([title, stems]) => ({ title, names: stems.map((stem) => `${stem}.sint`) }));
    const others = [...this.examples.keys()].filter((name) => !entries.some(({ names }) => names.includes(name)));
    entries[entries.length - 1].names = others;
    entries.push({ title: "Yours", names: [...this.own("new"), ...this.own("link")] });
    const edited = storage.keys("text:tour/").map((key) => key.slice("text:".length));
    entries.push({ title: "Your edits of earlier lessons", names: edited.filter((name) => !this.lessonOf(name)) });
    for (const { title, names } of entries) if (names.length > 0) groups.set(title, names.map((name) => new Option(name, name)));
    return [...groups].map(([label, options]) => {
      const group = Object.assign(document.createElement("optgroup"), { label });
      group.append(...options);
      return group;
    });
  }
}
