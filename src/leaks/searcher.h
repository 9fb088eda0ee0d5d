#pragma once

#include "pair.h"

#include <set>

namespace sintegrity {

/// How each channel of an interface is seen.
using Sight = std::vector<View>;

/// One level for each way of seeing the ports that is not yet in `seen`, and in which some input
/// is secret; lowest first. `only`, if given, is the one level to consider.
std::vector<LevelId> observersOf(const Executable &code, const Table<PortId, Port> &ports,
                                 LevelId only, std::set<Sight> &seen);

/// The search of one interface, which goes on where it stopped.
class Searcher {
public:
  Searcher(const Executable &code, const std::vector<LevelId> &observers, size_t depth);

  /// Searches for about `steps` more steps, and for no more than `most`. Gives how many it took.
  uint64_t advance(uint64_t steps, uint64_t most);
  bool done() const {
    return (starts_.empty() && queue_.empty()) ||
           (result_.witness && result_.witness->view == View::Visible);
  }
  LeakResult result() const;

private:
  enum Occasion : uint8_t { Watching, Matched, Branching };

  struct Start {
    LevelId observer;
    View view;
    std::string channel;
  };

  Pair next();
  void push(Pair pair);
  bool isNew(Pair &pair, Occasion occasion);
  bool isSecret(const Port &port, LevelId observer);
  Pulled pull(Pair &pair, size_t side);
  void expand(Pair pair);
  void spread(Pair pair);
  void compare(Pair pair);
  void report(const Pair &pair);
  std::vector<std::string_view> answersInKind(const Pair &pair, size_t side,
                                              const std::string &channel) const;
  void branch(Pair pair, size_t side, const std::string &channel);

  const Executable &code_;
  size_t depth_;
  Puller puller_;
  uint64_t limit_ = 0;
  /// The watches that have not begun, the first last.
  std::vector<Start> starts_;
  std::multimap<uint64_t, Pair> queue_;
  /// By the hash of each state, how many inputs the pairs that reached it had had.
  std::unordered_map<size_t, std::vector<std::vector<size_t>>> seen_;
  std::map<std::pair<TypeClass, bool>, bool> takesInput_;
  LeakResult result_;
};

} // namespace sintegrity
