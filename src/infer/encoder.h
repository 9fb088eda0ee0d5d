#pragma once

#include "problem.h"

namespace sintegrity::infer {

/// The terms and labels of a header.
struct Header {
  std::vector<BitVector> terms;
  /// In the order of `Proc::label`. A data parameter has one level, which stands in both halves.
  std::vector<Pair> labels;
};

/// Turns the rules into clauses: encode_flow.cpp has those of headers and `ifc`, encode_data.cpp
/// those of data, and encode_sync.cpp those of `sync`.
class Encoder {
public:
  Encoder(World &world, const Rules &rules, ProcId proc, TheoryId theory, Problem &problem)
      : world_(world), program_(world.program), securities_(world.facts.logic->securities),
        data_(world.facts.data), rules_(rules), id_(proc), problem_(problem),
        circuit_(problem.formula, world.semilattice(theory)) {}

  void body();
  void root(const Root &root);

private:
  class Comparison;

  /// None if the premise is not in force.
  Tag premise(Origin origin);
  void require(const Origin &origin, BitVector lower, BitVector upper);
  void require(Origin origin, Pair lower, Pair upper);
  void requireEqual(const Origin &origin, Pair a, Pair b);
  BitVector evaluate(TermId term, ProcId owner, const std::vector<BitVector> &terms);

  Pair unknownLabel(const Label &written);
  void keepWritten(Origin at, const Header &header);
  void satisfyTheory(Origin at, const Header &header);
  void sigma3(Origin at, const Header &header, size_t slot);
  void addSite(const Origin &at, const Header &header, bool entered);

  void action(ActionId id);
  Pair receive(ActionId id);
  std::vector<BitVector> termsOf(const Call &call);
  void spawn(ActionId id);
  void data(ActionId id);
  void passData(const Origin &at, Header &header, bool isSound);
  void unknownData(const Proc &callee, Header &header, bool isSound);
  BitVector messageLevel(ActionId id);
  BitVector &level(DatumId datum) { return levels_[data_.datumsOf(id_).position(datum)]; }

  void synchronize(ActionId id);
  ActionId nextAudible(ActionId id);
  ActionId pastSendsAlike(ActionId id);
  void supposeDropped(const Origin &mismatch);

  const Proc &proc() const { return program_.procs[id_]; }
  Pair &label(ChannelId channel) { return labels_[proc().channels.position(channel)]; }
  Pair &after(ActionId id) { return after_[proc().actions.position(id)]; }
  Pair before(ActionId id) {
    const Action &action = program_.actions[id];
    if (action.kind == Action::Merge)
      return merged_.at(id);
    return action.previous ? after(action.previous) : own_.labels[proc().startSlot()];
  }

  World &world_;
  const Program &program_;
  const Securities &securities_;
  const Dependencies &data_;
  const Rules &rules_;
  /// None for a root.
  ProcId id_;
  Problem &problem_;
  Circuit circuit_;
  Header own_;
  /// Whether data picks a branch anywhere in the body.
  bool testsData_ = false;
  std::vector<Pair> labels_;
  std::vector<Pair> after_;
  std::map<ActionId, Header> callees_;
  std::vector<BitVector> levels_;
  /// The running level at each Merge.
  std::map<ActionId, Pair> merged_;
  /// What `nextAudible` and `pastSendsAlike` have found.
  std::unordered_map<uint32_t, ActionId> audible_;
  std::unordered_map<uint32_t, ActionId> pastSends_;
};

} // namespace sintegrity::infer
