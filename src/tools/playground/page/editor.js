// CodeMirror, with the language's highlighting and the checker's positions.

/** @import {Cursor, Diagnostic, Fix, Hint, Place} from "./checker.js" */

const keywords = new Set(
  `secrecy theory stype signature proc provide using at end exec select case send to receive wait
   close forward instantiate unit type session spawn execute regrade enum cell if else for in`.split(/\s+/),
);

CodeMirror.defineMode("sint", () => ({
  startState: () => ({ comments: 0 }),
  token(stream, state) {
    if (stream.match("(*")) state.comments += 1;
    else if (state.comments === 0) return tokenStyle(stream);
    else if (stream.match("*)")) state.comments -= 1;
    else stream.next();
    return "comment";
  },
}));

/** @param {CodeMirror.StringStream} stream */
function tokenStyle(stream) {
  if (stream.match(/^(\|_\||<=|->|-o|[*+&⊔⊑⊕⊗⊸→])/)) return "operator";
  if (!stream.match(/^#?[\p{L}\p{M}\p{Nd}_']+/u)) stream.next();
  if (stream.current().startsWith("#")) return "atom";
  return keywords.has(stream.current()) ? "keyword" : null;
}

export class Editor {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    /** @type {CodeMirror.TextMarker[]} */
    this.hints = [];
    // Tab is left to the browser, so that the keyboard is never trapped here.
    this.view = CodeMirror(parent, {
      mode: "sint",
      theme: "sint",
      lineNumbers: true,
      lineWrapping: true,
      screenReaderLabel: "Program",
      extraKeys: { Tab: false, "Shift-Tab": false },
    });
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
    /** @type {(place: Place & {message: string}, kind: string) => void} */
    const mark = (place, kind) => {
      const [from, to] = this.range(place);
      if (from.line === to.line && from.ch === to.ch) from.ch = Math.max(from.ch - 1, 0);
      this.view.markText(from, to, { className: `mark-${kind}`, title: place.message });
    };
    this.view.operation(() => {
      for (const old of this.view.getAllMarks()) if (old.className) old.clear();
      for (const diagnostic of diagnostics) {
        mark(diagnostic, diagnostic.severity);
        for (const note of diagnostic.notes) mark(note, "note");
      }
    });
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

  /** @param {Place} place */
  reveal(place) {
    const [from, to] = this.range(place);
    this.view.setSelection(to, from);
    this.view.scrollIntoView({ from, to }, 80);
    this.view.focus();
  }

  /** @param {Fix} fix */
  apply(fix) {
    this.view.operation(() => {
      // The fix may write what they show.
      this.showHints([]);
      for (const edit of [...fix.edits].reverse()) this.view.replaceRange(edit.text, ...this.range(edit));
    });
    this.view.focus();
  }
}
