// The `parse` pass: from text to an AST whose names are not yet resolved.
#include "sintegrity/syntax/parse.h"

#include "passes.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {

namespace {

void refuseFlag(Unit &unit, Span span, const std::string &why) {
  unit.badFlag = why;
  unit.diagnostics.report(code::badExpression, span, why);
}

void applySetting(Unit &unit, const std::string &name, const std::string &text) {
  ast::Program &ast = unit.ast;
  const auto constant =
      std::ranges::find(ast.constants, ast.names.find(name), &ast::Constant::name);
  if (constant == ast.constants.end()) {
    std::vector<std::string> names;
    for (const ast::Constant &each : ast.constants)
      names.push_back(quote(ast.spell(each)));
    return refuseFlag(
        unit, {},
        fmt::format("--set: there is no constant '{}'; the program has {}", clip(name, 60),
                    names.empty() ? "none" : alternatives(quote(name), names, "and")));
  }
  const uint32_t types = ast.types.size();
  const ast::Expr value = parseExpression(text, ast.spanOf(constant->value), ast);
  if (value.empty())
    return refuseFlag(unit, constant->span,
                      fmt::format("--set {}: '{}' is no expression", name, clip(text, 60)));
  constant->value = value;
  constant->types = ast.types.since(types);
}

void replacePolicy(Unit &unit) {
  ast::Program &ast = unit.ast;
  const uint32_t end = unit.source.text().size();
  ast::Allow allow{{{{}, {end, end}}, {end, end}}};
  const uint32_t types = ast.types.size();
  for (const std::string &text : unit.allowed)
    if (allow.values.emplace_back(parseExpression(text, allow.span, ast)).empty())
      return refuseFlag(unit, {}, "this is no expression; one looks like 'a[0] + b[0] > 3'");
  allow.types = ast.types.since(types);
  ast.policy = {{}, {allow}};
}

} // namespace

void passes::parse(Unit &unit) {
  if (unit.source.text().size() > limits::fileBytes) {
    unit.diagnostics.report(code::limitExceeded, {},
                            fmt::format("{} MiB for a file", limits::fileBytes >> 20U));
    return;
  }
  if (const std::optional<uint32_t> at = unit.firstForeignByte)
    unit.diagnostics
        .report(code::notUtf8, {*at, *at + firstCharacter(unit.source.text().substr(*at)).size})
        .help("save the file as UTF-8");
  sintegrity::parse(unit.source, unit.diagnostics, unit.ast);
  for (const auto &[name, text] : unit.settings)
    if (!unit.hasErrors())
      applySetting(unit, name, text);
  if (!unit.allowed.empty() && !unit.hasErrors())
    replacePolicy(unit);
  unit.budget.allow(limits::workPerStep * unit.ast.steps.size());
  if (unit.strict && !unit.hasErrors())
    for (const ast::Shorthand &shorthand : unit.ast.shorthands)
      unit.diagnostics.report(code::notFullForm, shorthand.span, shorthand.what)
          .help("without --strict, --dump-ir prints this program in the full form");
}

} // namespace sintegrity
