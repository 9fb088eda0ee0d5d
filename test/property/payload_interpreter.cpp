#include "payload.h"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

namespace payload {
namespace {

int64_t minus(int64_t a, int64_t b) { return int64_t(uint64_t(a) - uint64_t(b)); }
int64_t plus(int64_t a, int64_t b) { return int64_t(uint64_t(a) + uint64_t(b)); }
int64_t times(int64_t a, int64_t b) { return int64_t(uint64_t(a) * uint64_t(b)); }
int64_t quotient(int64_t a, int64_t b) {
  if (b == 0 || b == -1)
    return times(a, b);
  return a / b - int64_t(a % b != 0 && (a < 0) != (b < 0));
}
int64_t modulo(int64_t a, int64_t b) { return minus(a, times(b, quotient(a, b))); }

class Interpreter {
public:
  Interpreter(const Program &program, const Messages &inputs)
      : program_(program), inputs_(inputs) {}

  Outcome run() {
    const std::vector<Step> start{{Step::Receive, "u", "p"},
                                  {Step::Receive, "v", "p"},
                                  {Step::Receive, "s", "ha"},
                                  {Step::Receive, "t", "hb"}};
    for (Flow flow = take(start); flow != Ends && --fuel_ > 0;) {
      scope_.array = {scope_.numbers["s"], scope_.numbers["u"], 1};
      scope_.numbers["k"] = 0;
      flow = take(program_.procs[callee_].body);
    }
    return {outputs_, fuel_ > 0};
  }

private:
  enum Flow { GoesOn, Breaks, Calls, Ends };
  struct Scope {
    std::map<std::string, int64_t> numbers;
    std::array<int64_t, 3> array{};
  };

  int64_t call(int64_t u, int64_t v) {
    const Scope caller =
        std::exchange(scope_, {{{"u", u}, {"v", v}, {"s", 1}, {"t", 2}}, {u, v, 3}});
    take(program_.function);
    return std::exchange(scope_, caller).numbers["u"];
  }

  int64_t evaluate(const Expr &expr) {
    static const std::map<std::string, std::function<int64_t(int64_t, int64_t)>> operators{
        {"+", plus},
        {"-", minus},
        {"*", times},
        {"/", quotient},
        {"%", modulo},
        {"^", std::bit_xor()},
        {"min", std::ranges::min},
        {"max", std::ranges::max},
        {"==", std::equal_to()},
        {"!=", std::not_equal_to()},
        {"<", std::less()},
        {"<=", std::less_equal()},
        {">", std::greater()},
        {"&&", std::logical_and()},
        {"||", std::logical_or()}};
    if (expr.operands.empty())
      return scope_.numbers.contains(expr.word) ? scope_.numbers[expr.word] : std::stoll(expr.word);
    const int64_t first = evaluate(expr.operands[0]);
    if (expr.word == "?")
      return evaluate(expr.operands[first != 0 ? 1 : 2]);
    if (expr.word == "xs")
      return scope_.array[modulo(first, 3)];
    if (expr.word == "table")
      return std::array{3, 1, 2}[modulo(first, 3)];
    if (expr.word == "count")
      return std::ranges::count_if(scope_.array, [&](int64_t n) { return n > first; });
    if (expr.operands.size() == 1)
      return minus(expr.word == "!" ? 1 : 0, first);
    const int64_t second = evaluate(expr.operands[1]);
    if (expr.word == "field")
      return second;
    if (expr.word == "early")
      return first > 1 ? 7 : first > 0 ? second : 5;
    return expr.word == "f" ? call(first, second) : operators.at(expr.word)(first, second);
  }

  Flow receive(const Step &step) {
    const std::vector<std::string> &words = inputs_.at(step.channel);
    if (read_[step.channel] == words.size())
      return Ends;
    const int64_t added = step.values.empty() ? 0 : evaluate(step.values[0]);
    scope_.numbers[step.name] = plus(std::stoll(words[read_[step.channel]++]), added);
    return GoesOn;
  }

  Flow loop(const Step &step, int64_t last) {
    for (int64_t round = 0;
         step.kind == Step::For ? round <= last
                                : step.kind == Step::Loop || evaluate(step.values[0]) != 0;
         ++round)
      if (const Flow flow = take(step.blocks[0]); flow != GoesOn)
        return flow == Breaks ? GoesOn : flow;
    return GoesOn;
  }

  Flow take(const Step &step) {
    std::vector<int64_t> values;
    for (const Expr &value : step.values)
      values.push_back(evaluate(value));
    switch (step.kind) {
    case Step::Receive: return receive(step);
    case Step::Assign: scope_.numbers[step.name] = values[0]; return GoesOn;
    case Step::Ask:
      scope_.numbers[step.name] =
          values.size() == 3 ? plus(values[values[0] != 0 ? 1 : 2], 1)
                             : plus(values[0], values.size() == 1 ? 1 : modulo(values[1], 2));
      return GoesOn;
    case Step::Test: scope_.numbers[step.name] = int64_t(values[0] > 1); return GoesOn;
    case Step::Mistype: return GoesOn;
    case Step::Store: {
      int64_t &element = scope_.array[modulo(values[0], 3)];
      element = plus(element, values[1]);
      return GoesOn;
    }
    case Step::Release:
      outputs_[step.channel].push_back(std::to_string(modulo(values[0], 4)));
      return GoesOn;
    case Step::Declassify:
      values[0] = scope_.numbers[step.name] = modulo(values[0], 4);
      [[fallthrough]];
    case Step::Send: outputs_[step.channel].push_back(std::to_string(values[0])); return GoesOn;
    case Step::If: return take(step.blocks[values[0] != 0 ? 0 : 1]);
    case Step::For:
    case Step::While:
    case Step::Loop: return loop(step, values.empty() ? 0 : values[0]);
    case Step::Break: return Breaks;
    case Step::Call:
      scope_.numbers = {{"u", values[0]}, {"v", values[1]}, {"s", values[2]}, {"t", values[3]}};
      callee_ = step.callee;
      return Calls;
    case Step::Stop: return Ends;
    default: return GoesOn;
    }
  }

  Flow take(const std::vector<Step> &steps) {
    for (const Step &step : steps)
      if (const Flow flow = take(step); flow != GoesOn)
        return flow;
    return GoesOn;
  }

  const Program &program_;
  const Messages &inputs_;
  std::map<std::string, size_t> read_;
  Scope scope_;
  size_t callee_ = 0;
  /// Only calls can go on for ever, since each round of a loop takes an input.
  int fuel_ = 12;
  Messages outputs_;
};

} // namespace

Outcome interpret(const Program &program, const Messages &inputs) {
  return Interpreter(program, inputs).run();
}

} // namespace payload
