#include "io.h"
#include "output.h"
#include "reporter.h"
#include "sintegrity/analysis/hasse.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"
#include "sintegrity/views/derivation.h"
#include "sintegrity/views/dump.h"
#include "sintegrity/views/listing.h"
#include "sintegrity/views/test_modes.h"

#include <algorithm>
#include <chrono>
#include <sys/resource.h>
#include <utility>

namespace sintegrity {
namespace {

constexpr std::array<std::pair<std::string_view, Pass>, 7> passFlags = {{
    {"validate-lattice", Pass::Lattice},
    {"check-signatures", Pass::Signature},
    {"unfold-types", Pass::Unfold},
    {"check-sessions", Pass::Session},
    {"infer-labels", Pass::Infer},
    {"check-ifc", Pass::Ifc},
    {"check-sync", Pass::Sync},
}};

Pass passFor(std::string_view flag, const std::string &name) {
  if (const std::optional<Pass> pass = passNamed(name))
    return *pass;
  throw UsageError(fmt::format("--{} takes {}, not '{}'", flag,
                               prose({passNames.begin(), passNames.end()}, "or"), name));
}

std::string namesOf(PassSet set) {
  std::vector<std::string> names;
  for (const PassInfo &info : allPasses())
    if (set.has(info.pass))
      names.emplace_back(nameOf(info.pass));
  return joined(names, ", ");
}

/// The named passes, or else all; and of those, none after `--stop-after`.
PassSet chosenPasses(const Arguments &arguments) {
  PassSet named;
  for (const auto &[flag, pass] : passFlags)
    if (arguments.has(flag))
      named.add(pass);
  if (named.empty())
    named = passesThrough(Pass::Sync);
  if (arguments.has("no-regrading"))
    named.add(Pass::NoRegrading);
  const Pass last = passFor("stop-after", arguments.text("stop-after", "sync"));
  PassSet chosen;
  for (const PassInfo &info : allPasses())
    if (info.pass <= last && withNeeds(named).has(info.pass))
      chosen.add(info.pass);
  return chosen;
}

class Checker {
public:
  explicit Checker(const Arguments &arguments)
      : arguments_(arguments), reporter_(arguments, {"text", "json", "sarif"}),
        passes_(chosenPasses(arguments)),
        latex_(arguments.choice("derivation-format", {"text", "latex"}) == "latex") {
    for (const std::string &name : arguments.all("dump-ir-after")) {
      const Pass pass = passFor("dump-ir-after", name);
      require("dump-ir-after=" + name, pass);
      dumpAfter_.add(pass);
    }
    if (arguments.has("dump-core"))
      require("dump-core", Pass::Session);
    if (arguments.has("dump-ir-after-all"))
      dumpAfter_ = passes_;
    if (arguments.has("dump-lattice"))
      require("dump-lattice", Pass::Lattice);
    if (arguments.has("derivation"))
      require("derivation", Pass::Session);
    arguments.choice("-W", {"error"});
    dumps_ = std::any_of(arguments.flags.begin(), arguments.flags.end(), [](const auto &flag) {
      return flag.first.starts_with("dump-") || flag.first == "derivation";
    });
  }

  ExitCode run() {
    for (const std::string &path : arguments_.operands)
      checkFile(path);
    writeFile(arguments_.text("output", "-"), reporter_.results(output_));
    return status_;
  }

private:
  void require(const std::string &flag, Pass pass) const {
    if (!passes_.has(pass))
      throw UsageError(fmt::format("--{} needs the pass '{}', which these flags do not run", flag,
                                   nameOf(pass)));
  }

  void checkFile(const std::string &path) {
    try {
      Decoded text = decode(readFile(path));
      if (arguments_.has("split-input-file"))
        forEachPart(text, [&](Decoded part) { checkText(path, std::move(part)); });
      else
        checkText(path, std::move(text));
    } catch (const UsageError &error) {
      reporter_.addFailure(displayName(path), error.what());
      status_ = WrongCall;
    } catch (const std::bad_alloc &) {
      reporter_.addFailure(displayName(path), "this is past the limit of the memory available");
      status_ = std::max(status_, Rejected);
    }
  }

  void checkText(const std::string &path, Decoded text) {
    Unit unit(displayName(path), std::move(text), std::max(reporter_.maxErrors(), limits::errors));
    unit.strict = arguments_.has("strict");
    unit.settings = arguments_.settings();
    if (arguments_.has("dump-ir") || !dumpAfter_.empty() || arguments_.has("derivation"))
      unit.facts.proofs.emplace();
    if (arguments_.has("dump-parse-tree"))
      output_ += dumpParseTree(unit.source);
    auto start = std::chrono::steady_clock::now();
    runPasses(unit, passes_, [&](Pass pass) {
      if (!unit.badFlag.empty())
        throw UsageError(unit.badFlag);
      if (arguments_.has("time-passes"))
        printTime(pass, start);
      if (dumpAfter_.has(pass))
        dumpIrOf(unit, fmt::format("(* IR after {} *)\n", nameOf(pass)));
      start = std::chrono::steady_clock::now();
    });
    confirmFixes(unit);
    if (arguments_.has("-W"))
      unit.diagnostics.promoteWarnings();
    if (arguments_.has("dump-ir"))
      dumpIrOf(unit, "");
    if (arguments_.has("dump-core") && unit.lowered() && unit.facts.typing)
      output_ += listCore(unit);
    report(unit);
    if (arguments_.has("dump-lattice") && unit.facts.logic)
      output_ += hasseAsGraphviz(unit.program, unit.facts.logic->lattice);
    for (const std::string &name : arguments_.all("derivation"))
      printDerivation(unit, name);
  }

