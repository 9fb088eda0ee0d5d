// The rules for data, as constraints.
#include "encoder.h"
#include "sintegrity/kernel/data_flow.h"

namespace sintegrity::infer {

/// p ⊔ e
BitVector Encoder::messageLevel(ActionId id) {
  const Action &action = program_.actions[id];
  const Pair channel = label(action.channel);
  const LevelId own = world_.facts.levelOfMessage(action, id);
  if (!own)
    return channel.confidentiality;
  // Like a written label, it is tied by a premise, so that a conflict can name it.
  const BitVector written = circuit_.constant(Securities::of(own));
  const BitVector found = circuit_.free();
  const Origin at{.kind = action.receives() ? Origin::AtLeast : Origin::AtMost,
                  .proc = id_,
                  .action = id,
                  .callee = id_,
                  .value = Securities::of(own),
                  .ofMessage = true};
  action.receives() ? require(at, written, found) : require(at, found, written);
  return circuit_.join(found, channel.integrity);
}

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
              : action.kind == Action::Release     ? label(action.channel).integrity
                                                   : messageLevel(id),
              level(datum));
    }
  }
  for (const DatumId operand : action.call ? std::span<const DatumId>() : data_.operandsOf(id)) {
    at = {.kind = action.channel ? Origin::Disclose : Origin::Branch,
          .proc = id_,
          .action = id,
          .datum = operand};
    if (action.channel) {
      const BitVector message = messageLevel(id);
      require(at, level(operand), message);
      at.kind = Origin::Send;
      if (world_.facts.levelOfMessage(action, id))
        require(at, before(id).confidentiality, message);
    } else if (const Tag tag = premise(at)) {
      after(id).confidentiality = circuit_.join(after(id).confidentiality, level(operand), tag);
    }
  }
  if (action.kind == Action::Jump) {
    Pair &merged = merged_.try_emplace(program_.next(id), after(id)).first->second;
    merged = {circuit_.join(merged.confidentiality, after(id).confidentiality),
              circuit_.join(merged.integrity, after(id).integrity)};
  }
}

void Encoder::unknownData(const Proc &callee, Header &header, bool isSound) {
  for (const DataParameter &parameter : callee.data) {
    const BitVector unknown = parameter.part == DataParameter::NextLeaf
                                  ? header.labels.back().confidentiality
                              : isSound && parameter.label ? circuit_.free()
                                                           : circuit_.hole();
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

} // namespace sintegrity::infer
