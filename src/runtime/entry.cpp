#include "sintegrity/runtime/entry.h"

#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/entry.h"

#include <algorithm>

namespace sintegrity {
namespace {

class Redirector {
public:
  explicit Redirector(const Unit &unit) : unit_(unit), program_(unit.ast) {}

  Redirected run(const Entry &entry) {
    const std::string arguments = entry.types + brackets(entry.terms);
    for (const Entry::Setting &setting : entry.settings)
      if (!setting.value.empty() && !values_.emplace(setting.name, setting.value).second)
        fail(fmt::format("'{}' needs one value", setting.name));
    const ast::Proc *proc = fault_.empty() ? process(entry) : nullptr;
    if (!proc)
      return {"", fault_};
    types_ = entry.types;
    std::vector<Edit> edits = labels(*proc, entry.settings);
    const std::string twinned = withTwin(*proc, edits, arguments);
    edits.push_back({execAndPolicy(), entry.process + arguments});
    Redirected result{edited(unit_.source.text(), edits)};
    if (proc->isTemplate || std::ranges::any_of(program_.procs, &ast::Proc::providesNothing) ||
        !entry.types.empty() ||
        std::ranges::any_of(program_.header(*proc), [&](const ast::Binding &each) {
          return each.isCell || program_.namesData(each.type);
        })) {
      result.values = values_;
      checkArguments(result);
    }
    result.fault = fault_;
    result.twinned = twinned;
    return result;
  }

private:
  void fail(std::string why) {
    if (fault_.empty())
      fault_ = std::move(why);
  }

  /// The policy speaks of the interface that `exec` has in the text, so it goes with that.
  Span execAndPolicy() const {
    const Span exec = program_.calls[program_.main].span;
    return {exec.begin, std::max(exec.end, program_.policy.extent.end)};
  }

  std::string level(const std::string &word) {
    std::string name = word.starts_with('#') ? word : "#" + word;
    std::vector<std::string> names;
    for (const Level &each : program_.levels)
      names.push_back(program_.spell(each));
    if (std::ranges::count(names, name) == 0)
      fail(fmt::format("'{}' is not a level; the program has {}", word,
                       alternatives(name, names, "and")));
    return name;
  }

  std::string withTwin(const ast::Proc &proc, std::vector<Edit> labels,
                       const std::string &arguments) const {
    const std::string name = program_.names.unused(program_.spell(proc));
    labels.insert(labels.begin(), {proc.span, name});
    const std::string twin =
        edited(unit_.source.text({0, proc.extent.end}), labels).substr(proc.extent.begin);
    return edited(unit_.source.text(), {{{proc.extent.end, proc.extent.end}, " " + twin},
                                        {execAndPolicy(), name + arguments}});
  }

  /// `[#a, #b |_| #c]`
  std::string brackets(const Entry::Terms &terms) {
    const auto term = [&](const std::vector<std::string> &levels) {
      return joined(levels, " |_| ", [&](const std::string &word) { return level(word); });
    };
    return "[" + joined(terms, ", ", term) + "]";
  }

  /// Whether types and values fit is for the passes to say.
  void checkArguments(const Redirected &result) {
    if (!fault_.empty())
      return;
    const std::unique_ptr<Unit> unit =
        check("", result.text,
              {.passes = {Pass::Session}, .execValues = values_, .settings = unit_.settings});
    const uint32_t exec = (unit->ast.procs.end() - 1)->extent.end;
    for (const Diagnostic &error : unit->diagnostics.sorted())
      if (error.severity == Severity::Error && error.span.begin > exec)
        fail(error.message);
  }

  const ast::Proc *process(const Entry &entry) {
    Speller speller(entry.process);
    for (const ast::Proc &proc : program_.procs) {
      speller.consider(program_.spell(proc));
      if (program_.spell(proc) != entry.process)
        continue;
      if (const TheoryId theory = proc.theory.id;
          theory && program_.theories[theory].variables.size() != entry.terms.size())
        fail(fmt::format("'{}' takes {}, but is given {}", entry.process,
                         counted(program_.theories[theory].variables.size(), "level"),
                         entry.terms.size()));
      return &proc;
    }
    fail(fmt::format("there is no process '{}'; {}", entry.process,
                     speller.hintOr("name one that follows 'proc'")));
    return nullptr;
  }

  /// Whether a type is a parameter for which the entry names an enum.
  bool isGivenEnum(const ast::Proc &proc, ast::TypeId type) const {
    const ast::TypeParameterId parameter = program_.types[type].parameter;
    std::vector<std::string> arguments(1);
    int depth = 0;
    for (const char byte : types_) {
      depth -= int(byte == '>');
      if (depth == 1 && byte == ',')
        arguments.emplace_back();
      else if (depth > 0 && byte != ' ')
        arguments.back() += byte;
      depth += int(byte == '<');
    }
    if (!parameter || arguments.size() != proc.parameters.size())
      return false;
    const std::string &given = arguments[proc.parameters.position(parameter)];
    const auto definition =
        std::ranges::find(program_.typeDefs, program_.names.find(given), &ast::TypeDef::name);
    return definition == program_.typeDefs.end() ? given == "bool" : definition->isEnum();
  }

  std::vector<Edit> labels(const ast::Proc &proc, const std::vector<Entry::Setting> &settings) {
    std::map<std::string, std::string> given;
    for (const Entry::Setting &setting : settings)
      if (setting.value.empty() && (!given.emplace(setting.name, brackets(setting.label)).second ||
                                    setting.label.empty() || setting.label.size() > 2))
        fail(fmt::format("'{}' needs one label, of one or two levels", setting.name));
    std::vector<Edit> edits;
    std::vector<std::string> missing;
    ExecValues unused = values_;
    for (const ast::Binding &binding : program_.header(proc)) {
      const std::string &name = program_.spell(binding);
      const bool isPlain =
          !binding.isCell && (program_.namesEnum(binding.type) || isGivenEnum(proc, binding.type));
      const bool mayBePlain =
          isPlain || (!binding.isCell && program_.types[binding.type].parameter);
      if (mayBePlain && unused.erase(name) > 0)
        continue;
      if (isPlain)
        fail(fmt::format("'{0}' needs a value; give it after the process, as in '{1} {0}=VALUE'",
                         name, program_.spell(proc) + types_));
      else if (const auto part = given.extract(name))
        edits.push_back({binding.label.span, part.mapped()});
      else if (!binding.label)
        missing.push_back(quote(name));
    }
    if (!unused.empty())
      fail(fmt::format(
          "'{}' has no plain value parameter '{}'; a channel or a cell takes a label, and "
          "its inputs come from --input",
          program_.spell(proc), unused.begin()->first));
    if (!given.empty())
      fail(fmt::format("'{}' has no channel '{}'", program_.spell(proc), given.begin()->first));
    if (!missing.empty())
      fail(fmt::format("the channels of '{0}' become the interface, so {1} must have a label; give "
                       "each after the process, as in '{0} {2}[#level]'",
                       program_.spell(proc), prose(missing, "and"),
                       missing.front().substr(1, missing.front().size() - 2)));
    return edits;
  }

  const Unit &unit_;
  const ast::Program &program_;
  std::string types_;
  ExecValues values_;
  std::string fault_;
};

} // namespace

Redirected redirect(const Unit &unit, std::string_view entry) {
  const std::optional<Entry> parsed = parseEntry(toNfc(plainSpaces(printable(entry))));
  if (!parsed)
    return {"", "it should look like 'Bank[#alice, #bob]', or 'Relay i[#hi, #lo] o[#lo]'"};
  return Redirector(unit).run(*parsed);
}

} // namespace sintegrity
