#include "sintegrity/runtime/entry.h"

#include "sintegrity/passes/fix_gate.h"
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
  explicit Redirector(const Unit &unit) : unit_(unit), program_(unit.program) {}

  Redirected run(const std::string &entry) {
    const std::vector<Part> parts = split(entry);
    const Proc *proc = fault_.empty() ? process(parts.front()) : nullptr;
    if (!proc)
      return {"", fault_};
    std::vector<Edit> edits = labels(*proc, std::span(parts).subspan(1));
    edits.push_back(
        {program_.asWritten(program_.main).span, parts.front().name + parts.front().brackets()});
    return {edited(unit_.source.text(), edits), fault_};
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

  const Proc *process(const Part &part) {
    Speller speller(part.name);
    for (const ProcId id : program_.writtenProcs) {
      const Proc &proc = program_.procs[id];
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

  std::vector<Edit> labels(const Proc &proc, std::span<const Part> parts) {
    std::map<std::string, const Part *> given;
    for (const Part &part : parts)
      if (!given.emplace(part.name, &part).second || part.terms.empty() || part.terms.size() > 2)
        fail(fmt::format("'{}' needs one label, of one or two levels", part.name));
    std::vector<Edit> edits;
    std::vector<std::string> missing;
    for (const Parameter &parameter : proc.parameters) {
      const std::string &name = program_.spell(parameter.channel);
      if (const auto part = given.extract(name))
        edits.push_back({parameter.label.span, part.mapped()->brackets()});
      else if (!parameter.label)
        missing.push_back(quote(name));
    }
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
  const Program &program_;
  std::string fault_;
};

} // namespace

Redirected redirect(const Unit &unit, std::string_view entry) {
  return Redirector(unit).run(toNfc(plainSpaces(printable(entry))));
}

} // namespace sintegrity
