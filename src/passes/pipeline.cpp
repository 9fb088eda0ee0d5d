#include "sintegrity/passes/pipeline.h"

#include "passes.h"

namespace sintegrity {
namespace {

// clang-format off
constexpr std::array<PassInfo, passNames.size()> table = {{
  {Pass::Parse, {}, passes::parse, "reads the text"},
  {Pass::Lower, {Pass::Parse}, passes::lower, "resolves names"},
  {Pass::Lattice, {Pass::Lower}, passes::lattice, "orders the levels and finds their joins"},
  {Pass::NoRegrading, {Pass::Lower}, passes::noRegrading, "rewrites [c, e] to [c, c], on request"},
  {Pass::Signature, {Pass::Lattice}, passes::signature, "checks the labels of headers and exec"},
  {Pass::Unfold, {Pass::Lower}, passes::unfold, "finds which types are equal"},
  {Pass::Session, {Pass::Unfold}, passes::session, "checks that channels follow their types"},
  {Pass::Infer, {Pass::Lattice, Pass::Session}, passes::infer, "finds the labels that are left out"},
  {Pass::Ifc, {Pass::Infer}, passes::ifc, "checks where information flows"},
  {Pass::Sync, {Pass::Infer}, passes::sync, "checks that branches keep in step"},
}};
// clang-format on

} // namespace

std::span<const PassInfo> allPasses() { return table; }

std::optional<Pass> passNamed(std::string_view name) {
  for (const PassInfo &info : table)
    if (nameOf(info.pass) == name)
      return info.pass;
  return std::nullopt;
}

PassSet passesThrough(Pass last) {
  PassSet set{last};
  for (const PassInfo &info : table)
    if (info.pass < last && info.pass != Pass::NoRegrading)
      set.add(info.pass);
  return set;
}

PassSet withNeeds(PassSet passes) {
  for (auto info = table.rbegin(); info != table.rend(); ++info)
    if (passes.has(info->pass))
      passes.add(info->needs);
  return passes;
}

void runPass(Unit &unit, const PassInfo &info) {
  unit.diagnostics.enter(info.pass);
  info.run(unit);
  unit.ran.add(info.pass);
  if (const ProcId id = unit.hasErrors() ? ProcId() : unit.firstUnapproved())
    passes::reportInternalError(
        unit, unit.program.procs[id].span,
        fmt::format("the pass '{}' did not approve this process", nameOf(info.pass)));
  if (!unit.hasErrors() && unit.ran.has(passesThrough(Pass::Sync)) &&
      !(unit.kernelAccepts = kernel::accepts(unit.program, unit.facts)))
    passes::reportInternalError(unit, {}, "the kernel does not accept the interface");
}

void runPasses(Unit &unit, PassSet wanted, const std::function<void(Pass)> &after) {
  wanted = withNeeds(wanted);
  for (const PassInfo &info : table) {
    if (!wanted.has(info.pass) || unit.diagnostics.full())
      continue;
    runPass(unit, info);
    if (after)
      after(info.pass);
  }
}

std::unique_ptr<Unit> check(std::string name, std::string bytes, CheckOptions options) {
  auto unit = std::make_unique<Unit>(std::move(name), decode(std::move(bytes)));
  if (options.recordProofs)
    unit->facts.proofs.emplace();
  unit->strict = options.strict;
  unit->verdictOnly = options.verdictOnly;
  unit->settings = std::move(options.settings);
  unit->allowed = std::move(options.allowed);
  unit->execValues = std::move(options.execValues);
  runPasses(*unit, options.passes);
  return unit;
}

void passes::reportInternalError(Unit &unit, Span span, const std::string &what) {
  unit.hasInternalError = true;
  unit.diagnostics.report(code::internalError, span, what)
      .help("this is a fault in sintegrity, and says nothing about the program; please report it");
}

} // namespace sintegrity
