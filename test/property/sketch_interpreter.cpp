#include "sketch.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

namespace sketch {
namespace {

class Interpreter {
public:
  Interpreter(const Program &program, const Messages &inputs)
      : program_(program), inputs_(inputs) {}

  Outcome run() {
    values_ = {{"a", 0}, {"b", 1}};
    for (callee_ = 0; callee_;) {
      values_["c"] = 0;
      values_["k"] = numberOf("n1");
      goesOn(program_.procs[*std::exchange(callee_, std::nullopt)].body);
    }
    return {outputs_, calls_ < mostCalls};
  }

private:
  static int64_t quotient(int64_t a, int64_t b) {
    return int64_t(std::floor(double(a) / double(b)));
  }

  /// A name is held as its position in `tone`.
  static int64_t numberOf(const std::string &word) {
    const std::vector<std::string> &names = enums.at("tone");
    const auto name = std::find(names.begin(), names.end(), word);
    return name == names.end() ? std::stoll(word) : name - names.begin();
  }

  int64_t evaluate(const Expr &expr) const {
    static const std::map<std::string, std::function<int64_t(int64_t, int64_t)>> operators{
        {"+", std::plus()},
        {"-", std::minus()},
        {"*", std::multiplies()},
        {"/", quotient},
        {"%", [](int64_t a, int64_t b) { return a - b * quotient(a, b); }},
        {"==", std::equal_to()},
        {"!=", std::not_equal_to()},
        {"<", std::less()},
        {"<=", std::less_equal()},
        {">", std::greater()},
        {">=", std::greater_equal()},
        {"&&", std::logical_and()},
        {"||", std::logical_or()}};
    if (expr.operands.empty())
      return values_.contains(expr.word) ? values_.at(expr.word) : numberOf(expr.word);
    const int64_t first = evaluate(expr.operands[0]);
    return expr.word == "!" ? 1 - first
                            : operators.at(expr.word)(first, evaluate(expr.operands[1]));
  }

  bool receives(const Step &step) {
    const std::vector<std::string> &words = inputs_.at(step.channel);
    if (read_[step.channel] == words.size())
      return false;
    const int64_t value = values_[step.name] = std::stoll(words[read_[step.channel]++]);
    return step.blocks.empty() || goesOn(step.blocks[value]);
  }

  bool loops(const Step &step) {
    std::vector<int64_t> rounds;
    if (step.type.empty())
      for (int64_t i = evaluate(step.values[0]); i <= evaluate(step.values[1]); ++i)
        rounds.push_back(i);
    else
      for (const std::string &name : enums.at(step.type == "E" ? typeArgument_ : step.type))
        rounds.push_back(numberOf(name));
    for (const int64_t round : rounds) {
      values_[step.name] = round;
      if (!goesOn(step.blocks[0]))
        return false;
    }
    return true;
  }

  bool goesOn(const Step &step) {
    const int64_t value = step.values.empty() ? 0 : evaluate(step.values[0]);
    switch (step.kind) {
    case Step::Receive:
    case Step::Case: return receives(step);
    case Step::Assign: values_[step.name] = value; return true;
    case Step::Send:
    case Step::Select:
      outputs_[step.channel].push_back(step.channel == "t" ? enums.at("tone")[value]
                                                           : std::to_string(value));
      return true;
    case Step::If:
      return value != 0 ? goesOn(step.blocks[0])
                        : step.blocks.size() == 1 || goesOn(step.blocks[1]);
    case Step::For: return loops(step);
    case Step::Ask: values_[step.name] = (value + 1) % program_.size; return true;
    case Step::Call:
      typeArgument_ = step.type == "E" ? typeArgument_ : step.type;
      values_ = {{"a", value}, {"b", evaluate(step.values[1])}};
      callee_ = ++calls_ < mostCalls ? std::optional(step.callee) : std::nullopt;
      return false;
    default: return true;
    }
  }

  bool goesOn(const std::vector<Step> &steps) {
    return std::all_of(steps.begin(), steps.end(), [&](const Step &step) { return goesOn(step); });
  }

  static constexpr size_t mostCalls = 40;
  const Program &program_;
  const Messages &inputs_;
  std::map<std::string, size_t> read_;
  std::map<std::string, int64_t> values_;
  std::optional<size_t> callee_;
  size_t calls_ = 0;
  std::string typeArgument_ = "enot";
  Messages outputs_;
};

} // namespace

Outcome interpret(const Program &program, const Messages &inputs) {
  return Interpreter(program, inputs).run();
}

} // namespace sketch
