#include "sample.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

/// Reads a full program of the checker's back into the model. Its levels, types and labels are
/// those of `original`, under their plain names.
class Reader {
public:
  Reader(const Program &program, const model::Program &original)
      : program_(program), original_(original) {}

  model::Program read() const {
    model::Program result{original_.levels, {}, original_.types, {}, {}};
    for (const TheoryId id : program_.theories.ids())
      result.theories.push_back(theory(id));
    for (const Proc &proc : program_.procs) {
      model::Proc &read = result.procs.emplace_back(
          model::Proc{proc.theory.id.index, {}, label(proc.start), action(proc.actions[0])});
      for (const Parameter &parameter : proc.parameters)
        read.header.push_back({int(parameter.channel.index),
                               number(program_.types[parameter.type].definition),
                               label(parameter.label)});
    }
    // The model starts its first process, so that is one more with the same header and body.
    result.procs.insert(result.procs.begin(),
                        result.procs[program_.calls[program_.main].callee.id.index]);
    result.execTerms = terms(program_.calls[program_.main].terms);
    return result;
  }

  model::Theory theory(TheoryId id) const {
    model::Theory result{program_.theories[id].variables.size(), {}};
    for (const Relation &relation : program_.theories[id].relations)
      result.relations.emplace_back(term(relation.lower), term(relation.upper));
    return result;
  }

  model::Term term(TermId id) const {
    model::Term value = 0;
    for (const AtomId atom : program_.terms[id].atoms)
      value |= (program_.atoms[atom].level ? model::level
                                           : model::variable)(number(program_.atoms[atom]));
    return value;
  }

  std::vector<model::Term> terms(const std::vector<TermId> &ids) const {
    std::vector<model::Term> values(ids.size());
    std::transform(ids.begin(), ids.end(), values.begin(), [&](TermId id) { return term(id); });
    return values;
  }

private:
  size_t number(const Word &word) const {
    const std::string &name = program_.spell(word);
    return std::stoul(name.substr(name.find_first_of("0123456789")));
  }
  model::Label label(const Label &label) const {
    return {term(label.confidentiality), term(label.integrity)};
  }

  model::Action action(ActionId id) const {
    using Kind = model::Action::Kind;
    static const std::map<Action::Kind, Kind> kinds = {
        {Action::Select, Kind::Select},   {Action::Case, Kind::Case},  {Action::Send, Kind::Send},
        {Action::Receive, Kind::Receive}, {Action::Wait, Kind::Wait},  {Action::Close, Kind::Close},
        {Action::Forward, Kind::Forward}, {Action::Spawn, Kind::Spawn}};
    const Action &from = program_.actions[id];
    model::Action to{kinds.at(from.kind), int(from.channel.id.index), int(from.other.id.index),
                     from.tag.name ? number(from.tag) : 0};
    if (from.call) {
      const Call &call = program_.calls[from.call];
      to.callee = call.callee.id.index + 1;
      to.terms = terms(call.terms);
      for (const Ref<ChannelId> &argument : call.arguments)
        to.arguments.push_back(int(argument.id.index));
    }
    if (from.continues())
      to.next.push_back(action(id.next()));
    to.next.resize(to.next.size() + from.branches.size());
    for (const BranchId branch : from.branches)
      to.next[number(program_.branches[branch])] = action(program_.branches[branch].actions[0]);
    return to;
  }

  const Program &program_;
  const model::Program &original_;
};

/// Also those that the checker rejects in full, since other labels may fit them.
void forEachAcceptedShortProgram(
    const std::function<void(const Sample &, const Unit &)> &property) {
  size_t accepted = 0;
  forEachProgram([&](const Sample &sample) {
    const std::string text = shortened(sample);
    SCOPED_TRACE(text);
    const std::unique_ptr<Unit> unit = check("short", text);
    for (const Diagnostic &error : unit->diagnostics.sorted())
      EXPECT_EQ(error.message.find("not confirmed"), std::string::npos);
    if (unit->accepted()) {
      ++accepted;
      property(sample, *unit);
    }
  });
  EXPECT_GT(accepted, 0U);
}

