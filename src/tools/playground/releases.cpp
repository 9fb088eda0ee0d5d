// The calls about what a program's releases give away.
#include "../inputs.h"
#include "../proof_files.h"
#include "play.h"
#include "sintegrity/certify/certificate.h"
#include "sintegrity/reveals/reveals.h"
#include "sintegrity/tools/command.h"

namespace sintegrity::playground {
namespace {

constexpr uint64_t mostCountedRuns = 1U << 18U;
constexpr std::chrono::seconds longestProof{20};

/// The page has fields where the command line has flags.
std::string withoutFlags(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 11> wordings{{
      {"fix some with --input, or narrow them with --range",
       "fix or narrow some under “Ranges and fixed values”"},
      {" with --input", " under “Ranges and fixed values”"},
      {", with --observer", " under “Who looks”"},
      {"name each with --observer", "pick each under “Who looks”"},
      {", or raise --max-work", ", or give it more work on the command line"},
      {" with --set", ""},
      {"'sintegrity verify'", "The tab Verify"},
      {"--allow ", ""},
      {"--allow: ", ""},
      {"--range ", ""},
      {"--depth", "depth"},
  }};
  for (const auto &[flag, words] : wordings)
    for (size_t at = 0; (at = text.find(flag, at)) != std::string::npos; at += words.size())
      text.replace(at, flag.size(), words);
  return text;
}

Json partsOf(const Refutation &refutation) {
  Json runs = Json::array();
  for (const Run &run : refutation.runs)
    runs.push_back({{"inputs", run.script.inputs}, {"steps", run.configuration.steps}});
  return {{"rows", refutation.rows}, {"runs", runs}};
}

Observer observerOf(const Unit &unit, const Json &request) {
  const std::string name = request.value("observer", "");
  return {name.empty() ? std::vector<LevelId>() : coalitionNamed(unit.program, {name})};
}

std::unique_ptr<Unit> accepted(std::string text) {
  std::unique_ptr<Unit> unit = runnable(std::move(text));
  if (!unit->accepted())
    throw UsageError("The program is rejected. Mend that first: see Problems.");
  return unit;
}

} // namespace

Json revealed(std::string text, const Json &request) {
  const std::unique_ptr<Unit> unit = runnable(std::move(text));
  const Executable code(*unit);
  const Deadline deadline(longestSearch);
  Question question{.observer = observerOf(*unit, request),
                    .depth = request.value("depth", size_t{0}),
                    .allow = linesOf(request.value("allow", "")),
                    .maxRuns = mostCountedRuns,
                    .progress = [&](uint64_t, uint64_t) { return deadline.isAhead(); }};
  question.wantsFigures = question.allow.empty();
  addNames(question.noise, request.value("noise", ""));
  for (const std::string &line : linesOf(request.value("inputs", "")))
    line.find("..") == std::string::npos ? addInputs(question.fixed, line)
                                         : addRange(question.ranges, line);
  try {
    const Revelation revelation = reveal(code, question);
    Json reply = {{"text", withoutFlags(renderRevelation(revelation))},
                  {"figures", toJson(revelation)}};
    if (revelation.figures)
      reply["svg"] = drawRevelation(revelation);
    if (revelation.witness)
      reply["witness"] = partsOf(*revelation.witness);
    if (const std::optional<Advice> &advice = revelation.advice) {
      reply["advice"] = {{"depth", advice->depth}, {"ranges", Json::array()}};
      for (const auto &[name, range] : advice->ranges)
        reply["advice"]["ranges"].push_back(
            fmt::format("{}={}..{}", name, range.first, range.second));
    }
    return reply;
  } catch (const BadQuestion &fault) {
    throw UsageError(withoutFlags(fault.what()));
  } catch (const symbolic::Interrupted &) {
    return {{"text",
             fmt::format(
                 "The page's {} seconds are up, so there is no answer. Lower the depth, narrow the "
                 "ranges, or use the command line, which has no such limit.",
                 longestSearch.count())},
            {"figures", {{"complete", false}}}};
  }
}

Json verified(std::string text, const Json &request) {
  const std::unique_ptr<Unit> unit = accepted(std::move(text));
  const Executable code(*unit);
  const Deadline deadline(longestProof);
  try {
    const Verification found =
        verifyPolicy(code, {.scope = {.depth = request.value("depth", size_t{0})},
                            .progress = [&](uint64_t) { return deadline.isAhead(); }});
    Json reply = {
        {"verdict", toJson(found)}, {"extent", extentOf(found)}, {"lines", Json::array()}};
    for (const auto &[line, first] : verdictLines(unit->source, found)) {
      Json &entry = reply["lines"].emplace_back(
          Json{{"text", withoutFlags(line)},
               {"result", nameOf(first->result)},
               {"observer", first->name},
               {"explanation", withoutFlags(explanationOf(unit->source, found, *first))}});
      if (first->refutation)
        entry["witness"] = partsOf(*first->refutation);
    }
    return reply;
  } catch (const BadQuestion &fault) {
    throw UsageError(fault.what());
  } catch (const symbolic::Interrupted &) {
    throw UsageError(fmt::format(
        "The page's {} seconds are up, so nothing is proved. Lower the depth, or use the "
        "command line, which has no such limit.",
        longestProof.count()));
  }
}

Json certified(std::string text, const Json & /*request*/) {
  const std::unique_ptr<Unit> unit = accepted(std::move(text));
  try {
    return {{"text", certificate(Executable(*unit), proofFiles())}};
  } catch (const PastLimit &past) {
    throw UsageError("This program gets no certificate: it is past the limit of " + past.limit +
                     ".");
  }
}

} // namespace sintegrity::playground
