#include "view_table.h"

#include "runner.h"

#include <atomic>
#include <future>
#include <mutex>

namespace sintegrity::reveals {
namespace {

/// Hands out stretches of runs to the threads.
class RunQueue {
public:
  RunQueue(ViewTable &table, const Question &question) : table_(table), question_(question) {}

  void work(Runner &runner, bool reports) {
    // Most programs have few views, so this spares the lock.
    std::vector<std::pair<Digest, uint32_t>> recent(1U << 12U, {{}, UINT32_MAX});
    const uint64_t total = table_.views.size();
    try {
      for (uint64_t first = 0; (first = next_.fetch_add(stretch)) < total;) {
        Odometer odometer(table_.space, first);
        for (uint64_t run = first; run < std::min(first + stretch, total) && next_ < stopped;
             ++run, odometer.advance()) {
          const std::optional<Digest> view = runner.run(odometer.draw);
          if (!view)
            throw Incomplete{fmt::format(
                "some run neither ends nor provably goes quiet in {} steps; bound its loops",
                Runner::mostSteps)};
          auto &[digest, id] = recent[view->low % recent.size()];
          if (digest != *view || id == UINT32_MAX) {
            const std::lock_guard lock(mutex_);
            id = digests.idOf(digest = *view);
          }
          table_.views[run] = id;
          // A run that is slow takes many steps.
          if (reports && (run % 64 == 0 || runner.wasSlow()))
            goOn(question_, run, total);
        }
      }
    } catch (...) {
      next_ = stopped;
      throw;
    }
  }

  /// Reports progress while a helper ends its last stretch.
  void await(std::future<void> &helper) {
    try {
      while (helper.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
        goOn(question_, table_.views.size() - stretch, table_.views.size());
      helper.get();
    } catch (...) {
      next_ = stopped;
      throw;
    }
  }

  static constexpr uint64_t stretch = 4096;
  DigestTable digests;

private:
  static constexpr uint64_t stopped = UINT64_MAX / 2;
  ViewTable &table_;
  const Question &question_;
  std::atomic<uint64_t> next_ = 0;
  std::mutex mutex_;
};

} // namespace

void goOn(const Question &question, uint64_t runs, uint64_t total) {
  if (question.progress && !question.progress(runs, total))
    throw symbolic::Interrupted();
}

ViewTable::ViewTable(const InputSpace &space, const Question &question)
    : space(space), views(uint64_t(space.count())) {
  RunQueue queue(*this, question);
  std::deque<Runner> runners;
  while (runners.size() <
         std::clamp<uint64_t>(views.size() / RunQueue::stretch, 1, std::max(question.threads, 1U)))
    runners.emplace_back(space);
  {
    std::vector<std::future<void>> helpers;
    try {
      for (size_t i = 1; i < runners.size(); ++i)
        helpers.push_back(
            std::async(std::launch::async, [&, i] { queue.work(runners[i], false); }));
    } catch (const std::system_error &) {
      // Where no thread can be started, this one does the work.
    }
    queue.work(runners[0], true);
    for (std::future<void> &helper : helpers)
      queue.await(helper);
  }
  viewCount = queue.digests.size();
  for (const Runner &runner : runners)
    runner.markReleases(releases);

  if (std::ranges::all_of(space.channels, [](const InputChannel &each) {
        return each.role == InputChannel::Public || each.isUniform();
      }))
    return;
  for (Odometer odometer(space, 0); likelihoods.size() < block; odometer.advance()) {
    double &odds = likelihoods.emplace_back(1);
    for (size_t i = 0; i < space.channels.size(); ++i)
      odds *= space.channels[i].role == InputChannel::Public ? 1 : odometer.draw[i].odds;
  }
}

} // namespace sintegrity::reveals
