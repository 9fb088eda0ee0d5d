// Highlighting and indentation, for the editor and for listings.

const keywords = new Set(
  `secrecy theory stype signature proc provide using at end exec select case send to receive wait
   close forward instantiate unit type session spawn execute regrade enum cell if else for in
   data fn return loop while break stop declassify const allow noise depth`.split(/\s+/),
);

/**
 * `braces` has the indentation of the line of each open `{`, and `next` that of the next step.
 * @typedef {{comments: number, braces: number[], next: number, inHeader: boolean}} State
 */

/** @param {CodeMirror.StringStream} stream */
function tokenStyle(stream) {
  if (stream.match(/^(\|_\||[<>=!]=|\|\||\.\.|->|-o|[-*+&!%^?/⊔⊑⊕⊗⊸→⊢⊩∼])/)) return "operator";
  if (stream.match(/^[✓✗]/)) return stream.current() === "✓" ? "positive" : "negative";
  if (stream.match(/^\d+/)) return "number";
  if (!stream.match(/^#?[\p{L}\p{M}\p{Nd}_']+/u)) stream.next();
  if (stream.current().startsWith("#")) return "atom";
  return keywords.has(stream.current()) ? "keyword" : null;
}

/** @type {(token: string, indentation: number, state: State) => void} */
function follow(token, indentation, state) {
  const outside = state.braces.length === 0;
  if (token === "{") state.next = state.braces[state.braces.push(indentation) - 1] + 2;
  else if (token === "}") state.next = state.braces.pop() ?? 0;
  else if (outside && ["secrecy", "signature", "theory"].includes(token)) [state.next, state.inHeader] = [2, false];
  else if (outside && token === "end") state.next = 0;
  else if (outside && token === "fn") state.next = 2;
  else if (outside && token === "proc") [state.next, state.inHeader] = [6, true];
  else if (state.inHeader && token === "=") [state.next, state.inHeader] = [4, false];
}

/** @type {CodeMirror.Mode<State> & {electricInput: RegExp}} */
const mode = {
  startState: () => ({ comments: 0, braces: [], next: 0, inHeader: false }),
  token(stream, state) {
    if (stream.match("(*")) state.comments += 1;
    else if (state.comments === 0) {
      const style = tokenStyle(stream);
      follow(stream.current(), stream.indentation(), state);
      return style;
    } else if (stream.match("*)")) state.comments -= 1;
    else stream.next();
    return "comment";
  },
  indent(state, after) {
    if (state.comments > 0) return /** @type {number} */ (/** @type {unknown} */ (CodeMirror.Pass));
    if (state.braces.length > 0) return /^[}|]/.test(after) ? state.braces[state.braces.length - 1] : state.next;
    if (/^(end\b|exec\b|\w+ signature)/.test(after)) return 0;
    return /^proc /.test(after) ? Math.min(state.next, 2) : state.next;
  },
  electricInput: /^\s*([}|]|end|proc )$/,
};
CodeMirror.defineMode("sint", () => mode);

const mostColoured = 3000;

/**
 * Code in colour, in which a line that wraps goes on under its own indentation.
 * @param {string} text
 */
export function listing(text) {
  const node = document.createElement("pre");
  node.className = "listing cm-s-sint";
  const state = /** @type {State} */ (mode.startState?.());
  const lines = text.trimEnd().split("\n");
  for (const line of lines.splice(0, mostColoured)) {
    const row = node.appendChild(document.createElement("div"));
    const hang = Math.min(line.search(/\S|$/), 24) + 4;
    Object.assign(row.style, { textIndent: `-${hang}ch`, paddingLeft: `${hang}ch` });
    for (const stream = new CodeMirror.StringStream(line); !stream.eol(); stream.start = stream.pos) {
      const style = mode.token(stream, state);
      if (style) row.append(Object.assign(document.createElement("span"), { className: `cm-${style}`, textContent: stream.current() }));
      else row.append(stream.current());
    }
    row.append("\n");
    row.normalize();
  }
  node.append(lines.join("\n"));
  return node;
}
