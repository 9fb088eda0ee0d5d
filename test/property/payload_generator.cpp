#include "payload.h"
#include "sintegrity/support/random.h"

#include <array>

namespace payload {
namespace {

using Words = std::vector<std::string>;
using Steps = std::vector<Step>;

/// Each step is written for a level, and now and then strays from it.
class Generator {
public:
  explicit Generator(uint64_t seed) : random_(seed) {}

  Program run() {
    Program program;
    program.function = pureSteps(Public, 2);
    mayCall_ = true;
    program.hasMessageLevels = oneIn(3);
    program.procs.resize(1 + random_.below(2));
    procs_ = program.procs.size();
    for (Proc &proc : program.procs) {
      proc.hasFullHeader = oneIn(3);
      proc.keepsCell = hasCell_ = oneIn(4);
      proc.body = steps(2 + random_.below(4), 2);
      append(proc.body, ending());
    }
    program.answers = answers_;
    return program;
  }

private:
  bool oneIn(size_t odds) { return random_.below(odds) == 0; }
  std::string any(const Words &words) { return words[random_.below(words.size())]; }
  Level anyLevel() { return Level(random_.below(3)); }
  Level near(Level level) { return oneIn(strays) ? anyLevel() : level; }
  static void append(Steps &steps, const Steps &more) {
    steps.insert(steps.end(), more.begin(), more.end());
  }

  std::string target(Level level) {
    return any(std::array{Words{"u", "v"}, Words{"s"}, Words{"t"}}[near(level)]);
  }
  std::string input(Level level) { return std::array{"p", "ha", "hb"}[near(level)]; }
  std::string output(Level level) {
    return any(std::array{Words{"l"}, Words{"oa", "m[0]"}, Words{"ob", "m[1]"}}[near(level)]);
  }
  Expr variable(Level level) { return {target(oneIn(4) ? Public : level), {}}; }

  Expr number(Level level, int depth = 2) {
    if (depth == 0 || oneIn(3))
      return oneIn(4)                             ? Expr{any({"0", "1", "2", "3"}), {}}
             : hasCell_ && level == A && oneIn(3) ? Expr{"k", {}}
                                                  : variable(level);
    switch (random_.below(10)) {
    case 8: return {"field", {variable(anyLevel()), number(level, depth - 1)}};
    case 9:
      return oneIn(3) ? Expr{"table", {variable(level)}}
                      : Expr{"early", {variable(level), number(level, 0)}};
    case 0: return {any({"/", "%"}), {number(level, depth - 1), variable(level)}};
    case 1: return {"?", {condition(level, depth - 1), number(level, depth - 1), number(level, 0)}};
    case 2: return {mayCall_ ? "f" : "min", {number(level, depth - 1), number(level, 0)}};
    case 3:
      return near(level) == A ? Expr{any({"xs", "count"}), {variable(level)}}
                              : Expr{"negate", {variable(level)}};
    default:
      return {any({"+", "+", "-", "*", "^", "max"}), {number(level, depth - 1), number(level, 0)}};
    }
  }

  Expr condition(Level level, int depth = 1) {
    if (depth > 0 && oneIn(5))
      return {any({"&&", "||"}), {condition(level, 0), Expr{"!", {condition(level, 0)}}}};
    return {any({"<", "<=", "==", "!=", ">"}),
            {Expr{target(level), {}}, Expr{any({"1", "2"}), {}}}};
  }

  Expr lastRound(Level level) {
    return oneIn(2) ? Expr{"1", {}} : Expr{"%", {variable(level), Expr{"3", {}}}};
  }

  Steps pureSteps(Level level, int depth) {
    Steps made;
    for (size_t count = 1 + random_.below(2); count > 0; --count)
      switch (depth == 0 ? 2 + random_.below(3) : random_.below(5)) {
      case 0:
        made.push_back({Step::If,
                        "",
                        "",
                        {condition(level)},
                        {pureSteps(level, depth - 1), pureSteps(level, 0)}});
        break;
      case 1:
        made.push_back({Step::For, "i", "", {lastRound(level)}, {pureSteps(level, depth - 1)}});
        if (oneIn(2))
          made.back().blocks[0].push_back(breakIf(condition(level)));
        break;
      case 2:
        if (level == A) {
          made.push_back({Step::Store, "xs", "", {variable(level), number(level)}});
          break;
        }
        [[fallthrough]];
      default: made.push_back({Step::Assign, target(level), "", {number(level)}});
      }
    return made;
  }

  static Step breakIf(const Expr &condition) {
    return {Step::If, "", "", {condition}, {Steps{Step{Step::Break}}, Steps{}}};
  }
  Step send(Level level) { return {Step::Send, "", output(level), {number(level)}}; }

  /// Both blocks mostly take the same actions.
  Steps secretBranch() {
    const bool receives = oneIn(3);
    const auto block = [&] {
      Steps made = oneIn(strays) ? Steps{}
                   : receives    ? Steps{{Step::Receive, target(oneIn(2) ? A : Public), "p"}}
                                 : Steps{send(A)};
      if (oneIn(2))
        made.push_back({Step::Assign, target(oneIn(4) ? Public : A), "", {number(Public, 0)}});
      return made;
    };
    Steps made{{Step::If, "", "", {condition(A)}, {block(), block()}}};
    if (!oneIn(strays))
      made.push_back({Step::Regrade});
    return made;
  }

