// The rules for data, as constraints. All are Horn clauses.
#include "encoder.h"
#include "sintegrity/kernel/data_flow.h"

namespace sintegrity::infer {

/// No premise needs a datum's level to be high, so each datum is only bounded below, by its
/// sources.
void Encoder::data(ActionId id) {
  const Action &action = program_.actions[id];
  Origin at{.kind = Origin::Derive, .proc = id_, .action = id};
  for (const DatumId datum : data_.definedBy(id)) {
    at.datum = datum;
    level(datum) = circuit_.free();
    for (const DataSourceId each : data_.datums[datum].sources) {
      const DataSource &source = data_.sources[each];
      at.slot = each.index;
      require(at,
              source.kind == DataSource::Made      ? level(source.datum)
              : source.kind == DataSource::Running ? before(id).confidentiality
                                                   : broughtOn(action, label(action.channel)),
              level(datum));
    }
  }
  for (const DatumId operand : action.call ? std::span<const DatumId>() : data_.operandsOf(id)) {
    at = {.kind = action.channel ? Origin::Disclose : Origin::Branch,
          .proc = id_,
          .action = id,
          .datum = operand};
    if (action.channel)
      require(at, level(operand), label(action.channel).confidentiality);
    else if (const Tag tag = premise(at))
      after(id).confidentiality = circuit_.join(after(id).confidentiality, level(operand), tag);
  }
  if (action.kind == Action::Jump) {
    Pair &merged = merged_.try_emplace(program_.next(id), after(id)).first->second;
    merged = {circuit_.join(merged.confidentiality, after(id).confidentiality),
              circuit_.join(merged.integrity, after(id).integrity)};
  }
}

void Encoder::unknownData(const Proc &callee, Header &header, bool isSound) {
  for (const DataParameter &parameter : callee.data) {
    const BitVector unknown = isSound && parameter.label ? circuit_.free() : circuit_.hole();
    header.labels.push_back({unknown, unknown});
  }
}

/// Adds the labels of the callee's data parameters to its header.
void Encoder::passData(const Origin &at, Header &header, bool isSound) {
  const Proc &callee = program_.procs[at.callee];
  unknownData(callee, header, isSound);
  Origin pass = at;
  pass.kind = Origin::Pass;
  pass.slot = callee.startSlot();
  for (const DatumId operand : data_.operandsOf(at.action)) {
    ++pass.slot;
    pass.datum = operand;
    require(pass, level(operand), header.labels[pass.slot].confidentiality);
  }
}

void Encoder::dataBelowProvided(Origin at, const Header &header) {
  at.kind = Origin::BelowProvided;
  for (at.slot = program_.procs[at.callee].startSlot() + 1; at.slot < header.labels.size();
       ++at.slot)
    require(at, header.labels[at.slot].confidentiality, header.labels.front().confidentiality);
}

} // namespace sintegrity::infer
