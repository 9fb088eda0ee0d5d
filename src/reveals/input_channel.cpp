#include "input_channel.h"

#include "sintegrity/support/text.h"

#include <cmath>
#include <utility>

namespace sintegrity::reveals {

void Sequence::add(const Message &message) {
  items.push_back({message.kind, message.label, message.payload ? message.payload->sort : SortId(),
                   uint32_t(words.size())});
  if (message.payload)
    words.insert(words.end(), message.payload->words.begin(), message.payload->words.end());
}

Message Sequence::message(const Executable &code, size_t position) const {
  const Item &item = items[position];
  if (!item.sort)
    return {.kind = item.kind, .label = item.label};
  const auto first = words.begin() + item.offset;
  return messageOf(item.sort, {first, first + code.program.data.sorts[item.sort].words});
}

std::vector<std::string> Sequence::spell(const Executable &code, bool all) const {
  std::vector<std::string> spelt;
  for (size_t i = 0; i < items.size(); ++i)
    if (all || items[i].sort || items[i].label)
      spelt.push_back(code.spell(message(code, i)));
  return spelt;
}

double InputChannel::State::width() const {
  return data ? std::pow(double(data->width()) + 1, words) : double(messages.size());
}

InputChannel::InputChannel(const Executable &code, const Port &port, Role role)
    : name(port.name), role(role), code_(&code), programProvides_(port.programProvides) {
  addStates(port.initialType);
  // A sequence that is longer than there are states has gone round a cycle.
  std::set<uint32_t> reached{0};
  for (size_t step = 0; step < states_.size(); ++step)
    for (const uint32_t state : std::exchange(reached, {}))
      reached.insert(states_[state].next.begin(), states_[state].next.end());
  isEndless_ = !reached.empty();
}

/// The points at which the environment may send next, whatever the program sends first.
std::vector<TypeId> InputChannel::inputsAhead(std::vector<TypeId> types) const {
  std::vector<TypeId> inputs;
  for (std::set<TypeClass> seen; !types.empty();) {
    const TypeId type = types.back();
    types.pop_back();
    if (!type || !seen.insert(code_->types.classOf(type)).second)
      continue;
    const Type &shape = code_->types.shape(type);
    if (providerSends(shape) != programProvides_)
      inputs.push_back(type);
    else if (!shape.isChoice())
      types.push_back(shape.next);
    else
      for (const OptionId option : shape.options)
        types.push_back(code_->program.options[option].next);
  }
  return inputs;
}

void InputChannel::addStates(TypeId start) {
  const TypeGraph &types = code_->types;
  std::vector<std::vector<TypeId>> points;
  std::map<std::set<TypeClass>, uint32_t> ids;
  const auto stateAt = [&](std::vector<TypeId> from) {
    std::vector<TypeId> ahead = inputsAhead(std::move(from));
    std::set<TypeClass> key;
    for (const TypeId type : ahead)
      key.insert(types.classOf(type));
    const auto [entry, fresh] = ids.try_emplace(key, points.size());
    if (fresh)
      points.push_back(std::move(ahead));
    if (points.size() > limits::nesting)
      throw Incomplete{
          fmt::format("the protocol of '{}' has more than {} states", name, limits::nesting)};
    return entry->second;
  };
  const auto allowsAlike = [&](TypeId a, TypeId b) {
    const Type &left = types.shape(a);
    const Type &right = types.shape(b);
    return left.kind == right.kind &&
           std::ranges::is_permutation(types.labels(left), types.labels(right)) &&
           (!left.data || code_->program.data.types[left.data].canonical ==
                              code_->program.data.types[right.data].canonical);
  };
  for (stateAt({start}); states_.size() < points.size();) {
    const std::vector<TypeId> here = points[states_.size()];
    State &state = states_.emplace_back();
    if (here.empty())
      continue;
    state.type = here[0];
    if (!std::all_of(here.begin() + 1, here.end(),
                     [&](TypeId each) { return allowsAlike(here[0], each); }))
      throw Incomplete{
          fmt::format("what may come in on '{}' depends on what the program sends there", name)};
    const Port port{.type = state.type};
    if (const DataType *type = dataOn(*code_, port)) {
      state.data = *type;
      state.words = code_->program.data.sorts[type->sort].words;
    } else {
      state.messages = allowedMessages(*code_, port);
    }
    for (size_t i = 0; i < std::max<size_t>(state.messages.size(), 1); ++i) {
      std::vector<TypeId> after = here;
      for (TypeId &type : after)
        type = types.after(types.shape(type), state.data ? Name() : state.messages[i].label);
      state.next.push_back(stateAt(std::move(after)));
    }
    if (std::ranges::count(state.next, state.next[0]) == std::ssize(state.next))
      state.next.resize(1);
  }
}

bool InputChannel::narrow(int64_t low, int64_t high) {
  bool hasNumbers = false;
  for (State &state : states_) {
    const auto isOutside = [&](const Message &message) {
      const Value value = Value::of(message.label, code_->program.names);
      hasNumbers |= !value.name;
      return !value.name && (value.number < low || value.number > high);
    };
    if (state.data && !code_->program.data.sorts[state.data->sort].holdsBools) {
      hasNumbers = true;
      state.data->low = std::max(state.data->low, low);
      state.data->high = std::min(state.data->high, high);
      if (state.data->low > state.data->high)
        return false;
    } else if (!state.messages.empty() && state.messages[0].label) {
      for (size_t i = state.next.size(); i-- > 0 && state.next.size() > 1;)
        if (isOutside(state.messages[i]))
          state.next.erase(state.next.begin() + ptrdiff_t(i));
      if (std::erase_if(state.messages, isOutside); state.messages.empty())
        return false;
    }
  }
  return hasNumbers;
}

void InputChannel::fix(const std::vector<std::string> &words) {
  fixed_.emplace();
  const State *state = states_.data();
  for (const std::string &word : words) {
    const Port port{.type = state->type};
    const std::optional<Message> message =
        state->type ? messageFor(*code_, port, word) : std::nullopt;
    if (!message)
      throw BadQuestion(fmt::format(
          "input {} on '{}' is '{}', but its type allows {} there", fixed_->items.size() + 1, name,
          clip(word, 60), state->type ? "only " + allowedWords(*code_, port, word) : "nothing"));
    fixed_->add(*message);
    const size_t position = std::ranges::find(state->messages, message->label, &Message::label) -
                            state->messages.begin();
    state = &states_[state->next[state->next.size() > 1 ? position : 0]];
  }
  if (!state->messages.empty() && state->messages[0].kind == Message::Close)
    fixed_->add({});
}

void InputChannel::cutAt(size_t depth) {
  counts_.assign(1, std::vector<double>(states_.size(), 1));
  while (counts_.size() <= (isEndless_ ? depth : states_.size())) {
    std::vector<double> row;
    for (const State &state : states_) {
      double sum = 0;
      for (const uint32_t next : state.next)
        sum += counts_.back()[next];
      row.push_back(!state.type ? 1 : state.next.size() == 1 ? sum * state.width() : sum);
    }
    counts_.push_back(std::move(row));
  }
  lastHigh_.reset();
  const State *state = states_.data();
  for (size_t left = isUniform() && !fixed_ ? length() : 0; left > 0 && state->type;
       --left, state = &states_[state->next[0]])
    if (state->data || state->width() > 1)
      lastHigh_ = state->data ? std::optional(state->data->high) : std::nullopt;
}

bool InputChannel::isUniform() const {
  return fixed_ ||
         std::ranges::all_of(states_, [](const State &state) { return state.next.size() <= 1; });
}

bool InputChannel::carriesValues() const {
  return std::ranges::any_of(states_,
                             [](const State &state) { return state.width() > 1 || state.data; });
}

const DataType *InputChannel::firstData() const {
  const auto state =
      std::ranges::find_if(states_, [](const State &each) { return each.data.has_value(); });
  return state == states_.end() || fixed_ ? nullptr : &*state->data;
}

void InputChannel::fill(Sequence &sequence, uint64_t index) const {
  if (fixed_) {
    sequence = *fixed_;
    return;
  }
  sequence.items.clear();
  sequence.words.clear();
  sequence.odds = 1;
  const State *state = states_.data();
  for (size_t left = length(); left > 0 && state->type; --left) {
    const std::vector<double> &rest = counts_[left - 1];
    uint64_t choice = 0;
    if (state->next.size() > 1) {
      for (; index >= uint64_t(rest[state->next[choice]]); ++choice)
        index -= uint64_t(rest[state->next[choice]]);
    } else if (const auto each = uint64_t(rest[state->next[0]]); each == 1) {
      choice = std::exchange(index, 0);
    } else {
      choice = index / each;
      index %= each;
    }
    const uint32_t next = state->next[state->next.size() > 1 ? choice : 0];
    if (state->data) {
      const auto first = uint32_t(sequence.words.size());
      sequence.items.push_back({Message::Data, {}, state->data->sort, first});
      sequence.words.resize(first + state->words, state->data->low);
      for (size_t i = state->words - 1; i > 0; --i, choice /= state->data->width() + 1)
        sequence.words[first + i] += int64_t(choice % (state->data->width() + 1));
      sequence.words[first] += int64_t(choice);
    } else {
      sequence.add(state->messages[choice]);
    }
    sequence.odds /= state->next.size() > 1 ? state->width()
                                            : counts_[left][state - states_.data()] / rest[next];
    state = &states_[next];
  }
}

bool InputChannel::increment(Sequence &sequence) const {
  if (!lastHigh_ || sequence.words.back() == *lastHigh_)
    return false;
  ++sequence.words.back();
  return true;
}

void InputChannel::fillAtRandom(Sequence &sequence, Random &random,
                                const std::vector<int64_t> &hints) const {
  sequence = fixed_.value_or(Sequence());
  const State *state = states_.data();
  for (size_t left = fixed_ ? 0 : length(); left > 0 && state->type; --left) {
    const size_t choice = state->data ? 0 : random.below(state->messages.size());
    std::vector<int64_t> words(state->words);
    for (int64_t &word : words) {
      const DataType &type = *state->data;
      const std::array picks{random.between(type.low, type.high),
                             random.between(type.low, type.high), random.between(0, 8),
                             hints.empty() ? type.high : hints[random.below(hints.size())]};
      word = std::clamp(picks[random.below(picks.size())], type.low, type.high);
    }
    sequence.add(state->data ? messageOf(state->data->sort, std::move(words))
                             : state->messages[choice]);
    state = &states_[state->next[state->next.size() > 1 ? choice : 0]];
  }
}

} // namespace sintegrity::reveals
