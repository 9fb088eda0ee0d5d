#include "proposers.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>
#include <cstring>

namespace sintegrity {

void proposeData(const Unit &unit, Diagnostic &error) {
  const ast::Program &ast = unit.ast;
  std::vector<Proposal> proposals;
  Proposal all{{"make each enum of numbers data", {}}};
  for (const ast::TypeDef &type : ast.typeDefs)
    if (type.kind == ast::TypeDef::Range && !type.span.empty()) {
      all.edits.push_back(
          {{type.extent.begin, type.extent.begin + uint32_t(std::strlen("enum"))}, "data"});
      proposals.push_back(
          {{fmt::format("make the enum '{}' data", ast.spell(type)), {all.edits.back()}}});
    }
  constexpr size_t mostTriedAlone = 3;
  proposals.resize(std::min(proposals.size(), mostTriedAlone));
  if (all.edits.size() > 1)
    proposals.push_back(std::move(all));

  const std::string flag = ast.names.unused("flag");
  std::vector<Edit> edits;
  for (const ast::Type &type : ast.types)
    if (type.definition.id && ast.typeDefs[type.definition.id].span.empty() &&
        ast.spell(type.definition) == "bool")
      edits.push_back({type.span, flag});
  if (!edits.empty()) {
    edits.push_back(additionToTypes(unit, fmt::format("data {} = bool", flag)));
    std::ranges::stable_sort(edits, {}, [](const Edit &edit) { return edit.span.begin; });
    proposals.push_back(
        {{fmt::format("declare 'data {} = bool', and use it for 'bool'", flag), std::move(edits)}});
  }
  error.proposals.insert(error.proposals.end(), proposals.begin(), proposals.end());
}

Edit additionToTypes(const Unit &unit, const std::string &definition) {
  const ast::Program &ast = unit.ast;
  uint32_t first = ast.procs.begin()->extent.begin;
  if (ast.functions.size() > 0)
    first = std::min(first, ast.functions.begin()->extent.begin);
  // They are followed by `end proc signature`.
  const std::vector<Span> tokens = tokenize(unit.source.text({0, first})).tokens;
  const Span end = tokens[tokens.size() - 3];
  const std::string separator = unit.source.separatorBefore(end.begin);
  return {{end.begin, end.begin}, (separator == " " ? "" : "  ") + definition + separator};
}

} // namespace sintegrity
