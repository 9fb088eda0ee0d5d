#pragma once

#include "pair.h"
#include "sampler.h"

#include <set>

namespace sintegrity {

/// How each channel of an interface is seen, and then each level that a message has.
using Sight = std::vector<View>;

/// One level for each way of seeing the ports that is not yet in `seen`, and in which some input is
/// secret; lowest first. `only`, if given, is the one level to consider, and a `floor` leaves out
/// those that are not above it.
std::vector<LevelId> observersOf(const Executable &code, const Table<PortId, Port> &ports,
                                 LevelId only, std::set<Sight> &seen, LevelId floor = {});

/// The search of one interface, which goes on where it stopped. Random pairs of runs take turns
/// with a systematic search, in which each observer and channel gets an equal share.
class Searcher {
public:
  Searcher(const Executable &code, const std::vector<LevelId> &observers, const LeakSearch &options,
           const Leads &leads);

  /// Searches for about `steps` more steps, and for no more than `most`. Gives how many it took.
  uint64_t advance(uint64_t steps, uint64_t most);
  bool done() const {
    return (turns_.empty() && !result_.cutByData) ||
           (result_.witness && result_.witness->view == View::Visible);
  }
  LeakResult result() const;

private:
  enum Occasion : uint8_t { Watching, Matched, Branching };

  /// One observer's watch on a channel of the header, and on those that it brings.
  struct Watch {
    LevelId observer;
    View view;
    std::string channel;
    bool begun = false;
    /// By their cost.
    std::multimap<uint64_t, Pair> pairs{};
  };

  uint64_t spent() const { return runner_.spent + sampler_.spent; }
  void takeTurn();
  void askTheSolver();
  Pair next();
  LevelId lowestFor(const Suspicion &suspicion, uint64_t steps) const;
  bool adopt(Suspicion suspicion, uint64_t steps);
  void push(Pair pair);
  bool isNew(Pair &pair, Occasion occasion);
  bool isSecret(const Port &port, LevelId observer);
  NextOutput nextOutput(Pair &pair, size_t side);
  void expand(Pair pair);
  void spread(Pair pair);
  void compare(Pair pair);
  void report(const Pair &pair);
  std::vector<Message> messagesToTry(const Run &run, const Port &port);
  std::vector<std::string> answersInKind(const Pair &pair, size_t side, const std::string &channel);
  template <class Then>
  void answerEachWay(const Pair &pair, size_t side, const std::string &channel, const Then &then);
  void branch(Pair pair, size_t side, const std::string &channel);
  bool drain(Pair &pair);

  const Executable &code_;
  size_t depth_;
  bool observerIsGiven_;
  LazyRunner runner_;
  Sampler sampler_;
  std::set<std::string> blamed_;
  /// The work that the solver has yet to be given. An accepted program has no leak to find.
  uint64_t solverWork_;
  uint64_t limit_ = 0;
  std::vector<Watch> watches_;
  size_t current_ = 0;
  /// The watches that have pairs left, by the steps that each has had.
  std::set<std::pair<uint64_t, size_t>> turns_;
  /// For each state, how many inputs the pairs that reached it had had.
  std::unordered_map<std::string, std::vector<std::vector<size_t>>> seen_;
  std::map<std::tuple<TypeClass, bool, View, LevelId>, bool> takesSecret_;
  LeakResult result_;
};

} // namespace sintegrity
