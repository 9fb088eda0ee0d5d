// The whole pipeline, and all that reads its results, on any bytes.
#include "sintegrity/fixes/gate.h"
#include "sintegrity/format/format.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/leaks/leaks.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/reveals/reveals.h"
#include "sintegrity/runtime/diagram.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/support/json.h"
#include "sintegrity/support/render.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"
#include "sintegrity/verify/verify.h"
#include "sintegrity/views/derivation.h"
#include "sintegrity/views/dump.h"

namespace {

using namespace sintegrity;

void require(bool holds, const char *property) {
  if (holds)
    return;
  std::fprintf(stderr, "broken: %s\n", property);
  std::abort();
}

void askAboutReleases(const Executable &code) try {
  if (code.unit.accepted())
    renderVerification(code.unit.source,
                       verifyPolicy(code, {.scope = {.depth = 2}, .maxWork = 20'000}), {});
  renderRevelation(
      reveal(code, {.depth = 1, .allow = {"true"}, .maxRuns = 16, .wantsFigures = false}));
} catch (const BadQuestion &fault) {
  require(*fault.what() != 0, "a question that cannot be asked says why");
}

void execute(const Unit &unit) {
  const Executable code(unit);
  Run run(code, {}, 0, true);
  History history;
  require(run.advanceTo(60, &history) != Status::Waiting, "progress");
  drawRun(run, history);
  require(!unit.accepted() || Verifier(code).fault(run.configuration).empty(), "preservation");
  const Findings findings = searchForLeaks(code, {.maxSteps = 2'000});
  require(!unit.accepted() || !findings.firstWitness(), "noninterference");
  renderLeakReport(findings, {"run", ""});
  askAboutReleases(code);
}

/// Whether merged branches stand for so many steps that to write them out would stall the fuzzer.
bool isLongWhenWrittenOut(const LabelGraph &graph) {
  Table<LabelNodeId, size_t> steps(graph.nodes.size(), 1);
  // A node comes after those that follow it.
  for (const LabelNodeId id : graph.nodes.ids())
    for (const LabelEdge &edge : graph.edges.slice(graph.nodes[id].edges))
      if ((steps[id] += steps[edge.next]) > 5'000)
        return true;
  return false;
}

void dump(const Unit &unit) try {
  const Program &program = unit.program;
  // The paper's language has neither data nor `stop`.
  const bool isPapers = program.elaborated &&
                        program.data.types.size() + program.data.code.size() == 0 &&
                        std::ranges::count(program.actions, Action::Stop, &Action::kind) == 0;
  const std::unique_ptr<Unit> dumped = check("dump", dumpIr(unit), {.strict = isPapers});
  require(dumped->accepted() == unit.accepted(), "the dump has the same verdict");
} catch (const PastLimit &) {
  require(unit.program.elaborated, "only copies make a dump too long");
}

/// Runs the passes within so many steps of work, and gives what is left of that budget.
Budget checkWithin(std::string bytes, uint64_t steps) {
  Unit unit("fuzz", decode(std::move(bytes)));
  runPasses(unit, passesThrough(Pass::Sync), [&](Pass pass) {
    if (pass == Pass::Parse)
      unit.budget = Budget(steps);
  });
  return unit.budget;
}

/// What an editor asks, at one place.
void edit(const std::string &text) {
  const ide::Document document("fuzz", text);
  auto offset = static_cast<uint32_t>(std::hash<std::string>()(text) % (text.size() + 1));
  while (offset < text.size() && isContinuationByte(text[offset]))
    ++offset;
  ide::hover(document, offset);
  ide::complete(document, offset);
  ide::rename(document, offset, "other");
  ide::codeActions(document, {offset, offset});
  for (const ide::Hint &hint : ide::hints(document, {0, static_cast<uint32_t>(text.size())}))
    require(hint.offset <= text.size(), "a hint is in the text");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const std::string bytes(data, data + size);
  // To meet the real limit of work takes the sanitizers many seconds, so such a text ends here.
  const Budget trial = checkWithin(bytes, 300'000);
  if (trial.ranOut())
    return 0;
  // The work may run out at any point.
  if (trial.spent() > 0)
    checkWithin(bytes, std::hash<std::string>()(bytes) % trial.spent());
  const std::unique_ptr<Unit> unit = check("fuzz", bytes, {.recordProofs = true});
  confirmFixes(*unit, 3 * unit->effort());
  for (const Diagnostic &diagnostic : unit->diagnostics.sorted()) {
    require(renderText(unit->source, diagnostic, false).find('\x1b') == std::string::npos,
            "no control characters");
    renderJson(unit->source, diagnostic);
  }
  for (const ast::ProcId proc : unit->ast.procs.ids())
    derive(*unit, proc);
  if (unit->passed(Pass::Parse)) {
    Diagnostics ignored;
    const std::string once = format(unit->source, ignored).value();
    require(format({"", once}, ignored) == once, "formatting twice changes nothing");
  }
  if (unit->lowered() && !isLongWhenWrittenOut(unit->program.labelGraph))
    dump(*unit);
  require(unit->accepted() ||
              unit->diagnostics.sorted()[0].message.find("not confirmed") == std::string::npos,
          "what is inferred is confirmed");
  if (unit->runnable())
    execute(*unit);
  edit(std::string(unit->source.text()));
  return 0;
}
