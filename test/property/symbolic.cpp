// Terms, their gates and the runs over them all agree with the interpreter.
#include "formula.h"
#include "sample.h"
#include "sintegrity/symbolic/circuit.h"
#include "sintegrity/symbolic/content.h"
#include "sintegrity/symbolic/view.h"

namespace sintegrity {
namespace {

using symbolic::Assignment;
using symbolic::Interval;
using symbolic::TermList;
using symbolic::Terms;

/// A random formula over three variables with random ranges.
struct FormulaSample {
  explicit FormulaSample(uint64_t seed) : seed(seed), random(seed) {
    for (size_t i = 0; i < 3; ++i) {
      const int64_t a = random.below(2) == 0 ? 0 : formula::notableWord(random);
      const int64_t b = formula::notableWord(random);
      ranges.push_back(random.below(6) == 0 ? Interval()
                                            : Interval{std::min(a, b), std::max(a, b)});
      variables.push_back(terms.variable(ranges.back()));
      text += fmt::format("{}..{} ", ranges.back().low, ranges.back().high);
    }
    formula = formula::generate(random, std::array<size_t, 3>{0, 1, 2}, 1 + seed % 4);
    text += formula::print(formula, std::array<std::string, 3>{"a", "b", "c"}, "0");
    term = terms.flat(toTerm(formula, terms, variables));
  }

  Assignment assignmentOf(const std::vector<int64_t> &point) const {
    Assignment assignment;
    for (size_t v = 0; v < point.size(); ++v)
      if (!terms.known(variables[v]))
        assignment.set(terms[variables[v]], point[v]);
    return assignment;
  }

  std::vector<int64_t> point() const {
    std::vector<int64_t> values;
    values.reserve(ranges.size());
    for (const Interval range : ranges)
      values.push_back(random.below(3) == 0 ? random.between(range.low, range.high)
                                            : range.clamp(formula::notableWord(random)));
    return values;
  }

  uint64_t seed;
  std::string text;
  mutable Random random;
  mutable symbolic::Meter meter{UINT64_MAX};
  mutable Terms terms{meter};
  std::vector<Interval> ranges;
  TermList variables;
  formula::Formula formula;
  symbolic::Term term;
};

TEST(Symbolic, EachRewriteAgreesWithTheInterpreter) {
  forEachProgram<FormulaSample>([](const FormulaSample &first) {
    for (uint64_t i = 0; i < 20; ++i) {
      const FormulaSample sample(20 * first.seed + i);
      const Interval fitted = sample.ranges[0];
      const DataType type{{}, Sorts::number, fitted.low, fitted.high};
      const TermList roots{sample.term, sample.terms.wrap(sample.term, fitted)};
      for (int tries = 0; tries < 12; ++tries) {
        const std::vector<int64_t> point = sample.point();
        const int64_t wanted = evaluate(sample.formula, point);
        ASSERT_EQ(evaluate(sample.terms, roots, sample.assignmentOf(point)),
                  std::vector({wanted, type.wrap(wanted)}))
            << sample.text << " at " << fmt::format("{}", fmt::join(point, " "));
        ASSERT_EQ(sample.terms[sample.term].range.clamp(wanted), wanted) << sample.text;
      }
    }
  });
}

/// An array over terms, and the same array at one point.
struct TwinArray {
  static constexpr uint32_t length = 4;