TEST(ShortForm, AnAcceptedProgramStaysAcceptedWithAnnotationsErased) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    for (const size_t percent : {15, 60, 100}) {
      const std::string text =
          model::print(sample.model, sample.seed % 2 * sample.seed, {sample.seed, percent});
      EXPECT_EQ(verdictOf(*check("erased", text)), "accepted") << text;
    }
  });
}

void expectWrittenLabelsKept(const Program &program, const model::Program &original) {
  const Reader reader(program, original);
  for (const Proc &copy : program.procs)
    for (size_t slot = 0; program.originOf(copy).generic && slot < copy.slots(); ++slot)
      for (const auto half : {&Label::confidentiality, &Label::integrity})
        if (const TermId written =
                program.procs[program.originOf(copy).generic].label(slot).*half) {
          const model::Term wanted =
              model::substitute(reader.term(written), reader.terms(program.originOf(copy).terms));
          const model::Term found = reader.term(copy.label(slot).*half);
          const model::Theory theory = reader.theory(copy.theory.id);
          EXPECT_TRUE(proves(original, theory, wanted, found) &&
                      proves(original, theory, found, wanted));
        }
}

TEST(ShortForm, ThePrintedProgramIsFullAndAcceptedAndRunsAlike) {
  forEachAcceptedShortProgram([](const Sample &sample, const Unit &unit) {
    const std::string text = dumpIr(unit);
    SCOPED_TRACE(text);
    const std::unique_ptr<Unit> printed = check("printed", text, {.strict = true});
    ASSERT_EQ(verdictOf(*printed), "accepted");
    EXPECT_EQ(model::verdict(Reader(printed->program, sample.model).read()), "accepted");
    expectWrittenLabelsKept(unit.program, sample.model);
    const std::array code{Executable(unit), Executable(*printed)};
    std::array runs{sintegrity::Run(code[0], {}, sample.seed, true),
                    sintegrity::Run(code[1], {}, sample.seed, true)};
    EXPECT_EQ(runs[0].advanceTo(100), runs[1].advanceTo(100));
    for (const Port &port : runs[0].configuration.ports)
      EXPECT_EQ(outputsOn(runs[0], port.name), outputsOn(runs[1], port.name));
  });
}

TEST(ShortForm, OnATinyProgramTheVerdictIsThatOfTryingEveryLabelling) {
  std::array<size_t, 2> counts{};
  forEachProgram([&](const Sample &sample) {
    if (!sample.unit->runnable() || sample.model.levels.size() > 3 || sample.model.procs.size() > 4)
      return;
    // A call of the first process would have to keep the interface's labels, so it calls a twin.
    model::Program program = model::monomorphic(sample.model);
    program.procs.push_back(program.procs[0]);
    const std::function<void(model::Action &)> redirect = [&](model::Action &action) {
      action.callee = action.callee == 0 ? program.procs.size() - 1 : action.callee;
      std::for_each(action.next.begin(), action.next.end(), redirect);
    };
    for (model::Proc &proc : program.procs)
      redirect(proc.body);
    const std::optional<bool> fits = model::someLabellingFits(program);
    if (!fits)
      return;
    const std::string text = model::print(program, 0, {sample.seed, 100});
    EXPECT_EQ(check("tiny", text)->accepted(), *fits) << text;
    ++counts[*fits ? 1 : 0];
  });
  std::cout << "tiny programs that fit: " << counts[1] << ", that do not: " << counts[0] << '\n';
  EXPECT_GT(std::min(counts[0], counts[1]), 0U);
}

TEST(ShortForm, AnAcceptedProgramHasNoLeak) {
  forEachAcceptedShortProgram([](const Sample &, const Unit &unit) {
    const Executable code(unit);
    const Findings findings = search(code);
    EXPECT_FALSE(findings.firstWitness()) << renderLeakReport(findings);
  });
}

} // namespace
} // namespace sintegrity
