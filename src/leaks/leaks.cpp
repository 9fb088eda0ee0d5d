// Shares one budget between the search at `exec` and the searches inside.
#include "sintegrity/leaks/leaks.h"

#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/entry.h"
#include "suspects.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Steps between two reports of progress, and in the first turn of each search inside.
constexpr uint64_t stride = 20'000;

class Budget {
public:
  explicit Budget(const LeakSearch &options) : options_(options) {}

  uint64_t left() const { return stopped_ ? 0 : options_.maxSteps - spent_; }
  void spend(uint64_t steps) {
    spent_ += std::min(steps, left());
    stopped_ |= options_.progress && !options_.progress(spent_);
  }
  /// Gives a search about `steps` more.
  void run(Searcher &searcher, uint64_t steps) {
    for (const uint64_t start = spent_; !searcher.done() && left() > 0 && spent_ - start < steps;)
      spend(searcher.advance(std::min(stride, steps - (spent_ - start)), left()));
  }

private:
  const LeakSearch &options_;
  uint64_t spent_ = 0;
  bool stopped_ = false;
};

std::vector<LevelId> observersAtExec(const Executable &code, LevelId only) {
  std::set<Sight> seen;
  return observersOf(code, initialConfiguration(code, 0).ports, only, seen);
}

class InsideSearch {
public:
  InsideSearch(const Executable &code, const LeakSearch &options, Budget &budget)
      : code_(code), options_(options), budget_(budget) {}

  /// The suspects take turns, each twice as long as the last.
  Inside run(const Suspects &suspects) {
    std::vector<Job> jobs;
    for (const Suspect &suspect : suspects.list)
      jobs.push_back({&suspect});
    inside_.complete = suspects.complete;
    for (uint64_t turn = std::min(stride, 1 + budget_.left() / (jobs.size() + 1));
         !jobs.empty() && budget_.left() > 0; turn *= 2) {
      for (Job &job : jobs)
        if (budget_.left() > 0 && !hasLeak(job.suspect->rejected))
          advance(job, turn);
      std::erase_if(jobs,
                    [&](const Job &job) { return !job.suspect || hasLeak(job.suspect->rejected); });
    }
    inside_.complete &= jobs.empty();
    for (auto &entry : found_)
      inside_.leaks.push_back(std::move(entry.second));
    std::ranges::stable_sort(inside_.leaks, {},
                             [](const InsideLeak &leak) { return leak.witness.view; });
    return std::move(inside_);
  }

private:
  struct Job {
    /// Null once it is done.
    const Suspect *suspect;
    std::shared_ptr<const Unit> unit{};
    std::shared_ptr<const Executable> code{};
    std::unique_ptr<Searcher> searcher{};
  };

  bool hasLeak(ProcId rejected) const {
    const auto leak = found_.find(rejected);
    return leak != found_.end() && leak->second.witness.view == View::Visible;
  }

  /// It searches the very text that `--exec` would run.
  bool start(Job &job) {
    job.unit = check(code_.unit.source.name(), redirect(code_.unit, job.suspect->entry).text,
                     {{Pass::Ifc}});
    budget_.spend(job.unit->effort() / 8);
    if (!job.unit->runnable())
      return false;
    job.code = std::make_shared<Executable>(*job.unit);
    job.searcher = std::make_unique<Searcher>(*job.code, job.suspect->observers, options_.depth);
    return true;
  }

  void advance(Job &job, uint64_t steps) {
    if (!job.searcher && !start(job)) {
      inside_.complete = false;
      job = {nullptr};
      return;
    }
    budget_.run(*job.searcher, steps);
    LeakResult result = job.searcher->result();
    const ProcId rejected = job.suspect->rejected;
    if (result.witness && (result.witness->view == View::Visible || !found_.contains(rejected)))
      found_[rejected] = {job.suspect->entry, job.unit, job.code, *result.witness};
    if (job.searcher->done()) {
      inside_.complete &= result.exhaustive();
      job.searcher.reset();
      job = {nullptr};
    }
  }

  const Executable &code_;
  const LeakSearch &options_;
  Budget &budget_;
  std::map<ProcId, InsideLeak> found_;
  Inside inside_;
};

/// None if the program is accepted. The caller need not have run every pass.
std::optional<Suspects> suspectsOf(const Executable &code, LevelId observer) {
  const Unit &given = code.unit;
  const std::unique_ptr<Unit> whole = given.ran.has(passesThrough(Pass::Sync))
                                          ? nullptr
                                          : check("", std::string(given.source.text()));
  const Unit &unit = whole ? *whole : given;
  if (unit.accepted())
    return std::nullopt;
  std::vector<Span> errors;
  // Past a limit, it is not the rules that reject the program.
  bool judged = !unit.diagnostics.full();
  for (const Diagnostic &error : unit.diagnostics.sorted())
    if (error.severity == Severity::Error) {
      errors.push_back(error.span);
      judged &= error.code != &code::limitExceeded;
    }
  Suspects suspects = findSuspects(code, errors, observer);
  suspects.complete &= judged;
  return suspects;
}

} // namespace

std::string_view LeakResult::name() const { return witness ? witness->name() : "none-found"; }

const Witness *Findings::firstWitness() const {
  if (atExec.witness)
    return &*atExec.witness;
  return inside && !inside->leaks.empty() ? &inside->leaks.front().witness : nullptr;
}

Findings searchForLeaks(const Executable &code, const LeakSearch &search) {
  Budget budget(search);
  Searcher atExec(code, observersAtExec(code, search.observer), search.depth);
  Findings findings;
  budget.run(atExec, search.maxSteps / 2);
  if (!atExec.result().witness)
    if (const std::optional<Suspects> suspects = suspectsOf(code, search.observer))
      findings.inside = InsideSearch(code, search, budget).run(*suspects);
  budget.run(atExec, search.maxSteps);
  findings.atExec = atExec.result();
  if (findings.atExec.witness)
    findings.inside.reset();
  findings.onlyCautious = !search.observer && findings.atExec.exhaustive() && findings.inside &&
                          findings.inside->complete && findings.inside->leaks.empty();
  return findings;
}

} // namespace sintegrity
