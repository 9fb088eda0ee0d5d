#include "input_channel.h"

#include "sintegrity/analysis/inputs.h"
#include "sintegrity/support/text.h"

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

InputChannel::InputChannel(const Executable &code, const Port &port, Role role)
    : name(port.name), role(role), code_(&code), programProvides_(port.programProvides) {
  addPoints(port.initialType);
  // A sequence that is longer than there are points has gone round a cycle.
  std::set<uint32_t> reached{0};
  for (size_t step = 0; step < points_.size(); ++step)
    for (const uint32_t point : std::exchange(reached, {}))
      reached.insert(points_[point].next.begin(), points_[point].next.end());
  isEndless_ = !reached.empty();
}

void InputChannel::addPoints(TypeId start) {
  const TypeGraph &types = code_->types;
  std::vector<std::vector<TypeId>> typesAt;
  std::map<std::set<TypeClass>, uint32_t> ids;
  const auto pointAt = [&](std::vector<TypeId> from) {
    bool mayEnd = false;
    std::vector<TypeId> ahead =
        inputsAhead(code_->program, types, std::move(from), programProvides_, mayEnd);
    std::set<TypeClass> key;
    for (const TypeId type : ahead)
      key.insert(types.classOf(type));
    const auto [entry, fresh] = ids.try_emplace(key, typesAt.size());
    if (fresh)
      typesAt.push_back(std::move(ahead));
    if (typesAt.size() > limits::nesting)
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
  for (pointAt({start}); points_.size() < typesAt.size();) {
    const std::vector<TypeId> here = typesAt[points_.size()];
    Point &point = points_.emplace_back();
    if (here.empty())
      continue;
    const Alphabet &alphabet = point.alphabet.emplace(*code_, here[0]);
    if (!std::all_of(here.begin() + 1, here.end(),
                     [&](TypeId each) { return allowsAlike(here[0], each); }))
      throw Incomplete{
          fmt::format("what may come in on '{}' depends on what the program sends there", name)};
    for (size_t i = 0; i < (alphabet.data() ? 1 : size_t(alphabet.size())); ++i) {
      std::vector<TypeId> after = here;
      for (TypeId &type : after)
        type = types.after(types.shape(type), alphabet.data() ? Name() : alphabet[i].label);
      point.next.push_back(pointAt(std::move(after)));
    }
    if (std::ranges::count(point.next, point.next[0]) == std::ssize(point.next))
      point.next.resize(1);
  }
}

const InputChannel::Point &InputChannel::after(const Point &point, const Message &message) const {
  size_t position = 0;
  while (position + 1 < point.next.size() && (*point.alphabet)[position].label != message.label)
    ++position;
  return points_[point.next[position]];
}

bool InputChannel::narrow(int64_t low, int64_t high) {
  bool hasNumbers = false;
  for (Point &point : points_) {
    if (!point.alphabet || !point.alphabet->hasNumbers())
      continue;
    hasNumbers = true;
    const Point whole = point;
    if (!point.alphabet->narrow(low, high))
      return false;
    point.next.resize(std::min(point.next.size(), size_t(std::min(point.width(), 1e9))));
    for (size_t i = 0; whole.next.size() > 1 && i < point.next.size(); ++i)
      point.next[i] = &after(whole, (*point.alphabet)[i]) - points_.data();
  }
  return hasNumbers;
}

Sequence InputChannel::parse(const std::vector<std::string> &words) const {
  Sequence sequence;
  for (const Point *point = points_.data(); const std::string &word : words) {
    const std::optional<Message> message =
        point->alphabet ? point->alphabet->parse(word) : std::nullopt;
    if (!message)
      throw BadQuestion(fmt::format(
          "input {} on '{}' is '{}', but its type allows {} there", sequence.items.size() + 1, name,
          clip(word, 60), point->alphabet ? "only " + point->alphabet->describe(word) : "nothing"));
    sequence.add(*message);
    point = &after(*point, *message);
  }
  return sequence;
}

void InputChannel::fix(const std::vector<std::string> &words) {
  fixed_ = parse(words);
  const Point *point = points_.data();
  for (size_t i = 0; i < words.size(); ++i)
    point = &after(*point, fixed_->message(*code_, i));
  if (point->alphabet && !point->data() && (*point->alphabet)[0].kind == Message::Close)
    fixed_->add({});
}

void InputChannel::cutAt(size_t depth) {
  counts_.assign(1, std::vector<double>(points_.size(), 1));
  while (counts_.size() <= (isEndless_ ? depth : points_.size())) {
    std::vector<double> row;
    for (const Point &point : points_) {
      double sum = 0;
      for (const uint32_t next : point.next)
        sum += counts_.back()[next];
      row.push_back(!point.alphabet ? 1 : point.next.size() == 1 ? sum * point.width() : sum);
    }
    counts_.push_back(std::move(row));
  }
  lastHigh_.reset();
  const Point *point = points_.data();
  for (size_t left = isUniform() && !fixed_ ? length() : 0; left > 0 && point->alphabet;
       --left, point = &points_[point->next[0]])
    if (point->data() || point->width() > 1)
      lastHigh_ = point->data()
                      ? std::optional(point->data()->at(point->alphabet->words() - 1).high)
                      : std::nullopt;
}

bool InputChannel::isUniform() const {
  return fixed_ ||
         std::ranges::all_of(points_, [](const Point &point) { return point.next.size() <= 1; });
}

bool InputChannel::carriesValues() const {
  return std::ranges::any_of(points_,
                             [](const Point &point) { return point.width() > 1 || point.data(); });
}

const DataType *InputChannel::firstData() const {
  const auto point =
      std::ranges::find_if(points_, [](const Point &each) { return each.data() != nullptr; });
  return point == points_.end() || fixed_ ? nullptr : point->data();
}

void InputChannel::fill(Sequence &sequence, uint64_t index) const {
  if (fixed_) {
    sequence = *fixed_;
    return;
  }
  sequence.items.clear();
  sequence.words.clear();
  sequence.odds = 1;
  const Point *point = points_.data();
  for (size_t left = length(); left > 0 && point->alphabet; --left) {
    const std::vector<double> &rest = counts_[left - 1];
    uint64_t choice = 0;
    if (point->next.size() > 1) {
      for (; index >= uint64_t(rest[point->next[choice]]); ++choice)
        index -= uint64_t(rest[point->next[choice]]);
    } else if (const auto each = uint64_t(rest[point->next[0]]); each == 1) {
      choice = std::exchange(index, 0);
    } else {
      choice = index / each;
      index %= each;
    }
    const uint32_t next = point->next[point->next.size() > 1 ? choice : 0];
    if (point->data()) {
      const auto first = uint32_t(sequence.words.size());
      sequence.items.push_back({Message::Data, {}, point->data()->sort, first});
      sequence.words.resize(first + point->alphabet->words());
      point->alphabet->writeData(choice, std::span(sequence.words).subspan(first));
    } else {
      sequence.add((*point->alphabet)[choice]);
    }
    sequence.odds /= point->next.size() > 1 ? point->width()
                                            : counts_[left][point - points_.data()] / rest[next];
    point = &points_[next];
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
  const Point *point = points_.data();
  for (size_t left = fixed_ ? 0 : length(); left > 0 && point->alphabet; --left) {
    const Message message = point->alphabet->draw(random, [&](const DataType &type) {
      const std::array picks{random.between(type.low, type.high),
                             random.between(type.low, type.high), random.between(0, 8),
                             hints.empty() ? type.high : hints[random.below(hints.size())]};
      return std::clamp(picks[random.below(picks.size())], type.low, type.high);
    });
    sequence.add(message);
    point = &after(*point, message);
  }
}

} // namespace sintegrity::reveals
