#include "sintegrity/runtime/outcome.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/verify/verify.h"

namespace sintegrity {
namespace {

/// `x[0]`, `x[1]` and `x[2]` are `x[0..2]`.
std::vector<std::string> foldFamilies(const std::vector<std::string> &names) {
  struct Stretch {
    std::string stem;
    std::string first;
    std::string last;
  };
  std::vector<Stretch> stretches;
  for (const std::string &name : names) {
    const size_t open = name.find('[');
    const std::string index = open != std::string::npos && name.back() == ']'
                                  ? name.substr(open + 1, name.size() - open - 2)
                                  : "";
    if (!isNumeral(index) || index.size() > 9)
      stretches.push_back({name, "", ""});
    else if (!stretches.empty() && stretches.back().stem == name.substr(0, open) &&
             !stretches.back().last.empty() &&
             std::stoul(stretches.back().last) + 1 == std::stoul(index))
      stretches.back().last = index;
    else
      stretches.push_back({name.substr(0, open), index, index});
  }
  std::vector<std::string> folded;
  folded.reserve(stretches.size());
  for (const auto &[stem, first, last] : stretches)
    folded.push_back(first.empty()   ? stem
                     : first == last ? fmt::format("{}[{}]", stem, first)
                                     : fmt::format("{}[{}..{}]", stem, first, last));
  return folded;
}

/// `line 4 allows`, `lines 4 and 5 allow`
std::string allowance(const Source &source, const Judgement &judgement) {
  std::vector<std::string> lines;
  for (const Span allow : judgement.allows)
    if (const std::string line = std::to_string(source.position(allow.begin).line);
        lines.empty() || lines.back() != line)
      lines.push_back(line);
  return lines.size() == 1 ? fmt::format("line {} allows", lines[0])
                           : fmt::format("lines {} allow", prose(lines, "and"));
}

/// What follows the observer's name.
std::string findingOf(const Source &source, const Judgement &judgement) {
  if (judgement.result == Result::Undecided)
    return "may learn more than is allowed: " + judgement.reason;
  if (judgement.result == Result::Refuted)
    return judgement.allows.empty() ? "learns a secret, and no 'allow' lets it learn any"
                                    : "learns more than " + allowance(source, judgement);
  return judgement.allows.empty() || !judgement.learns
             ? "learns no secret"
             : "learns no more than " + allowance(source, judgement);
}

std::string howToWriteAPolicy(const Judgement &judgement) {
  std::string channel = "x";
  for (const auto &[name, words] : inputsSideBySide(judgement.refutation->runs))
    if (words[0] != words[1] && channel == "x")
      channel = name;
  return fmt::format(
      "help: the file has no policy, so nobody may learn anything. After 'exec', say "
      "what each level may learn,\n      with {1}[0] for the first input on '{1}'. "
      "This would give that whole input away:\n        allow {0}: {1}[0]\n",
      judgement.name, channel);
}

} // namespace

std::string_view nameOf(Result result) {
  constexpr std::array<std::string_view, 3> names{"proved", "undecided", "refuted"};
  return names[size_t(result)];
}

std::vector<VerdictLine> verdictLines(const Source &source, const Verification &verification) {
  std::vector<VerdictLine> lines;
  for (const Result result : {Result::Refuted, Result::Undecided, Result::Proved}) {
    std::vector<std::pair<const Judgement *, std::vector<std::string>>> groups;
    std::map<std::string, size_t> positions;
    for (const Judgement &each : verification.observers) {
      if (each.result != result)
        continue;
      // The members of one family share a line, and so do coalitions.
      const std::string family =
          each.name.find('&') != std::string::npos ? "&" : each.name.substr(0, each.name.find('['));
      const auto [entry, isNew] =
          positions.try_emplace(family + " " + findingOf(source, each), groups.size());
      if (isNew)
        groups.push_back({&each, {}});
      groups[entry->second].second.push_back(each.name);
    }
    for (const auto &[first, names] : groups)
      lines.push_back(
          {fmt::format("{}: {}{} {}", nameOf(result), names.size() > 1 ? "each of " : "",
                       prose(foldFamilies(names), "and"), findingOf(source, *first)),
           first});
  }
  return lines;
}

std::string extentOf(const Verification &verification) {
  if (!verification.isBounded || verification.endless.empty())
    return "for all inputs";
  const std::vector<std::string> channels = foldFamilies(verification.endless);
  return fmt::format("for the first {} on {}{}",
                     verification.depth == 1 ? "input" : counted(verification.depth, "input"),
                     verification.endless.size() > 1 ? "each of " : "", prose(channels, "and"));
}

std::string explanationOf(const Source &source, const Verification &verification,
                          const Judgement &judgement) {
  if (!judgement.refutation)
    return judgement.help.empty() ? "" : "help: " + judgement.help + "\n";
  const Refutation &refutation = *judgement.refutation;
  std::string text;
  if (refutation.release)
    text += fmt::format("The 'declassify' on line {} makes the difference.\n",
                        source.position(refutation.release->begin).line);
  if (refutation.isAboutOdds)
    text += "Over all noise, the view of run 1 is likelier under its secrets than under those of "
            "run 2.\n";
  return verification.hasPolicy ? text : text + howToWriteAPolicy(judgement);
}

std::string renderVerification(const Source &source, const Verification &verification,
                               const Replay &replay) {
  constexpr size_t mostWitnesses = 2;
  const std::string file = printable(source.name());
  std::string text;
  size_t witnesses = 0;
  for (const auto &[line, first] : verdictLines(source, verification)) {
    text += fmt::format("{}: {}\n", file, line);
    if (!first->refutation)
      text += explanationOf(source, verification, *first);
    else if (++witnesses <= mostWitnesses)
      text += fmt::format("\n{}\n{}{}\n", renderTable(first->refutation->rows),
                          explanationOf(source, verification, *first),
                          renderReplay(first->refutation->runs, replay));
  }
  if (verification.result() == Result::Proved)
    text += fmt::format("The policy holds {}.\n", extentOf(verification));
  else if (verification.isBounded &&
           std::ranges::count(verification.observers, Result::Proved, &Judgement::result) > 0)
    text += fmt::format("What is proved holds {}.\n", extentOf(verification));
  return text;
}

Json toJson(const Verification &verification) {
  Json json = {{"result", nameOf(verification.result())},
               {"depth", verification.depth},
               {"bounded", verification.isBounded},
               {"observers", Json::array()}};
  for (const Judgement &each : verification.observers) {
    Json &entry = json["observers"].emplace_back(
        Json{{"observer", each.name}, {"result", nameOf(each.result)}});
    if (each.refutation)
      entry["witness"] = toJson(each.refutation->runs);
    else if (each.result == Result::Undecided)
      entry.update({{"reason", each.reason}, {"help", each.help}});
  }
  json["work"] = verification.work;
  return json;
}

std::vector<Diagnostic> diagnosticsOf(const Unit &unit, const Verification &verification) {
  std::vector<Diagnostic> errors;
  for (const auto &[line, first] : verdictLines(unit.source, verification)) {
    if (first->result == Result::Proved)
      continue;
    const std::optional<Span> release =
        first->refutation ? first->refutation->release : std::nullopt;
    Diagnostic &error = errors.emplace_back(
        Diagnostic{.code = first->refutation ? &code::policyRefuted : &code::policyUndecided,
                   .pass = Pass::Sync,
                   .span = release                  ? *release
                           : !first->allows.empty() ? first->allows.front()
                                                    : unit.ast.calls[unit.ast.main].callee.span,
                   .message = line});
    for (const Span allow : first->allows)
      error.note(allow, "this says what may be learnt");
    error.help(first->refutation ? "'sintegrity verify' shows two runs that tell this"
                                 : first->help);
  }
  return errors;
}

} // namespace sintegrity
