#include "sintegrity/runtime/entry.h"

#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// A name, and the terms in the brackets after it.
struct Part {
  std::string name;
  std::vector<std::string> terms;

  std::string brackets() const { return "[" + joined(terms, ", ") + "]"; }
};

class Redirector {
public:
  explicit Redirector(const Unit &unit) : unit_(unit), program_(unit.ast) {}

  Redirected run(const std::string &entry) {
    const std::vector<Part> parts = split(withoutArguments(entry));
    const ast::Proc *proc = fault_.empty() ? process(parts.front()) : nullptr;
    if (!proc)
      return {"", fault_};
    std::vector<Edit> edits = labels(*proc, std::span(parts).subspan(1));
    const std::string twinned = withTwin(*proc, edits, types_ + parts.front().brackets());
    edits.push_back({program_.calls[program_.main].span,
                     parts.front().name + types_ + parts.front().brackets()});
    Redirected result{edited(unit_.source.text(), edits)};
    if (proc->isTemplate || !types_.empty() ||
        std::ranges::any_of(program_.header(*proc), &ast::Binding::isCell)) {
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
    std::string name = program_.spell(proc);
    while (program_.names.find(name))
      name += '\'';
    labels.insert(labels.begin(), {proc.span, name});
    const std::string twin =
        edited(unit_.source.text({0, proc.extent.end}), labels).substr(proc.extent.begin);
    return edited(unit_.source.text(), {{{proc.extent.end, proc.extent.end}, " " + twin},
                                        {program_.calls[program_.main].span, name + arguments}});
  }

  /// Takes `<types>` and each `name=value` out of the entry.
  std::string withoutArguments(const std::string &entry) {
    std::vector<std::string> words;
    for (const Span span : tokenize(entry).tokens)
      words.push_back(entry.substr(span.begin, span.end - span.begin));
    std::string rest;
    int depth = 0;
    for (size_t i = 0; i < words.size(); ++i) {
      if (depth > 0 || (i == 1 && words[i] == "<")) {
        depth += int(words[i] == "<") - int(words[i] == ">");
        types_ += words[i] + " ";
      } else if (i > 0 && i + 2 < words.size() && words[i + 1] == "=") {
        if (!values_.emplace(words[i], withoutLeadingZeros(words[i + 2])).second)
          fail(fmt::format("'{}' needs one value", words[i]));
        i += 2;
      } else {
        rest += words[i] + " ";
      }
    }
    if (depth > 0)
      fail("its '<' is never closed");
    return rest;
  }

  /// Whether types and values fit is for the passes to say.
  void checkArguments(const Redirected &result) {
    if (!fault_.empty())
      return;
    const std::unique_ptr<Unit> unit =
        check("", result.text, {.passes = {Pass::Session}, .execValues = values_});
    const uint32_t exec = (unit->ast.procs.end() - 1)->extent.end;
    for (const Diagnostic &error : unit->diagnostics.sorted())
      if (error.severity == Severity::Error && error.span.begin > exec)
        fail(error.message);
  }

  std::vector<Part> split(const std::string &entry) {
    std::vector<Part> parts;
    // The words in outline: `n` for a name, `l` for a level, `|` for a join.
    std::string outline;
    bool inside = false;
    for (const Span span : tokenize(entry).tokens) {
      const std::string word = entry.substr(span.begin, span.end - span.begin);
      if (!inside && isName(word)) {
        parts.push_back({word, {}});
        outline += 'n';
      } else if (inside && (isLevel(word) || isLevel("#" + word))) {
        std::vector<std::string> &terms = parts.back().terms;
        (outline.back() == '|' && !terms.empty() ? terms.back() += " |_| "
                                                 : terms.emplace_back()) += level(word);
        outline += 'l';
      } else {
        inside = word == "[" ? !parts.empty() : inside && word != "]";
        outline += word == "|_|" || word == "⊔"      ? '|'
                   : word.size() == 1 && word != "|" ? word[0]
                                                     : '?';
      }
    }
    if (!isWellFormed(outline))
      fault_ = "it should look like 'Bank[#alice, #bob]', or 'Relay i[#hi, #lo] o[#lo]'";
    return parts;
  }

  static bool isWellFormed(const std::string &outline) {
    constexpr std::string_view neighbours = "^n nn n[ n$ [l [] l, l| l] ,l |l ]n ]$";
    const std::string whole = "^" + outline + "$";
    for (size_t i = 0; i + 1 < whole.size(); ++i)
      if (neighbours.find(whole.substr(i, 2)) == std::string_view::npos)
        return false;
    return true;
  }

  const ast::Proc *process(const Part &part) {
    Speller speller(part.name);
    for (const ast::Proc &proc : program_.procs) {
      speller.consider(program_.spell(proc));
      if (program_.spell(proc) != part.name)
        continue;
      if (const TheoryId theory = proc.theory.id;
          theory && program_.theories[theory].variables.size() != part.terms.size())
        fail(fmt::format("'{}' takes {}, but is given {}", part.name,
                         counted(program_.theories[theory].variables.size(), "level"),
                         part.terms.size()));
      return &proc;
    }
    fail(fmt::format("there is no process '{}'; {}", part.name,
                     speller.hintOr("name one that follows 'proc'")));
    return nullptr;
  }

  std::vector<Edit> labels(const ast::Proc &proc, std::span<const Part> parts) {
    std::map<std::string, const Part *> given;
    for (const Part &part : parts)
      if (!given.emplace(part.name, &part).second || part.terms.empty() || part.terms.size() > 2)
        fail(fmt::format("'{}' needs one label, of one or two levels", part.name));
    std::vector<Edit> edits;
    std::vector<std::string> missing;
    ExecValues unused = values_;
    for (const ast::Binding &binding : program_.header(proc)) {
      const std::string &name = program_.spell(binding);
      const bool isPlain = !binding.isCell && program_.namesEnum(binding.type);
      const bool mayBePlain =
          isPlain || (!binding.isCell && program_.types[binding.type].parameter);
      if (mayBePlain && unused.erase(name) > 0)
        continue;
      if (isPlain)
        fail(fmt::format("'{0}' needs a value; give it after the process, as in '{1} {0}=VALUE'",
                         name, program_.spell(proc)));
      else if (const auto part = given.extract(name))
        edits.push_back({binding.label.span, part.mapped()->brackets()});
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
  return Redirector(unit).run(toNfc(plainSpaces(printable(entry))));
}

} // namespace sintegrity