  static void printTime(Pass pass, std::chrono::steady_clock::time_point start) {
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
#ifdef __APPLE__
    constexpr double unitsPerMegabyte = 1 << 20;
#else
    constexpr double unitsPerMegabyte = 1 << 10;
#endif
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    printDiagnostic(fmt::format("{:13}{:10.2f} ms{:9.1f} MB peak memory\n", nameOf(pass),
                                time.count(),
                                static_cast<double>(usage.ru_maxrss) / unitsPerMegabyte));
  }

  /// Names are resolved to print, so the dump after `parse` lowers a copy.
  void dumpIrOf(Unit &unit, const std::string &heading) {
    if (!unit.ran.has(Pass::Lower)) {
      Unit copy("", {std::string(unit.source.text()), {}, {}});
      copy.settings = unit.settings;
      runPasses(copy, {Pass::Lower});
      return dumpIrOf(copy, heading);
    }
    if (!unit.lowered())
      return;
    try {
      const std::string dump = dumpIr(unit);
      output_ += (std::exchange(dumpedIr_, true) ? "\n(* ----- *)\n" : "") + heading + dump;
    } catch (const PastLimit &past) {
      unit.diagnostics.report(code::limitExceeded, unit.ast.calls[unit.ast.main].span, past.limit)
          .label("the full form of this program is too long to dump")
          .help("the dump has a branch for each tag that may be received; without it, the "
                "program can still be checked and run");
    }
  }

  void printDerivation(const Unit &unit, const std::string &name) {
    Speller speller(name);
    for (const ast::ProcId id : unit.ast.procs.ids()) {
      speller.consider(unit.ast.spell(unit.ast.procs[id]));
      if (unit.ast.procs[id].name != unit.ast.names.find(name))
        continue;
      const Derivation derivation = derive(unit, id);
      if (derivation.empty())
        printProblem("note", fmt::format("'{}' has no derivation until {}", name,
                                         unit.accepted() ? "a call gives it its arguments"
                                                         : "the errors above are mended"));
      else
        output_ += latex_ ? renderLatex(derivation) : renderText(derivation);
      return;
    }
    if (unit.passed(Pass::Parse))
      throw UsageError(fmt::format("'{}' has no process '{}'; {}", unit.source.name(), name,
                                   speller.hintOr("name one that follows 'proc'")));
  }

  void report(const Unit &unit) {
    if (arguments_.has("verify-diagnostics")) {
      const std::string faults = verifyDiagnostics(unit);
      printDiagnostic(faults);
      status_ = std::max(status_, faults.empty() ? Success : Rejected);
      if (!reporter_.isText())
        reporter_.add(unit);
      return;
    }
    reporter_.add(unit);
    status_ = std::max(status_, unit.accepted() ? Success : Rejected);
    if (unit.accepted() && reporter_.isText() && !dumps_)
      output_ +=
          fmt::format("{}: accepted{}\n", printable(unit.source.name()),
                      passes_.has(passesThrough(Pass::Sync)) ? "" : " by " + namesOf(passes_));
  }

  const Arguments &arguments_;
  Reporter reporter_;
  PassSet passes_;
  PassSet dumpAfter_;
  bool latex_;
  bool dumps_ = false;
  bool dumpedIr_ = false;
  std::string output_;
  ExitCode status_ = Success;
};

ExitCode checkFiles(const Arguments &arguments) {
  if (arguments.has("list-passes")) {
    for (const PassInfo &info : allPasses())
      printResult(fmt::format("{:14}needs {:18}{}\n", nameOf(info.pass),
                              info.needs.empty() ? "nothing" : namesOf(info.needs), info.summary));
    return Success;
  }
  if (arguments.operands.empty())
    throw UsageError("no file is given; see 'sintegrity --help'");
  refuseOverwrite(arguments.text("output"), arguments.operands);
  return Checker(arguments).run();
}

} // namespace

Command checkCommand() {
  return {"check",
          "FILE...",
          "Check that programs follow their protocols and leak no secret.",
          {
              {"stop-after", "PASS", "run the passes up to and including PASS"},
              {"validate-lattice", "", "run 'lattice' and what it needs"},
              {"check-signatures", "", "run 'signature' and what it needs"},
              {"unfold-types", "", "run 'unfold' and what it needs"},
              {"check-sessions", "", "run 'session' and what it needs"},
              {"infer-labels", "", "run 'infer' and what it needs"},
              {"check-ifc", "", "run 'ifc' and what it needs"},
              {"check-sync", "", "run 'sync' and what it needs"},
              {"no-regrading", "", "read each label [c, e] as [c, c]"},
              {"strict", "", "accept only the full form, the paper's own language"},
              {"list-passes", "", "list the passes, with their needs"},
              {"time-passes", "", "print the time and memory of each pass"},
              {"dump-parse-tree", "", "print the parse tree"},
              {"dump-ir", "", "print the IR after the last pass"},
              {"dump-core", "",
               "list the core as it is judged and run, with the level of each variable"},
              {"dump-ir-after", "PASS", "print the IR after PASS"},
              {"dump-ir-after-all", "", "print the IR after each pass"},
              {"derivation", "PROC", "print the typing derivation of a process"},
              {"derivation-format", "FORM", "text or latex"},
              {"dump-lattice", "", "print the Hasse diagram, as Graphviz"},
              {"format", "FORM", "text, json or sarif"},
              {"verify-diagnostics", "", "compare with (* expected-error {{text}} *) comments"},
              {"split-input-file", "", "check each part between (* ----- *) by itself"},
              setFlag,
              colourFlag,
              {"max-errors", "N", "show at most N errors for a file (100; 0 for all)"},
              {",W", "error", "-Werror makes warnings errors"},
              {"output,o", "FILE", "write the results to FILE"},
          },
          checkFiles};
}

} // namespace sintegrity
