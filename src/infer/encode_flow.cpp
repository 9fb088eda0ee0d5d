// Σ₃ and the premises of `ifc`, as constraints. Variables are made in the order in which labels are
// to be as low as fits: each call's terms, then the label that it provides, then its `at`.
#include "encoder.h"
#include "sintegrity/kernel/data_flow.h"

namespace sintegrity::infer {
namespace {

constexpr uint64_t costOfAction = 40;

Origin with(Origin origin, Origin::Kind kind, uint32_t slot = 0) {
  origin.kind = kind;
  origin.slot = slot;
  return origin;
}

} // namespace

Tag Encoder::premise(Origin origin) {
  return rules_.includes(program_, origin) ? problem_.origins.add(origin) : Tag();
}

void Encoder::require(const Origin &origin, BitVector lower, BitVector upper) {
  if (const Tag tag = lower == upper ? Tag() : premise(origin))
    circuit_.requireBelow(lower, upper, tag);
}

void Encoder::require(Origin origin, Pair lower, Pair upper) {
  require(origin, lower.confidentiality, upper.confidentiality);
  origin.integrity = true;
  require(origin, lower.integrity, upper.integrity);
}

void Encoder::requireEqual(const Origin &origin, Pair a, Pair b) {
  require(origin, a, b);
  require(origin, b, a);
}

/// A term of `owner`, whose variables stand for `terms`.
BitVector Encoder::evaluate(TermId term, ProcId owner, const std::vector<BitVector> &terms) {
  const Atoms &atoms = securities_[securities_.of(term)];
  std::vector<BitVector> parts;
  if (atoms.level)
    parts.push_back(circuit_.constant(Securities::of(atoms.level)));
  for (const VariableId variable : atoms.variables)
    parts.push_back(terms[world_.variablesOf(owner).position(variable)]);
  BitVector sum = parts.front();
  for (const BitVector part : std::span(parts).subspan(1)) {
    const std::array known{circuit_.known(sum), circuit_.known(part)};
    sum = known[0] && known[1] ? circuit_.constant(world_.facts.logic->securities.unite(known))
                               : circuit_.join(sum, part);
  }
  return sum;
}

/// A written label is unknown too, and tied by premises, so that a conflict can name it.
Pair Encoder::unknownLabel(const Label &written) {
  const auto unknown = [&] { return written ? circuit_.free() : circuit_.hole(); };
  const BitVector confidentiality = unknown();
  return {confidentiality, rules_.regrading ? unknown() : confidentiality};
}

void Encoder::keepWritten(Origin at, const Header &header) {
  const Proc &callee = program_.procs[at.callee];
  for (uint32_t slot = 0; slot < callee.slots(); ++slot) {
    const Label &written = callee.label(slot);
    if (!written)
      continue;
    for (const bool integrity : {false, true}) {
      const BitVector wanted = evaluate(integrity ? written.integrity : written.confidentiality,
                                        at.callee, header.terms);
      const BitVector found =
          integrity ? header.labels[slot].integrity : header.labels[slot].confidentiality;
      at.integrity = integrity;
      at.value = circuit_.known(wanted);
      require(with(at, Origin::AtLeast, slot), wanted, found);
      require(with(at, Origin::AtMost, slot), found, wanted);
    }
  }
}

/// Ψ ⊩ γ : Ψ′
void Encoder::satisfyTheory(Origin at, const Header &header) {
  uint32_t number = 0;
  for (const Relation &relation :
       program_.theories[program_.procs[at.callee].theory.id].relations) {
    const BitVector lower = evaluate(relation.lower, at.callee, header.terms);
    require(with(at, Origin::Theory, number++), lower,
            evaluate(relation.upper, at.callee, header.terms));
  }
}

/// Σ₃ for one label of a callee. The labels of arguments need none: they are well-formed in the
/// caller.
void Encoder::sigma3(Origin at, const Header &header, size_t slot) {
  const Pair own = header.labels[slot];
  require(with(at, Origin::WellFormed, slot), own.integrity, own.confidentiality);
  require(with(at, Origin::BelowProvided, slot), own, header.labels.front());
}

void Encoder::addSite(const Origin &at, const Header &header, bool entered) {
  Site site{at.action, at.callee, entered};
  site.header.reserve((header.terms.size() + (entered ? 2 * header.labels.size() : 0)) *
                      circuit_.width());
  for (const BitVector term : header.terms)
    circuit_.appendBits(site.header, term);
  for (const Pair pair : entered ? std::span(header.labels) : std::span<const Pair>()) {
    circuit_.appendBits(site.header, pair.confidentiality);
    circuit_.appendBits(site.header, pair.integrity);
  }
  problem_.sites.push_back(std::move(site));
}

void Encoder::root(const Root &root) {
  const Proc &callee = program_.procs[root.proc];
  const Origin at{.callee = root.proc};
  Header header;
  for (const VariableId variable : world_.variablesOf(root.proc)) {
    if (root.call)
      header.terms.push_back(
          circuit_.constant(securities_.argument(program_.calls[root.call], variable)));
    else
      header.terms.push_back(callee.generic ? circuit_.hole()
                                            : circuit_.constant(securities_.of(variable)));
  }
  for (size_t slot = 0; slot <= callee.startSlot(); ++slot)
    header.labels.push_back(unknownLabel(callee.label(slot)));
  unknownData(callee, header, true);
  keepWritten(at, header);
  // The rest is for `signature` to judge.
  if (callee.generic && !root.call)
    satisfyTheory(at, header);
  for (size_t slot = 0; slot <= callee.startSlot() && callee.generic; ++slot)
    sigma3(at, header, slot);

  addSite(at, header, true);
}

void Encoder::body() {
  for (size_t i = 0; i < world_.variablesOf(id_).size(); ++i)
    own_.terms.push_back(circuit_.free());
  for (size_t slot = 0; slot < proc().slots(); ++slot)
    own_.labels.push_back({circuit_.free(), circuit_.free()});
  world_.budget.spend(costOfAction * proc().actions.size());
  testsData_ = std::ranges::any_of(program_.actions.slice(proc().actions), &Action::tests);
  labels_.resize(proc().channels.size());
  after_.resize(proc().actions.size());
  for (size_t slot = 0; slot < proc().parameters.size(); ++slot)
    label(proc().parameters[slot].channel) = own_.labels[slot];
  levels_.resize(data_.datumsOf(id_).size());
  for (size_t slot = proc().startSlot() + 1; slot < proc().slots(); ++slot)
    level(data_.datumsOf(id_)[slot - proc().startSlot() - 1]) = own_.labels[slot].confidentiality;
  for (const ActionId id : proc().actions)
    action(id);
  if (rules_.supposed && rules_.supposed->proc == id_)
    supposeDropped(*rules_.supposed);
  // Without regrading, d ⊑ f everywhere. Inner cases come first, as they do in `sync`.
  for (size_t i = proc().actions.size(); rules_.sync && rules_.regrading && i-- > 0;)
    if (program_.actions[proc().actions[i]].branches.size() > 1)
      synchronize(proc().actions[i]);
}

/// The running level after a receive.
Pair Encoder::receive(ActionId id) {
  constexpr int lookBack = 32;
  const Pair running = before(id);
  const auto heardAt = [&](ActionId each) {
    return heardOn(program_.actions[each], label(program_.actions[each].channel));
  };
  const Pair heard = heardAt(id);
  const auto counts = [&](ActionId each) {
    return rules_.includes(program_, {Origin::Learn, false, id_, each});
  };
  if (!counts(id))
    return running;
  ActionId past = program_.actions[id].previous;
  for (int i = 0; past && i < lookBack; ++i, past = program_.actions[past].previous)
    if (program_.actions[past].receives() && heardAt(past) == heard && counts(past))
      return running;
  return {circuit_.join(running.confidentiality, heard.confidentiality,
                        problem_.origins.add({Origin::Learn, false, id_, id})),
          circuit_.join(running.integrity, heard.integrity,
                        problem_.origins.add({Origin::Learn, true, id_, id}))};
}

void Encoder::action(ActionId id) {
  const Action &action = program_.actions[id];
  const Origin at{.proc = id_, .action = id};
  after(id) = action.receives() ? receive(id) : before(id);
  data(id);
  if (action.isSilent() || action.kind == Action::Stop)
    return;
  if (action.calls())
    return spawn(id);
  const Pair channel = label(action.channel);
  // On the provided channel, Σ₃ and the premise on children imply this, until data is tested.
  if (action.sends() && (testsData_ || action.channel != proc().provided().channel))
    require(with(at, Origin::Send), before(id), channel);
  if (action.selects() && !world_.facts.types->isUniform(world_.facts.typing->type[id]))
    require(with(at, Origin::Protocol), channel.confidentiality, channel.integrity);
  if (action.kind == Action::Receive)
    label(action.bound) = channel;
  if (action.kind == Action::Send || action.kind == Action::Forward)
    requireEqual(with(at, action.kind == Action::Send ? Origin::Carry : Origin::Forward),
                 label(action.given), channel);
}

std::vector<BitVector> Encoder::termsOf(const Call &call) {
  std::vector<BitVector> terms;
  for (size_t i = 0; i < world_.variablesOf(call.callee.id).size(); ++i) {
    if (!call.bracketed)
      terms.push_back(circuit_.hole());
    else
      terms.push_back(call.terms.empty() ? own_.terms[i]
                                         : evaluate(call.terms[i], id_, own_.terms));
  }
  return terms;
}

void Encoder::spawn(ActionId id) {
  const Action &action = program_.actions[id];
  const Call &call = program_.calls[action.call];
  const Proc &callee = program_.callee(action);
  const Origin at{.proc = id_, .action = id, .callee = call.callee.id};
  const bool sound = world_.hasSoundHeader(at.callee);
  const Pair provided = own_.labels.front();

  Header &header = callees_[id];
  if (sound)
    header.terms = termsOf(call);
  header.labels.reserve(callee.slots());
  header.labels.push_back(action.tail ? provided
                                      : unknownLabel(sound ? callee.provided().label : Label()));
  for (const Ref<ChannelId> &argument : program_.argumentsOf(call))
    header.labels.push_back(label(argument.id));
  header.labels.push_back(unknownLabel(sound ? callee.start : Label()));
  label(action.bound) = header.labels.front();
  const Pair start = header.labels.back();
  passData(at, header, sound);

  const BitVector integrity = before(id).integrity;
  require(with(at, Origin::Child), header.labels.front(), provided);
  require({Origin::Regrade, true, id_, id, at.callee}, integrity, start.integrity);
  if (!callee.generic && sound)
    require({Origin::Regrade, true, id_, id, at.callee}, integrity, start.confidentiality);
  if (!sound) {
    sigma3(at, header, 0);
    return sigma3(at, header, callee.startSlot());
  }
  keepWritten(at, header);
  if (!call.bracketed || !call.terms.empty() || callee.theory.id != proc().theory.id)
    satisfyTheory(at, header);
  if (callee.generic) {
    // A tail call's channels are below the provided one already.
    for (size_t slot = 1; slot <= call.arguments.size() && !action.tail; ++slot)
      require(with(at, Origin::BelowProvided, slot), header.labels[slot], header.labels.front());
    if (!action.tail)
      sigma3(at, header, 0);
    sigma3(at, header, callee.startSlot());
  }
  if (!callee.generic ||
      (world_.hasSoundBody(at.callee) && !rules_.skipped.contains(program_.originOf(action).step)))
    addSite(at, header, callee.generic);
}

} // namespace sintegrity::infer
