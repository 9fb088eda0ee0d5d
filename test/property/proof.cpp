// Holds the kernel to Coq's checker, and the interpreter to Coq's scheduler. `utils/test proof`
// runs these, with SINTEGRITY_PROOF naming the folder of the compiled proof.
#include "damage.h"
#include "pairs.h"
#include "sintegrity/certify/certificate.h"
#include "sintegrity/support/text.h"

#include <filesystem>
#include <unistd.h>

namespace sintegrity {
namespace {

/// Has Coq compute yes-or-no questions about cores, many at a time.
class CoqBatch {
public:
  CoqBatch() = default;
  CoqBatch(const CoqBatch &) = delete;
  CoqBatch &operator=(const CoqBatch &) = delete;
  ~CoqBatch() { flush(); }

  void ask(const Executable &code, const std::string &question, std::function<void(bool)> answer) {
    text_ += fmt::format("Module M{0}.\n{1}Eval vm_compute in ({2}).\nEnd M{0}.\n", waiting_.size(),
                         coreInCoq(code), question);
    waiting_.push_back(std::move(answer));
    if (waiting_.size() == 50)
      flush();
  }

  void expect(const Executable &code, const std::string &question, bool wanted,
              const std::string &context) {
    ask(code, question, [=](bool got) { EXPECT_EQ(got, wanted) << question << '\n' << context; });
  }

  void flush() {
    const char *proof = std::getenv("SINTEGRITY_PROOF");
    ASSERT_NE(proof, nullptr) << "run 'utils/test proof'";
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / fmt::format("sintegrity-proof-{}", getpid());
    std::filesystem::create_directory(folder);
    std::ofstream(folder / "Batch.v") << "From Sintegrity Require Import Replay.\n"
                                      << std::exchange(text_, "");
    const std::string command =
        fmt::format("cd {} && coqc -noglob -Q {} Sintegrity Batch.v >answers",
                    shellWord(folder.string()), shellWord(proof));
    const auto waiting = std::exchange(waiting_, {});
    ASSERT_EQ(std::system(command.c_str()), 0) << folder;
    std::ifstream answers(folder / "answers");
    size_t count = 0;
    for (std::string word; answers >> word;)
      if (word == "true" || word == "false")
        waiting.at(count++)(word == "true");
    EXPECT_EQ(count, waiting.size());
    std::filesystem::remove_all(folder);
  }

private:
  std::string text_;
  std::vector<std::function<void(bool)>> waiting_;
};

constexpr const char *coqsVerdict = "check the_program";

template <class Kind> void compareCheckers() {
  CoqBatch coq;
  std::map<bool, size_t> compared;
  forEachProgram<Kind>([&](const Kind &sample) {
    if (!sample.unit->runnable())
      return;
    const Executable code(*sample.unit);
    // The theorem lets any two tags travel on a paced channel, so it has no word on a pacing leak.
    if (sample.unit->accepted() || search(code).atExec.name() == "leak") {
      coq.expect(code, coqsVerdict, sample.unit->accepted(), sample.text);
      ++compared[sample.unit->accepted()];
    }
  });
  std::cout << "accepted: " << compared[true] << ", leaking: " << compared[false] << '\n';
  EXPECT_GT(compared[true] * compared[false], 0);
}

TEST(Proof, CoqTakesWhatIsAcceptedAndRefusesWhatLeaks) { compareCheckers<Sample>(); }
TEST(Proof, AndSoWithValues) { compareCheckers<ValueSample>(); }
TEST(Proof, AndSoWithData) { compareCheckers<DataSample>(); }

/// Of a core that has been judged: whether only security rules, if any, refuse it.
bool canRun(const Unit &unit) {
  return unit.facts.flow && !unit.program.mainProc().generic &&
         std::ranges::all_of(unit.program.procs, [&](const Proc &proc) {
           return proc.generic || unit.facts.flow->known[unit.program.procs.idOf(proc)];
         });
}

/// Stands for all of `sync`, beside the premises of `SecurityFailure`.
constexpr int inStep = -1;

std::set<int> brokenPremises(Unit &unit) {
  std::set<int> broken;
  for (const ProcId id : kernel::judgeableProcs(unit.program, unit.facts)) {
    for (const auto check : {kernel::checkHeader, kernel::checkFlow})
      for (const SecurityFailure &failure : check(unit.program, unit.facts, id))
        broken.insert(failure.premise);
    kernel::checkSync(unit.program, unit.facts, id, [&](const SyncFailure &) {
      broken.insert(inStep);
      return true;
    });
  }
  if (kernel::checkExec(unit.program, unit.facts))
    broken.insert(SecurityFailure::ExecSatisfiesTheory);
  return broken;
}

TEST(Proof, AndSoWithDamage) {
  CoqBatch coq;
  std::map<bool, size_t> compared;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    for (uint64_t i = 0; sample.unit->accepted() && i < 8; ++i) {
      const Damage damage(sample.unit->program, sample.seed * 8 + i);
      const bool passes = judgeAfresh(*sample.unit);
      if (damage.description.empty() || !canRun(*sample.unit))
        continue;
      const Executable code(*sample.unit);
      const auto run = [&](const Inputs &inputs) {
        sintegrity::Run made(code, inputs);
        return outcomeOf(made);
      };
      if (passes || (!brokenPremises(*sample.unit).empty() && pairsShowLeak(i, 18, run))) {
        coq.expect(code, coqsVerdict, passes, damage.description + '\n' + sample.text);
        ++compared[passes];
      }
    }
  });
  std::cout << "passed: " << compared[true] << ", leaking: " << compared[false] << '\n';
  EXPECT_GT(compared[true], 0);
}

