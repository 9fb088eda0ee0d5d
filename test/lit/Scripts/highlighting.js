// The TextMate grammar highlights as it should, and each editor has exactly the grammar's keywords.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path, encoding = "utf8") => readFileSync(`${process.argv[2]}/${path}`, encoding);
const words = (text, pattern) => [...text.matchAll(pattern)].flatMap((m) => m[1].match(/[a-z]+/g)).sort();

const keywords = words(read("grammar/SintLexer.g4"), /: '([a-z]+)';/g);
assert.ok(keywords.length >= 24);
assert.deepEqual(words(read("utils/vim/syntax/sint.vim"), /syntax keyword \w+ (.*)/g), keywords);
assert.deepEqual(words(read("utils/vscode/sint.tmLanguage.json"), /"\(([a-z|]+)\)/g), keywords);
assert.deepEqual(words(read("src/tools/playground/page/language.js"), /new Set\(\s*`([^`]*)`/g), keywords);

await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm", null).buffer);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("utils/vscode/sint.tmLanguage.json")),
}).loadGrammar("source.sint");

function scopeOf(line, part) {
  const token = grammar.tokenizeLine(line, null).tokens.find((t) => t.endIndex > line.indexOf(part));
  return token.scopes.at(-1);
}

for (const keyword of keywords) assert.notEqual(scopeOf(keyword, keyword), "source.sint");
assert.equal(scopeOf("(* a (* b *) select *) wait", "select"), "comment.block.sint");
assert.equal(scopeOf("(* a (* b *) select *) wait", "wait"), "keyword.control.sint");
assert.equal(scopeOf("(*) wait", "wait"), "comment.block.sint");
assert.equal(scopeOf("await wait' éwait", "wait'"), "source.sint");
assert.equal(scopeOf("éwait", "wait"), "source.sint");
assert.equal(scopeOf("+{end -> 1}", "end"), "entity.name.tag.sint");
assert.equal(scopeOf("a ⊔ #privé", "é"), "constant.other.level.sint");
assert.equal(scopeOf("1-ob", "-o"), "keyword.operator.sint");