  /// Stores or adds a formula at another, perhaps in the ways of an `if`.
  void change(const FormulaSample &sample, const std::vector<int64_t> &point, unsigned depth) {
    Terms &terms = sample.terms;
    const auto draw = [&] {
      const formula::Formula drawn = formula::generate(
          sample.random, std::array<size_t, 3>{0, 1, 2}, unsigned(sample.random.below(2)));
      return std::pair(toTerm(drawn, terms, sample.variables), evaluate(drawn, point));
    };
    const auto [first, firstValue] = draw();
    if (depth > 0 && sample.random.below(2) == 0) {
      TwinArray other = *this;
      for (size_t i = sample.random.below(4); i < 4; ++i)
        (sample.random.below(2) == 0 ? *this : other).change(sample, point, depth - 1);
      content = symbolic::Content::choice(terms, first, content, other.content);
      words = firstValue != 0 ? words : other.words;
      return;
    }
    const auto [second, secondValue] = draw();
    const bool adds = sample.random.below(4) > 0;
    const symbolic::Term old = adds ? content.load(terms, first, 1, length).word() : Terms::zero;
    content.store(terms, first, symbolic::Content(terms.add(old, second)), 1, length);
    int64_t &word = words[uint64_t(firstValue) % length];
    word = int64_t(uint64_t(adds ? word : 0) + uint64_t(secondValue));
  }

  symbolic::Content content{TermList(length, Terms::zero)};
  std::vector<int64_t> words = std::vector<int64_t>(length);
};

TEST(Symbolic, AnArrayHoldsWhatWasStoredAndAdded) {
  forEachProgram<FormulaSample>([](const FormulaSample &sample) {
    const std::vector<int64_t> point = sample.point();
    for (int arrays = 0; arrays < 10; ++arrays) {
      TwinArray array;
      for (int changes = 0; changes < 4; ++changes) {
        array.change(sample, point, 2);
        const TermList words = array.content.words(sample.terms, TwinArray::length);
        ASSERT_EQ(evaluate(sample.terms, words, sample.assignmentOf(point)), array.words);
      }
    }
  });
}

TEST(Symbolic, ASquareOfADistanceAgreesWithTheInterpreter) {
  forEachProgram<FormulaSample>([](const FormulaSample &sample) {
    using formula::apply;
    using enum Instruction::Op;
    const formula::Formula other = formula::variable(sample.seed % 3);
    const formula::Formula nearly = sample.seed % 2 == 0 ? other : formula::variable(0);
    const formula::Formula root =
        apply(Max, apply(Subtract, sample.formula, other), apply(Subtract, nearly, sample.formula));
    const formula::Formula square = apply(Multiply, root, root);
    const TermList roots{toTerm(square, sample.terms, sample.variables)};
    const std::vector<int64_t> point = sample.point();
    ASSERT_EQ(evaluate(sample.terms, roots, sample.assignmentOf(point))[0],
              evaluate(square, point));
  });
}

TEST(Symbolic, EachEncodingAgreesWithTheInterpreter) {
  forEachProgram<FormulaSample>([](const FormulaSample &sample) {
    if (symbolic::Cone(sample.terms, std::span(&sample.term, 1)).size() > 14)
      return;
    symbolic::Circuit circuit(sample.terms, sample.meter);
    const symbolic::Bits result = circuit.bitsOf(sample.term);
    for (int tries = 0; tries < 4; ++tries) {
      const std::vector<int64_t> point = sample.point();
      Lits fixed;
      for (size_t v = 0; v < point.size(); ++v)
        fixed.push_back(circuit.literalOf(
            sample.terms.equal(sample.variables[v], sample.terms.constant(point[v]))));
      ASSERT_EQ(circuit.gates.solve(fixed, UINT64_MAX), Answer::Satisfiable);
      ASSERT_EQ(circuit.valueOf(result), evaluate(sample.formula, point))
          << fmt::format("{}", fmt::join(point, " "));
    }
  });
}

/// Sends what an assignment says, and writes each output as the symbolic run does.
class ModelledEnvironment final : public Environment {
public:
  ModelledEnvironment(const Executable &code, symbolic::InputModel &inputs,
                      const Assignment &values)
      : code_(code), inputs_(inputs), values_(values) {}

  std::optional<Message> offer(PortId id, const Port &port) override {
    const Type &shape = code_.types.shape(port.type);
    const Alphabet alphabet(code_, port.type);
    if (!inputs_.offers(code_, port, taken_[id]))
      return std::nullopt;
    return shape.data || shape.isChoice()
               ? alphabet.parse(inputs_.spell(inputs_.at(code_, port, taken_[id]), values_))
               : alphabet[0];
  }

