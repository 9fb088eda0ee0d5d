#include "sintegrity/support/random.h"
#include "sketch.h"

namespace sketch {
namespace {

class Sketcher {
public:
  explicit Sketcher(uint64_t seed) : random_(seed), slips_(chance(50) ? 0 : 12) {}

  Program generate() {
    program_ = {int64_t(2 + random_.below(2)), std::vector<Proc>(1 + random_.below(2)), chance(25),
                chance(25)};
    for (Proc &proc : program_.procs) {
      for (const char name : {'a', 'b', 'c', 'k'})
        if (name == 'a' || name == 'k' ? chance(15) : !slips())
          proc.cells += name;
      receivesLeft_ = 2;
      holdsSecret_ = false;
      proc.body = block(2 + random_.below(4), false, 2);
      // Each round takes an input, so that a run comes to rest.
      proc.body.push_back({Step::Receive, "h", "c"});
      proc.body.push_back(call());
    }
    return program_;
  }

private:
  bool chance(size_t percent) { return random_.below(100) < percent; }
  bool slips() { return chance(slips_); }
  std::string pick(const std::vector<std::string> &words) {
    return words[random_.below(words.size())];
  }
  Expr member() { return {std::to_string(random_.below(program_.size))}; }

  Expr number(bool secret, int depth = 1) {
    if (depth > 0 && chance(30)) {
      const std::string sign = pick({"+", "-", "*", "/"});
      return {sign,
              {number(secret, depth - 1), sign == "/" ? Expr{"2"} : number(secret, depth - 1)}};
    }
    if (counts_ && chance(30))
      return {"i"};
    return chance(25) ? member() : Expr{secret || slips() ? pick({"a", "b", "c", "c"}) : "a"};
  }

  Expr value(bool secret) {
    const Expr sum = number(secret, 2);
    return sum.operands.empty() && sum.word != "i"
               ? sum
               : Expr{"%", {sum, {std::to_string(program_.size)}}};
  }

  std::string enumName() { return pick({"E", "E", "tone", "enot", "edge"}); }
  Expr tone() { return {inLoop_ && !counts_ && chance(70) ? "e" : pick({"k", "n0", "n1", "n2"})}; }

  Expr condition(bool secret) {
    if (chance(10))
      return {pick({"==", "!="}), {{"k"}, tone()}};
    if (chance(20))
      return chance(30) ? Expr{"!", {condition(secret)}}
                        : Expr{pick({"&&", "||"}), {condition(secret), condition(secret)}};
    return {pick({"==", "!=", "<", "<=", ">", ">="}), {number(secret), number(secret, 0)}};
  }

  Step call() {
    return {.kind = Step::Call,
            .values = {value(false), chance(50) ? Expr{"b"} : value(true)},
            .callee = random_.below(program_.procs.size()),
            .type = enumName()};
  }

  Step compound(bool secret, bool underSecret, int depth) {
    const auto inner = [&] { return block(random_.below(3), secret, depth - 1); };
    if (!inLoop_ && chance(25)) {
      Step loop{
          .kind = Step::For, .name = "i", .values = {member(), slips() ? Expr{"c"} : Expr{"1"}}};
      if (!(counts_ = chance(60)))
        loop = {.kind = Step::For, .name = "e", .type = enumName()};
      inLoop_ = true;
      loop.blocks = {block(1 + random_.below(2), underSecret, 0)};
      inLoop_ = counts_ = false;
      return loop;
    }
    if (receivesLeft_ > 0 && (!underSecret || slips()) && chance(30)) {
      --receivesLeft_;
      Step fork{Step::Case, secret ? "h" : "p"};
      for (int64_t label = 0; label < program_.size; ++label)
        fork.blocks.push_back(inner());
      return fork;
    }
    Step fork{.kind = Step::If, .values = {condition(secret)}, .blocks = {inner()}};
    if (chance(50))
      fork.blocks.push_back(inner());
    if (!secret && chance(20))
      fork.blocks[0].push_back(call());
    return fork;
  }

  Step step(bool secret, bool underSecret, int depth) {
    const size_t kind = random_.below(10);
    if (kind < 3 && depth > 0)
      return compound(secret, underSecret, depth);
    if (kind < 5 && receivesLeft_ > int(inLoop_) && (!underSecret || slips())) {
      receivesLeft_ -= inLoop_ ? 2 : 1;
      return {Step::Receive, secret ? "h" : "p", secret ? pick({"b", "c"}) : "a"};
    }
    if (!secret && chance(25))
      return chance(50) ? Step{Step::Assign, "", "k", {tone()}}
                        : Step{Step::Send, "t", "", {tone()}};
    if (chance(8))
      return chance(50) ? Step{Step::Ask, "", secret ? "c" : "a", {value(secret)}}
                        : Step{Step::Lend, secret ? "s" : "p"};
    if (kind < 7)
      return {Step::Assign, "", secret ? pick({"b", "c"}) : "a", {value(secret)}};
    const std::string channel = secret ? pick({"o", "s"}) : "l";
    return kind < 9 ? Step{Step::Send, channel, "", {value(secret)}}
                    : Step{Step::Select, channel, "", {member()}};
  }

  std::vector<Step> block(size_t length, bool underSecret, int depth) {
    std::vector<Step> steps;
    while (length-- > 0) {
      const bool secret = underSecret ? !slips() : chance(55);
      if (!secret && !underSecret && (holdsSecret_ || inLoop_) && !slips()) {
        steps.emplace_back();
        holdsSecret_ = depth < 2;
      }
      holdsSecret_ |= secret;
      steps.push_back(step(secret, underSecret, depth));
    }
    return steps;
  }

  sintegrity::Random random_;
  /// How often a step forgets what is secret, in percent.
  size_t slips_;
  Program program_;
  int receivesLeft_ = 0;
  bool holdsSecret_ = false;
  bool inLoop_ = false;
  /// That loop goes over numbers, in `i`, and not over names, in `e`.
  bool counts_ = false;
};

} // namespace

Program generate(uint64_t seed) { return Sketcher(seed).generate(); }

} // namespace sketch
