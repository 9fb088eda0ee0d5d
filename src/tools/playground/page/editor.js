// CodeMirror, with the checker's positions.

import "./language.js";

/** @import {Cursor, Diagnostic, Fix, Hint, Place} from "./checker.js" */

export class Editor {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    /** @type {CodeMirror.TextMarker[]} */
    this.hints = [];
    /** @type {{diagnostic: Diagnostic, marks: CodeMirror.TextMarker[]}[]} */
    this.underlined = [];
    /** @type {CodeMirror.TextMarker[]} */
    this.edited = [];
    // Tab is left to the browser, so that the keyboard is never trapped here.
    this.view = CodeMirror(parent, {
      mode: "sint",
      theme: "sint",
      lineNumbers: true,
      lineWrapping: true,
      screenReaderLabel: "Program",
      extraKeys: { Tab: false, "Shift-Tab": false },
    });
    // A line that wraps goes on under its own indentation.
    this.view.on("renderLine", (_, line, node) => {
      const hang = line.text.search(/\S|$/) + 4;
      node.style.textIndent = `-${hang}ch`;
      node.style.paddingLeft = `calc(4px + ${hang}ch)`;
    });
    new ResizeObserver(() => this.view.refresh()).observe(parent);
    this.view.on("beforeChange", () => this.edited.splice(0).forEach((mark) => mark.clear()));
  }

  /**
   * The checker counts code points, and CodeMirror UTF-16 units.
   * @param {Place} place
   * @returns {[CodeMirror.Position, CodeMirror.Position]}
   */
  range(place) {
    /** @type {(line: number, column: number) => CodeMirror.Position} */
    const position = (line, column) => ({
      line: line - 1,
      ch: [...(this.view.getLine(line - 1) ?? "")].slice(0, column - 1).join("").length,
    });
    return [position(place.line, place.column), position(place.endLine, place.endColumn)];
  }

  /** @param {Diagnostic[]} diagnostics */
  underline(diagnostics) {
    /** @type {(place: Place, kind: string) => CodeMirror.TextMarker} */
    const mark = (place, kind) => {
      const [from, to] = this.range(place);
      if (from.line === to.line && from.ch === to.ch) from.ch = Math.max(from.ch - 1, 0);
      return this.view.markText(from, to, { className: `mark-${kind}` });
    };
    this.view.operation(() => {
      for (const { marks } of this.underlined) marks.forEach((old) => old.clear());
      this.underlined = diagnostics.map((diagnostic) => ({
        diagnostic,
        marks: [mark(diagnostic, diagnostic.severity), ...diagnostic.notes.map((note) => mark(note, "note"))],
      }));
    });
  }

  /**
   * The errors and notes that are underlined at a position.
   * @param {CodeMirror.Position} position
   */
  messagesAt(position) {
    const here = this.view.findMarksAt(position);
    return this.underlined.flatMap(({ diagnostic, marks }) =>
      [diagnostic, ...diagnostic.notes]
        .map(({ message }, index) => ({ message, kind: index === 0 ? diagnostic.severity : "note" }))
        .filter((_, index) => here.includes(marks[index])),
    );
  }

  /** @param {Hint[]} hints */
  showHints(hints) {
    this.view.operation(() => {
      for (const old of this.hints.splice(0)) old.clear();
      for (const hint of hints) {
        const widget = document.createElement("span");
        widget.className = hint.padded ? "inlay padded" : "inlay";
        widget.textContent = hint.text;
        this.hints.push(this.view.setBookmark(this.range(hint)[0], { widget, handleMouseEvents: true }));
      }
    });
  }

  /** @type {(position: CodeMirror.Position) => Cursor} */
  cursorAt({ line, ch }) {
    const column = [...this.view.getLine(line).slice(0, ch)].length + 1;
    return { text: this.view.getValue(), line: line + 1, column };
  }

  /**
   * Moves the text in the editor, and not the page around it.
   * @param {Place} place
   */
  scrollTo(place) {
    const { clientHeight } = this.view.getScrollInfo();
    // CodeMirror only guesses how lines wrap until it has drawn them, so the first try may miss.
    for (let tries = 0; tries < 2; tries += 1) {
      const { top } = this.view.charCoords(this.range(place)[0], "local");
      this.view.scrollTo(0, top > 0.75 * clientHeight ? top - clientHeight / 2 : 0);
    }
  }

  /** @param {Place} place */
  reveal(place) {
    const [from, to] = this.range(place);
    this.view.setSelection(to, from);
    this.view.scrollIntoView({ from, to }, 80);
    this.view.focus();
  }

  /**
   * Marks what an edit wrote, until the next change, and shows the first of it.
   * @param {[CodeMirror.Position, CodeMirror.Position][]} ranges
   */
  showEdited(ranges) {
    this.edited = ranges.map(([from, to]) => this.view.markText(from, to, { className: "mark-edited" }));
    this.view.setCursor(ranges[0][1]);
    this.view.scrollIntoView({ from: ranges[0][0], to: ranges[0][1] }, 80);
    this.view.getWrapperElement().scrollIntoView({ block: "nearest" });
  }

  /** @param {Fix} fix */
  apply(fix) {
    let shift = 0;
    const edits = fix.edits.map((edit) => {
      const [from, to] = this.range(edit).map((position) => this.view.indexFromPos(position));
      const begin = from + shift;
      shift += edit.text.length - (to - from);
      return { begin, end: to + shift, text: edit.text };
    });
    this.view.operation(() => {
      // The fix may write what they show.
      this.showHints([]);
      for (const edit of [...fix.edits].reverse()) this.view.replaceRange(edit.text, ...this.range(edit));
    });
    const written = edits.filter(({ text }) => text);
    this.showEdited((written.length ? written : edits).map(({ begin, end }) => [this.view.posFromIndex(begin), this.view.posFromIndex(end)]));
    this.view.focus();
  }

  /**
   * Changes only what differs, so that the cursor and the scroll position stay where they can.
   * @param {string} text
   * @returns {[CodeMirror.Position, CodeMirror.Position]} the new part
   */
  replace(text) {
    const old = this.view.getValue();
    let [begin, tail] = [0, 0];
    while (begin < Math.min(old.length, text.length) && old[begin] === text[begin]) begin += 1;
    while (tail < Math.min(old.length, text.length) - begin && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
    const from = this.view.posFromIndex(begin);
    this.view.replaceRange(text.slice(begin, text.length - tail), from, this.view.posFromIndex(old.length - tail));
    return [from, this.view.posFromIndex(text.length - tail)];
  }
}
