#include "sintegrity/verify/verify.h"
#include "inputs.h"
#include "io.h"
#include "progress.h"
#include "running.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity {
namespace {

/// One call of the command, on any number of files.
class Verifying {
public:
  explicit Verifying(const Arguments &arguments)
      : arguments_(arguments), reporter_(arguments, {"text", "json", "sarif"}) {
    claim_.scope.depth = arguments.number("depth", 0);
    claim_.maxWork = arguments.number("max-work", claim_.maxWork);
    if (arguments.has("depth") && claim_.scope.depth == 0)
      throw UsageError("--depth is at least 1");
    if (arguments.operands.empty())
      throw UsageError("no file is given; see 'sintegrity verify --help'");
  }

  ExitCode run() {
    for (const std::string &path : arguments_.operands)
      try {
        verifyFile(path);
      } catch (const UsageError &error) {
        if (arguments_.operands.size() == 1)
          throw;
        reporter_.addFailure(displayName(path), error.what());
        exits_.insert(WrongCall);
      }
    printResult(arguments_.text("format") == "json" ? serialize(document(), 2) + "\n"
                                                    : reporter_.results());
    for (const ExitCode worst : {WrongCall, Rejected, LeakFound, Undecided})
      if (exits_.contains(worst))
        return worst;
    return Success;
  }

private:
  void verifyFile(const std::string &path) {
    const std::unique_ptr<Unit> unit =
        check(displayName(path), readFile(path), {.settings = arguments_.settings()});
    if (!unit->badFlag.empty())
      throw UsageError(unit->badFlag);
    confirmFixes(*unit);
    reporter_.add(*unit);
    Json &entry = files_.emplace_back(Json{{"file", unit->source.name()}});
    if (!unit->accepted()) {
      entry["result"] = "rejected";
      exits_.insert(Rejected);
      return;
    }
    const Executable code(*unit);
    const Verification verification = verifyWithProgress(code);
    exits_.insert(verification.result() == Result::Proved    ? Success
                  : verification.result() == Result::Refuted ? LeakFound
                                                             : Undecided);
    entry.update(toJson(verification));
    if (reporter_.isText())
      printResult(
          renderVerification(unit->source, verification, replayOf(arguments_, path, false)));
    else if (arguments_.text("format") == "sarif")
      reporter_.addToSarif(unit->source, diagnosticsOf(*unit, verification));
  }

  Verification verifyWithProgress(const Executable &code) {
    Claim claim = claim_;
    if (arguments_.has("observer"))
      claim.observer = {coalitionNamed(code.program, arguments_.all("observer"))};
    Progress progress(claim.maxWork, true);
    claim.progress = [&](uint64_t work) {
      return progress.update(work, claim.maxWork, "steps of the solver");
    };
    try {
      return verifyPolicy(code, claim);
    } catch (const BadQuestion &fault) {
      throw UsageError(fault.what());
    }
  }

  /// That of the one file, or else the worst result and a list; and what `check` would give.
  Json document() {
    Json whole = files_.size() == 1 && arguments_.operands.size() == 1 ? files_[0] : Json::object();
    whole["result"] = exits_.contains(WrongCall) || exits_.contains(Rejected) ? "rejected"
                      : exits_.contains(LeakFound)                            ? "refuted"
                      : exits_.contains(Undecided)                            ? "undecided"
                                                                              : "proved";
    if (arguments_.operands.size() > 1)
      whole["files"] = files_;
    whole.update(Json::parse(reporter_.results()));
    return whole;
  }

  const Arguments &arguments_;
  Reporter reporter_;
  Claim claim_;
  Json files_ = Json::array();
  std::set<ExitCode> exits_;
};

} // namespace

Command verifyCommand() {
  return {"verify",
          "FILE...",
          "Prove that the releases give away no more than the program's policy allows.",
          {
              {"observer", "LEVEL", "prove it for this level only, or a coalition 'a&b'"},
              {"depth", "N", "the inputs on each endless channel (the policy's)"},
              {"max-work", "N", "the solver's budget, in counted steps (75000000)"},
              setFlag,
              {"format", "FORM", "text, json or sarif"},
              colourFlag,
          },
          [](const Arguments &arguments) { return Verifying(arguments).run(); }};
}

} // namespace sintegrity
