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

class StepBudget {
public:
  explicit StepBudget(const LeakSearch &options) : options_(options) {}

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
  InsideSearch(const Executable &code, const LeakSearch &options, const Leads &leads,
               StepBudget &budget)
      : code_(code), options_(options), leads_(leads), budget_(budget) {}

  /// The suspects take turns, each twice as long as the last.
  Inside run(Suspects suspects) {
    std::vector<Job> jobs;
    for (Suspect &suspect : suspects.list)
      jobs.push_back({&suspect});
    inside_.leftOut = std::move(suspects.leftOut);
    for (uint64_t turn = std::min(stride, 1 + budget_.left() / (jobs.size() + 1));
         !jobs.empty() && budget_.left() > 0; turn *= 2) {
      for (Job &job : jobs)
        if (budget_.left() > 0 && !hasLeak(job.suspect->rejected))
          advance(job, turn);
      std::erase_if(jobs,
                    [&](const Job &job) { return !job.suspect || hasLeak(job.suspect->rejected); });
    }
    for (const Job &job : jobs)
      leaveOut(job, job.searcher && job.searcher->result().cutByData
                        ? "part of '{}', as not all data could be tried"
                    : job.searcher ? "part of '{}', as the steps ran out"
                                   : "'{}', as the steps ran out");
    for (auto &entry : found_)
      inside_.leaks.push_back(std::move(entry.second));
    std::ranges::stable_sort(inside_.leaks, {},
                             [](const InsideLeak &leak) { return leak.witness.view; });
    return std::move(inside_);
  }

private:
  struct Job {
    /// Null once it is done.
    Suspect *suspect;
    std::shared_ptr<const Unit> unit{};
    std::shared_ptr<const Executable> code{};
    std::unique_ptr<Searcher> searcher{};
  };

  bool hasLeak(ast::ProcId rejected) const {
    const auto leak = found_.find(rejected);
    return leak != found_.end() && leak->second.witness.view == View::Visible;
  }

  void leaveOut(const Job &job, std::string_view how) {
    inside_.leftOut.push_back(fmt::format(fmt::runtime(how), job.suspect->entry(code_)));
  }

  /// It searches the very text that `--exec` would run.
  bool start(Job &job) {
    auto [text, fault, values, twinned] = redirect(code_.unit, job.suspect->entry(code_));
    job.unit = check(code_.unit.source.name(), std::move(text),
                     {.passes = {Pass::Ifc},
                      .execValues = std::move(values),
                      .verdictOnly = true,
                      .settings = code_.unit.settings});
    budget_.spend(job.unit->effort() / 8);
    if (!fault.empty() || !job.unit->runnable())
      return false;
    job.code = std::make_shared<Executable>(*job.unit);
    job.searcher = std::make_unique<Searcher>(*job.code, job.suspect->observers, options_, leads_);
    return true;
  }

  void advance(Job &job, uint64_t steps) {
    if (!job.searcher && !start(job)) {
      leaveOut(job, "'{}', which cannot run by itself");
      job = {nullptr};
      return;
    }
    budget_.run(*job.searcher, steps);
    const LeakResult result = job.searcher->result();
    Suspect &suspect = *job.suspect;
    if (result.witness && suspect.hasChosenLabel(*result.witness)) {
      suspect.raise(code_, *result.witness, options_.observer);
      job.searcher.reset();
      return;
    }
    if (result.witness &&
        (result.witness->view == View::Visible || !found_.contains(suspect.rejected)))
      found_[suspect.rejected] = {suspect.entry(code_), job.unit, job.code, *result.witness,
                                  suspect.rejected};
    if (!job.searcher->done())
      return;
    if (!result.witness && !result.exhaustive())
      leaveOut(job, result.cutByData    ? "part of '{}', as not all data could be tried"
                    : result.cutByDepth ? "part of '{}', past --depth"
                                        : "part of '{}', as the steps ran out");
    job.searcher.reset();
    job = {nullptr};
  }

  const Executable &code_;
  const LeakSearch &options_;
  const Leads &leads_;
  StepBudget &budget_;
  std::map<ast::ProcId, InsideLeak> found_;
  Inside inside_;
};

Suspects suspectsOf(const Executable &code, const Unit &judged, LevelId observer) {
  std::vector<Span> errors;
  bool pastLimit = false;
  for (const Diagnostic &error : judged.diagnostics.sorted())
    if (error.severity == Severity::Error) {
      errors.push_back(error.span);
      pastLimit |= error.code == &code::limitExceeded;
    }
  Suspects suspects = findSuspects(code, errors, observer);
  if (pastLimit)
    suspects.leftOut.emplace_back("what the checker did not judge, as it met a limit");
  if (judged.diagnostics.incomplete())
    suspects.leftOut.emplace_back(
        "any process whose error is not known, as the list of errors is cut");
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
  // The caller need not have run every pass.
  const std::unique_ptr<Unit> whole =
      code.unit.ran.has(passesThrough(Pass::Sync))
          ? nullptr
          : check("", std::string(code.unit.source.text()),
                  {.execValues = code.unit.execValues, .settings = code.unit.settings});
  const Unit &judged = whole ? *whole : code.unit;
  const Leads leads = leadsIn(judged);
  StepBudget budget(search);
  Searcher atExec(code, observersAtExec(code, search.observer), search, leads);
  Findings findings;
  budget.run(atExec, search.maxSteps / 2);
  if (!atExec.result().witness && !judged.accepted())
    findings.inside =
        InsideSearch(code, search, leads, budget).run(suspectsOf(code, judged, search.observer));
  budget.run(atExec, search.maxSteps);
  findings.atExec = atExec.result();
  if (findings.atExec.witness)
    findings.inside.reset();
  findings.onlyCautious = !search.observer && findings.atExec.exhaustive() && findings.inside &&
                          findings.inside->leftOut.empty() && findings.inside->leaks.empty();
  return findings;
}

} // namespace sintegrity