  /// The variable is then bound again, or else may be read at two sorts.
  Steps mistyped(Level level) {
    const std::string name = hasCell_ && oneIn(2) ? "k" : target(level);
    Steps made{{Step::Mistype, name, "", {condition(level)}}};
    if (!oneIn(3))
      made.push_back({Step::Assign, name, "", {Expr{"1", {}}}});
    return made;
  }

  /// Inside an `if` on data, one copy of a known `if` binds a channel again, and the other does
  /// not.
  Steps rebinding(Level level) {
    const Expr picks{"==", {Expr{"j", {}}, Expr{any({"0", "1"}), {}}}};
    Steps inside{{Step::Receive, "j", "q"},
                 {Step::If, "", "", {picks}, {Steps{{Step::Lend, "", input(level)}}, Steps{}}},
                 send(Public)};
    return {{Step::If,
             "",
             "",
             {condition(Public)},
             {inside, oneIn(2) ? Steps{} : Steps{{Step::Stop}}}}};
  }

  /// The branches for the values of `j` are merged, and their code differs in a constant.
  Steps mergedCode(Level level) {
    return {{Step::Receive, "j", "q"},
            {Step::Assign, target(level), "", {Expr{"+", {variable(level), Expr{"j", {}}}}}}};
  }

  Steps test() {
    answers_ = oneIn(4) ? Public : answers_;
    return {{Step::Test, target(answers_), "", {number(A)}}, {Step::Regrade}};
  }

  Steps loop(int depth) {
    Steps body = steps(1, depth - 1);
    const std::string counter = target(Public);
    if (oneIn(3))
      return {{Step::For, "i", "", {lastRound(Public)}, {body}}};
    body.push_back({Step::Receive, counter, input(Public)});
    const Expr goesOn{">", {Expr{counter, {}}, Expr{"1", {}}}};
    if (oneIn(2))
      return {{Step::While, "", "", {goesOn}, {body}}};
    body.push_back(breakIf(goesOn));
    return {{Step::Loop, "", "", {}, {body}}};
  }

  Steps oneStep(int depth) {
    const Level level = anyLevel();
    switch (random_.below(depth == 0 ? 12 : 15)) {
    case 0:
      if (oneIn(2))
        return {{Step::Receive, target(level), input(level), {number(level, 0)}}};
      [[fallthrough]];
    case 1: return {{Step::Receive, target(level), oneIn(12) ? "hs" : input(level)}};
    case 2:
    case 3: return pureSteps(level, 2);
    case 4:
    case 5: return {send(Public)};
    case 6: return {send(level)};
    case 7:
      return {{oneIn(3) ? Step::Release : Step::Declassify, target(Public), "r", {number(A)}}};
    case 8:
      return hasCell_ ? Steps{{Step::Receive, "k", "e"}, {Step::Regrade}}
                      : Steps{{Step::Lend, "", input(level)}};
    case 9:
      if (oneIn(5))
        return test();
      if (oneIn(4))
        return {
            {Step::Ask, target(level), "", {condition(Public), number(level), number(level, 0)}}};
      if (oneIn(4))
        return mergedCode(level);
      if (oneIn(2))
        return {{Step::Ask, target(level), "", {number(level), number(level, 0)}}};
      return {{Step::Ask, target(level), "", {number(level)}}};
    case 10:
    case 11: return secretBranch();
    case 12:
      if (oneIn(3))
        return oneIn(4) ? mistyped(level) : rebinding(level);
      return {{Step::If,
               "",
               "",
               {condition(Public)},
               {steps(1, depth - 1), steps(random_.below(2), 0)}}};
    default: return loop(depth);
    }
  }

  Steps steps(size_t count, int depth) {
    Steps made;
    for (; count > 0; --count)
      append(made, oneStep(depth));
    return made;
  }

  Step call(size_t callee, int depth) {
    const auto argument = [&](Level level) {
      return depth == 0 ? Expr{target(level), {}} : number(level, depth);
    };
    return {Step::Call, "",    "", {argument(Public), argument(Public), argument(A), argument(B)},
            {},         callee};
  }

  Steps ending() {
    const size_t callee = random_.below(procs_);
    switch (random_.below(5)) {
    case 0: return {call(callee, 1)};
    case 1:
      return {{Step::If, "", "", {condition(A)}, {Steps{call(callee, 0)}, Steps{call(callee, 0)}}}};
    default: return {send(Public), {Step::Stop}};
    }
  }

  static constexpr size_t strays = 25;
  sintegrity::Random random_;
  size_t procs_ = 0;
  Level answers_ = A;
  bool hasCell_ = false;
  bool mayCall_ = false;
};

} // namespace

Program generate(uint64_t seed) { return Generator(seed).run(); }

} // namespace payload
