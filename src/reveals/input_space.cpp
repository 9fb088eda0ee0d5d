#include "input_space.h"

#include "sintegrity/support/text.h"

namespace sintegrity::reveals {

namespace {

InputChannel::Role roleOf(const Executable &code, const Port &port, const Question &question,
                          const Observer &observer) {
  const SeenInputs seen = seenInputs(code, port, port.initialType, observer);
  if (seen.some && seen.notAll && !question.fixed.contains(port.name))
    throw Incomplete{fmt::format("the observer sees only some of the inputs on '{}', and a channel "
                                 "counts as public or secret as a whole; fix it with --input",
                                 port.name)};
  return seen.notAll ? InputChannel::Secret : InputChannel::Public;
}

} // namespace

InputSpace::InputSpace(const Executable &code, const Question &question, const Observer &observer,
                       size_t depth)
    : code(&code), observer(observer) {
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (!port.releases)
      add(port, roleOf(code, port, question, observer), question, depth);
  std::ranges::stable_sort(channels, {}, &InputChannel::role);

  std::vector<std::string> names;
  for (const InputChannel &channel : channels)
    names.push_back(quote(channel.name));
  const auto require = [&](const std::string &name) {
    if (find(name) == channels.size())
      throw BadQuestion(fmt::format("nothing comes in on '{}'; {}", clip(name, 60),
                                    names.empty() ? "the program has no inputs"
                                                  : "the inputs are on " +
                                                        alternatives(quote(name), names, "and")));
  };
  std::ranges::for_each(question.noise, require);
  for (const auto &entry : question.fixed)
    require(entry.first);
  for (const auto &entry : question.ranges)
    require(entry.first);
}

void InputSpace::add(const Port &port, InputChannel::Role role, const Question &question,
                     size_t depth) {
  const Traffic traffic = trafficOf(*code, port);
  if (!traffic.inputs)
    return;
  if (question.noise.contains(port.name) && role == InputChannel::Public)
    throw BadQuestion(fmt::format("the observer sees '{}', so it cannot be noise", port.name));
  InputChannel channel(*code, port,
                       question.noise.contains(port.name) ? InputChannel::Noise : role);
  if (const auto words = question.fixed.find(port.name); words != question.fixed.end())
    channel.fix(words->second);
  if (const auto range = question.ranges.find(port.name);
      range != question.ranges.end() && !channel.narrow(range->second.first, range->second.second))
    throw BadQuestion(fmt::format("no number from {} to {} may come in on '{}'",
                                  range->second.first, range->second.second, port.name));
  channel.cutAt(depth);
  channels.push_back(channel);
  if (traffic.channels)
    addCarried(port, channel.role, question, depth, channel.length());
}

/// The channels that travel along a port can be named in advance if it has only one way to go.
void InputSpace::addCarried(const Port &port, InputChannel::Role role, const Question &question,
                            size_t depth, size_t inputs) {
  constexpr size_t mostChannels = 256;
  const TypeGraph &types = code->types;
  const auto childAt = [&](const Turn &turn, size_t number) {
    const TypeId type = types.shape(turn.type).payload;
    return Port{fmt::format("{}.{}", port.name, number), {}, type, type, port.label, turn.ours};
  };
  if (std::ranges::none_of(types.turns(port.initialType, port.programProvides),
                           [&](const Turn &turn) {
                             return types.shape(turn.type).carriesChannel() &&
                                    trafficOf(*code, childAt(turn, 0)).inputs;
                           }))
    return;
  size_t children = 0;
  size_t steps = 0;
  for (TypeId type = port.initialType; type;) {
    const Type &shape = types.shape(type);
    const bool ours = providerSends(shape) == port.programProvides;
    if (!ours && inputs-- == 0)
      return;
    if ((shape.isChoice() && !types.isUniform(type)) || ++steps > limits::nesting ||
        channels.size() > mostChannels)
      throw Incomplete{fmt::format(
          "the channels that travel along '{}' cannot all be named in advance", port.name)};
    if (shape.carriesChannel())
      add(childAt({type, ours}, ++children), role, question, depth);
    type = shape.isChoice() ? code->program.options[shape.options[0]].next : shape.next;
  }
}

double InputSpace::count() const {
  double product = 1;
  for (const InputChannel &channel : channels)
    product *= channel.count();
  return product;
}

uint64_t InputSpace::count(InputChannel::Role role) const {
  uint64_t product = 1;
  for (const InputChannel &channel : channels)
    product *= channel.role == role ? uint64_t(channel.count()) : 1;
  return product;
}

Draw InputSpace::draw(uint64_t run) const { return Odometer(*this, run).draw; }

Inputs InputSpace::spell(const Draw &draw) const {
  Inputs inputs;
  for (size_t i = 0; i < channels.size(); ++i)
    if (!draw[i].items.empty())
      inputs[channels[i].name] = draw[i].spell(*code);
  return inputs;
}

Draw InputSpace::parse(const Inputs &inputs) const {
  Draw draw(channels.size());
  for (const auto &[name, words] : inputs)
    draw[find(name)] = channels[find(name)].parse(words);
  return draw;
}

size_t InputSpace::find(std::string_view name) const {
  return std::ranges::find(channels, name, &InputChannel::name) - channels.begin();
}

Odometer::Odometer(const InputSpace &space, uint64_t run)
    : draw(space.channels.size()), space_(space), digits_(draw.size()) {
  for (size_t i = draw.size(); i-- > 0; run /= uint64_t(space.channels[i].count()))
    space.channels[i].fill(draw[i], digits_[i] = run % uint64_t(space.channels[i].count()));
}

void Odometer::advance(bool isCoarse) {
  for (size_t i = draw.size(); i-- > 0;) {
    const InputChannel &channel = space_.channels[i];
    if (channel.count() == 1 || (isCoarse && channel.role == InputChannel::Noise))
      continue;
    if (channel.increment(draw[i])) {
      ++digits_[i];
      return;
    }
    if (double(++digits_[i]) == channel.count())
      digits_[i] = 0;
    channel.fill(draw[i], digits_[i]);
    if (digits_[i] != 0)
      return;
  }
}

} // namespace sintegrity::reveals