/// A kernel without one premise would accept each core that breaks only that one.
TEST(Proof, WithAnyPremiseLeftOutOfTheKernelTheCheckersPart) {
  using enum SecurityFailure::Premise;
  std::set<int> needed{BelowProvided,
                       ExecSatisfiesTheory,
                       MaySend,
                       CarrierLabel,
                       ForwardLabel,
                       SatisfiesTheory,
                       ArgumentLabel,
                       RegradesWithinIntegrity,
                       DataSend,
                       ChildBelowParent,
                       DataSendUnderSecret,
                       DataPass,
                       inStep};
  CoqBatch coq;
  std::map<int, size_t> asked;
  const auto consider = [&](Unit &unit) {
    if (judgeAfresh(unit) || !canRun(unit))
      return;
    const std::set<int> broken = brokenPremises(unit);
    if (broken.size() != 1 || !needed.contains(*broken.begin()))
      return;
    coq.ask(Executable(unit), coqsVerdict, [&needed, premise = *broken.begin()](bool accepts) {
      if (!accepts)
        needed.erase(premise);
    });
    if (++asked[*broken.begin()] % 3 == 0)
      coq.flush();
  };
  // Damage seldom gives this one: a secret picks which of two public numbers is sent.
  consider(*check("written", R"(secrecy #hi < () #lo < (#hi) end stype signature end proc signature
    proc Main provide (x : 1[#hi]) using (p : int * int * 1[#lo], h : +{a | b -> 1}[#hi, #lo],
        o : int[#lo] -o 1[#hi, #lo]) at [#lo] =
      m = receive p; n = receive p; wait p;
      case h { a -> send m to o | b -> send n to o };
      wait h; wait o; close x
    end exec Main)"));
  for (uint64_t seed = 1; seed <= 2'000 && !needed.empty(); ++seed) {
    if (const Sample sample{seed}; sample.unit->runnable())
      consider(*sample.unit);
    const DataSample sample{seed};
    for (uint64_t i = 0; sample.unit->accepted() && i < 24; ++i) {
      const Damage damage(sample.unit->program, seed * 24 + i);
      consider(*sample.unit);
    }
    if (seed % 200 == 0)
      coq.flush();
  }
  coq.flush();
  EXPECT_EQ(needed, std::set<int>());
}

/// Gives each channel a few random inputs, and writes all that crosses as scripts of Replay.v.
class Recorder final : public Environment {
public:
  Recorder(const Executable &code, uint64_t seed) : code_(code), random_(seed) {}

  std::optional<Message> offer(PortId id, const Port &port) override {
    if (inputs_[id] == 4 || port.depth > 2)
      return std::nullopt;
    return Alphabet(code_, port.type).draw(random_);
  }

  void crossed(PortId id, const Port &port, const Message &message, bool inward) override {
    inputs_[id] += inward ? 1 : 0;
    const LevelId own = code_.types.shape(port.type).level;
    const LevelId level = port.releases ? port.label.integrity
                          : own         ? own
                                        : port.label.confidentiality;
    Entry &entry = entries_[port.name].emplace_back(Entry{inward});
    if (message.kind == Message::Channel)
      entry.child = fmt::format("{}.{}", port.name, port.children);
    else
      entry.message = message.kind == Message::Close
                          ? "closed"
                          : fmt::format("(datum {} {})", levelInCoq(code_.lattice, level),
                                        valueInCoq(code_.program, message));
  }

  std::string scriptOf(const std::string &channel) {
    std::string text;
    for (const Entry &entry : entries_[channel])
      text += entry.child.empty()
                  ? fmt::format("({} {} ", entry.inward ? "Says" : "Hears", entry.message)
                  : fmt::format("({} {} ", entry.inward ? "Gives" : "Takes", scriptOf(entry.child));
    return text + "Silence" + std::string(entries_[channel].size(), ')');
  }

private:
  struct Entry {
    bool inward;
    std::string message{};
    std::string child{};
  };

  const Executable &code_;
  Random random_;
  std::map<PortId, size_t> inputs_;
  std::map<std::string, std::vector<Entry>> entries_;
};

/// Asks whether Coq's scheduler sends what the interpreter does. Gives how many channels travelled,
/// or none for a run that does not come to rest.
std::optional<size_t> expectSameRun(CoqBatch &coq, const Unit &unit, uint64_t seed) {
  const Executable code(unit);
  Configuration state = initialConfiguration(code, seed);
  const size_t roots = state.ports.size();
  Recorder recorder(code, seed);
  for (Machine machine(code, state, recorder); machine.step();)
    if (state.steps > 150)
      return std::nullopt;
  std::vector<std::string> scripts;
  for (size_t i = 1; i <= roots; ++i) {
    const Port &port = state.ports[PortId(i % roots)];
    scripts.push_back((port.releases ? "Says closed " : "") + recorder.scriptOf(port.name));
  }
  // A tail call is a few steps there, and leaves a forwarder that each later message must pass.
  coq.expect(code,
             fmt::format("replays the_program the_releases [{}] {}", joined(scripts, "; "),
                         10 + 6 * state.steps),
             true, std::string(unit.source.text()));
  return state.ports.size() - roots;
}

/// Gives how many channels travelled.
template <class Kind> size_t compareSchedulers() {
  CoqBatch coq;
  size_t runs = 0;
  size_t travelled = 0;
  forEachProgram<Kind>([&](const Kind &sample) {
    if (const auto count = sample.unit->accepted() ? expectSameRun(coq, *sample.unit, sample.seed)
                                                   : std::nullopt) {
      ++runs;
      travelled += *count;
    }
  });
  std::cout << "runs: " << runs << ", channels that travelled: " << travelled << '\n';
  EXPECT_GT(runs, 0);
  return travelled;
}

TEST(Proof, TheProvedSchedulerSendsWhatTheInterpreterDoes) {
  EXPECT_GT(compareSchedulers<Sample>(), 0);
}
TEST(Proof, AndSendsSoWithValues) { compareSchedulers<ValueSample>(); }
TEST(Proof, AndSendsSoWithData) { compareSchedulers<DataSample>(); }

} // namespace
} // namespace sintegrity
