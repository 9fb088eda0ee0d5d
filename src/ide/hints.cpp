#include "labellings.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

/// Copies of one text may differ, so a hint has the values of them all.
class Hints {
public:
  Hints(const Unit &unit, Span within) : unit_(unit), program_(unit.program), within_(within) {}

  std::vector<Hint> gather() {
    const auto labellings = labellingsIn(unit_);
    for (const ProcId id : program_.writtenProcs)
      header(program_.procs[id], labellings[id]);
    for (const Proc &proc : program_.procs)
      for (const ActionId id : proc.actions)
        step(proc, id);
    std::vector<Hint> hints;
    for (const auto &[place, values] : values_) {
      const auto &[offset, lead] = place;
      hints.push_back({offset,
                       lead + (values.size() <= 2 ? joined(values, " or ")
                                                  : fmt::format("[{} labellings]", values.size())),
                       !lead.empty()});
    }
    return hints;
  }

private:
  void add(uint32_t offset, const std::string &lead, const std::string &value) {
    if (!within_.touches(offset))
      return;
    if (seen_.emplace(offset, lead, value).second)
      values_[{offset, lead}].push_back(value);
  }

  void header(const Proc &proc, const std::vector<Labelling> &labellings) {
    if (labellings.size() > 1)
      add(proc.span.end, "used with ", counted(labellings.size(), "labelling"));
    else if (labellings.size() == 1 && labellings[0].theory && !proc.theory.name)
      add(proc.span.end, "", "[" + program_.spell(program_.theories[labellings[0].theory]) + "]");
    for (const Labelling &labelling : labellings)
      for (size_t slot = 0; slot < proc.slots(); ++slot)
        if (!proc.label(slot))
          add(proc.label(slot).span.end, slot + 1 == proc.slots() ? "at " : "",
              labelling.labels[slot]);
  }

  void step(const Proc &proc, ActionId id) {
    const Action &action = program_.actions[id];
    if (!unit_.facts.flow)
      return;
    const Flow &flow = *unit_.facts.flow;
    Securities &securities = unit_.facts.logic->securities;
    const Grade before = flow.before[id];
    if (!before || !flow.after[id])
      return;
    if (flow.after[id] != before)
      add(action.span.end, "at ", securities.spell(flow.after[id]));
    if (action.kind != Action::Spawn || !flow.label[action.other.id])
      return;
    const Call &call = program_.calls[action.call];
    const Proc &callee = program_.callee(action);
    const Grade start = securities.under(call, callee.start);
    if (program_.isRegrade(action))
      return add(action.span.end, "to ", securities.spell(start));
    const std::vector<TermId> &terms = callee.origin ? callee.instance : call.terms;
    if (!program_.asWritten(action.call).bracketed && !terms.empty())
      add(call.span.end, "", "[" + joined(terms, ", ", [&](TermId term) {
                               return securities.spell(securities.of(term));
                             }) + "]");
    if (!unit_.facts.logic->in(proc.theory.id)
             ->below(before.confidentiality, start.confidentiality))
      add(action.span.end, "regrades to ", securities.spell(start));
  }

  const Unit &unit_;
  const Program &program_;
  Span within_;
  std::set<std::tuple<uint32_t, std::string, std::string>> seen_;
  std::map<std::pair<uint32_t, std::string>, std::vector<std::string>> values_;
};

} // namespace

std::vector<Hint> hints(const Document &document, Span within) {
  return Hints(document.labelled(), within).gather();
}

} // namespace sintegrity::ide
