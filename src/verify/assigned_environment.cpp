#include "assigned_environment.h"

namespace sintegrity::verify {
namespace {

class AssignedEnvironment final : public Environment {
public:
  AssignedEnvironment(const Executable &code, symbolic::InputModel &inputs,
                      const Assignment &values)
      : code_(code), inputs_(inputs), values_(values) {}

  std::optional<Message> offer(PortId /*id*/, const Port &port) override {
    if (!inputs_.offers(code_, port, positionOn(port)))
      return std::nullopt;
    const Alphabet alphabet(code_, port.type);
    const symbolic::Input *input = inputOn(port);
    return input ? alphabet.parse(inputs_.spell(*input, values_)) : alphabet[0];
  }

  void crossed(PortId /*id*/, const Port &port, const Message &message, bool inward) override {
    if (!inward)
      return;
    const symbolic::Input *input = inputOn(port);
    heard[port.name].inputs.push_back(input);
    heard[port.name].words.push_back(code_.spell(message));
  }

  AllHeard heard;

private:
  uint32_t positionOn(const Port &port) {
    return heard.try_emplace(port.name, Heard{port.label}).first->second.words.size();
  }
  const symbolic::Input *inputOn(const Port &port) {
    const Type &shape = code_.types.shape(port.type);
    const uint32_t position = positionOn(port);
    return shape.data || shape.isChoice() ? &inputs_.at(code_, port, position) : nullptr;
  }

  const Executable &code_;
  symbolic::InputModel &inputs_;
  const Assignment &values_;
};

} // namespace

AllHeard inputsRead(const Executable &code, symbolic::InputModel &inputs, const Assignment &values,
                    Meter &meter) {
  AssignedEnvironment environment(code, inputs, values);
  Configuration state = initialConfiguration(code, 0);
  for (Machine machine(code, state, environment); state.steps < mostSteps && machine.step();)
    meter.spend(1);
  return std::move(environment.heard);
}

} // namespace sintegrity::verify
