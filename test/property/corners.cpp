// Small programs with random labels, each shaped so that one premise decides its verdict. Bodies
// that are written from their types hardly ever have these shapes.
#include "model.h"
#include "sintegrity/support/random.h"

#include <array>

namespace model {
namespace {

enum Types : size_t { One, Bit, Sink, TakesOne, TakesTwo };
enum Channels { x = 1, h, y, a, b, fresh };
const Term high = level(0);
const Term middle = level(1);
const Term low = level(2);

Action then(Action first, Action rest) {
  first.next.push_back(std::move(rest));
  return first;
}
Action waiting(int channel, Action rest) { return then({Action::Wait, channel}, std::move(rest)); }
Action closing() { return {Action::Close, x}; }

class Corners {
public:
  explicit Corners(uint64_t seed) : random_(seed) {
    program_.levels = {3, 1, 0};
    program_.theories = {{}, {1, {{low, variable(0)}, {variable(0), high}}}};
    program_.types = {{},
                      {Type::Plus, {One, One}},
                      {Type::With, {One}},
                      {Type::Lolli, {One, One}},
                      {Type::Lolli, {One, TakesOne}}};
    program_.procs.push_back({0, {{x, One, {high, high}}}, {low, low}, {}});
  }

  Program generate() {
    constexpr std::array shapes = {&Corners::sendsIntegrity, &Corners::childsLabel,
                                   &Corners::droppedLabels,  &Corners::sentChannel,
                                   &Corners::forwardSource,  &Corners::sameTerms};
    Action body = (this->*shapes[random_.below(shapes.size())])();
    program_.procs[0].body = std::move(body);
    return std::move(program_);
  }

private:
  Label label(size_t levels = 3) {
    const size_t c = random_.below(levels);
    return {level(c), level(c + random_.below(levels - c))};
  }
  void uses(Binding binding) { program_.procs[0].header.push_back(binding); }
  Action call(Proc callee, std::vector<int> arguments = {}) {
    program_.procs.push_back(std::move(callee));
    return {.kind = Action::Spawn,
            .other = fresh_++,
            .callee = program_.procs.size() - 1,
            .arguments = std::move(arguments)};
  }
  static Action forwarding(Action call) {
    const int made = call.other;
    return then(std::move(call), {Action::Forward, x, made});
  }
  Action awaited(Label provided, Label start) {
    Action spawn = call({0, {{x, One, provided}}, start, closing()});
    const int made = spawn.other;
    return then(std::move(spawn), waiting(made, closing()));
  }
  /// A case on a secret from which the process may regrade.
  template <class Branch> Action onSecret(const Branch &branch) {
    uses({h, Bit, {middle, low}});
    return {
        .kind = Action::Case, .channel = h, .next = {waiting(h, branch()), waiting(h, branch())}};
  }

  Action sendsIntegrity() {
    uses({h, One, label()});
    uses({y, Sink, {high, level(random_.below(3))}});
    return waiting(h, then({Action::Select, y}, waiting(y, closing())));
  }

  Action childsLabel() {
    program_.procs[0].header[0].label = label();
    return awaited(label(), {low, low});
  }

  Action droppedLabels() {
    return onSecret([&] { return awaited(label(2), {middle, middle}); });
  }

  Action sentChannel() {
    const Label shared{high, random_.below(3) == 0 ? middle : low};
    for (const Binding binding : {Binding{y, TakesTwo, shared}, {a, One, shared}, {b, One, shared}})
      uses(binding);
    return onSecret([&] {
      const int first = random_.below(2) == 0 ? a : b;
      return then({Action::Send, y, first},
                  then({Action::Send, y, a + b - first}, waiting(y, closing())));
    });
  }

  Action forwardSource() {
    uses({y, One, {high, high}});
    const Action direct{Action::Forward, x, y};
    const Proc relay{0, program_.procs[0].header, {middle, middle}, direct};
    return onSecret([&] { return random_.below(2) == 0 ? direct : forwarding(call(relay, {y})); });
  }

  Action sameTerms() {
    Action spawn = call({1, {{x, One, {high, high}}}, {variable(0), low}, closing()});
    return onSecret([&] {
      spawn.terms = {level(random_.below(2))};
      spawn.other = fresh_++;
      return forwarding(spawn);
    });
  }

  sintegrity::Random random_;
  Program program_;
  int fresh_ = fresh;
};

} // namespace

Program corner(uint64_t seed) { return Corners(seed).generate(); }

} // namespace model