  void crossed(PortId id, const Port &port, const Message &message, bool inward) override {
    if (inward)
      ++taken_[id];
    else if (!port.isHidden)
      outputs[port.name].push_back(message.payload ? message.payload->words
                                   : message.label
                                       ? std::vector{inputs_.codeOf(code_.spell(message))}
                                       : std::vector<int64_t>());
  }

  std::map<std::string, std::vector<std::vector<int64_t>>> outputs;

private:
  const Executable &code_;
  symbolic::InputModel &inputs_;
  const Assignment &values_;
  std::map<PortId, uint32_t> taken_;
};

/// Gives whether the run came to rest, and so could be compared.
bool expectTheInterpretersRun(const Executable &code, Terms &terms, symbolic::InputModel &inputs,
                              const symbolic::Exploration &all, Random &random) {
  const symbolic::Path &path = all.paths[random.below(all.paths.size())];
  Assignment values;
  for (const symbolic::Term each : terms.variables())
    values.set(terms[each], random.between(terms[each].range.low, terms[each].range.high));
  for (const auto &[variable, value] : path.assumed)
    values.set(terms[variable], value);
  ModelledEnvironment environment(code, inputs, values);
  Configuration state = initialConfiguration(code, random.word());
  for (Machine machine(code, state, environment); machine.step();)
    if (state.steps > 2'000 || !path.cut.empty())
      return false;
  for (const auto &[channel, messages] : outputsOf(terms, all, path, code.lattice)) {
    size_t count = 0;
    std::vector<std::vector<int64_t>> &wanted = environment.outputs[channel];
    for (const TermList &message : messages)
      if (std::vector<int64_t> words = evaluate(terms, message, values);
          words[0] != 0 && count++ < wanted.size()) {
        wanted[count - 1].resize(std::max(words.size() - 1, wanted[count - 1].size()));
        EXPECT_EQ(std::vector(words.begin() + 1, words.end()), wanted[count - 1]) << channel;
      }
    EXPECT_EQ(count, std::exchange(wanted, {}).size()) << channel;
  }
  for (const auto &[channel, left] : environment.outputs)
    EXPECT_TRUE(left.empty()) << channel;
  return true;
}

template <class Kind> void compareRuns() {
  size_t compared = 0;
  size_t runnable = 0;
  forEachProgram<Kind>([&](const Kind &sample) {
    if (!sample.unit->runnable())
      return;
    const Executable code(*sample.unit);
    symbolic::Meter meter(300'000);
    Terms terms(meter);
    symbolic::InputModel inputs(terms, {.depth = 2 + sample.seed % 2});
    Random random(sample.seed);
    runnable += 4;
    try {
      const symbolic::Exploration all =
          explore(code, terms, inputs,
                  {.forks = [&](const symbolic::Input &) { return sample.seed % 3 == 0; },
                   .mostPaths = SIZE_MAX,
                   .mayHold = [](symbolic::Term) { return true; }});
      meter.budget.allow(UINT64_MAX / 2);
      for (int i = 0; i < 4; ++i)
        compared += expectTheInterpretersRun(code, terms, inputs, all, random) ? 1 : 0;
    } catch (const PastLimit &) {
      // It counts against the share that must be compared.
    }
  });
  std::cout << "compared " << compared << " of " << runnable << " runs\n";
  // Half of the programs without data pass a channel over the interface, or never rest.
  EXPECT_GT(3 * compared, runnable);
}

TEST(Symbolic, ARunOverTermsIsTheInterpretersRun) { compareRuns<Sample>(); }
TEST(Symbolic, AndSoWithValues) { compareRuns<ValueSample>(); }
TEST(Symbolic, AndSoWithData) { compareRuns<DataSample>(); }

} // namespace
} // namespace sintegrity
