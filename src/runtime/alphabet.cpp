#include "sintegrity/runtime/alphabet.h"

#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

#include <cmath>

namespace sintegrity {

namespace {

template <class Type> std::span<Type> leavesOf(Type &type) {
  return type.leaves.empty() ? std::span<Type>(&type, 1) : std::span<Type>(type.leaves);
}

} // namespace

Message messageOf(SortId sort, std::vector<int64_t> words) {
  return {.kind = Message::Data,
          .payload = std::make_shared<Payload>(Payload{sort, std::move(words)})};
}

Alphabet::Alphabet(const Executable &code, TypeId type) : code_(&code), type_(type) {
  if (const DataTypeId data = code.types.shape(type).data) {
    data_ = code.program.data.types[data];
    words_ = code.program.data.sorts[data_->sort].words;
  }
}

double Alphabet::size() const {
  if (data_) {
    double size = 1;
    for (const DataType &leaf : leavesOf(*data_))
      size *= std::pow(double(leaf.width()) + 1, code_->program.data.sorts[leaf.sort].words);
    return size;
  }
  return double(narrowed_.empty() ? std::max<size_t>(code_->types.shape(type_).options.size(), 1)
                                  : narrowed_.size());
}

/// The last number changes fastest.
void Alphabet::writeData(uint64_t index, std::span<int64_t> words) const {
  assert(data_ && words.size() == words_);
  for (size_t i = words_ - 1; i > 0; --i) {
    const DataType &range = data_->at(i);
    words[i] = range.low + int64_t(index % (range.width() + 1));
    index /= range.width() + 1;
  }
  words[0] = data_->at(0).low + int64_t(index);
}

Message Alphabet::operator[](uint64_t index) const {
  if (data_) {
    std::vector<int64_t> words(words_);
    writeData(index, words);
    return messageOf(data_->sort, std::move(words));
  }
  const Type &shape = code_->types.shape(type_);
  if (!shape.isChoice())
    return {.kind = shape.carriesChannel() ? Message::Channel : Message::Close};
  return {.kind = Message::Label,
          .label = narrowed_.empty() ? code_->program.options[shape.options[index]].name
                                     : narrowed_[index]};
}

bool Alphabet::isListable() const {
  constexpr double mostListed = 256;
  return !data_ || size() <= mostListed;
}

std::vector<Message> Alphabet::list() const {
  std::vector<Message> messages;
  if (isListable())
    for (uint64_t i = 0, count = uint64_t(size()); i < count; ++i)
      messages.push_back((*this)[i]);
  else
    for (const int64_t near : {0, 1}) {
      std::vector<int64_t> words(words_);
      for (size_t i = 0; i < words.size(); ++i)
        words[i] = std::clamp(near, data_->at(i).low, data_->at(i).high);
      if (messages.empty() || messages[0].payload->words != words)
        messages.push_back(messageOf(data_->sort, std::move(words)));
    }
  return messages;
}

Message Alphabet::draw(Random &random,
                       const std::function<int64_t(const DataType &)> &number) const {
  if (!data_)
    return (*this)[random.below(size_t(size()))];
  std::vector<int64_t> words(words_);
  for (size_t i = 0; i < words.size(); ++i) {
    const DataType &range = data_->at(i);
    words[i] = number ? range.wrap(number(range)) : random.between(range.low, range.high);
  }
  return messageOf(data_->sort, std::move(words));
}

std::optional<Message> Alphabet::parse(std::string_view word) const {
  if (data_) {
    std::optional<std::vector<int64_t>> words =
        parseData(code_->program.data.sorts, data_->sort, word);
    if (!words || !data_->containsAll(*words))
      return std::nullopt;
    return messageOf(data_->sort, std::move(*words));
  }
  const Type &shape = code_->types.shape(type_);
  if (!shape.isChoice())
    return code_->spell((*this)[0]) == word ? std::optional((*this)[0]) : std::nullopt;
  const Name label = code_->program.names.find(word);
  if (!label || !code_->types.after(shape, label))
    return std::nullopt;
  return Message{.kind = Message::Label, .label = label};
}

std::string Alphabet::describe(std::string_view refused) const {
  if (hasNumbers() && refused.find('.') != std::string_view::npos)
    return describe() + ", with no decimal point,";
  if (data_) {
    const Sorts &sorts = code_->program.data.sorts;
    if (!data_->leaves.empty())
      return fmt::format("{} within the ranges of '{}', like {}", describeSort(sorts, data_->sort),
                         code_->program.spell(*data_), clip(code_->spell(list().back()), 60));
    const bool isBounded = hasNumbers() && data_->width() != UINT64_MAX;
    return describeSort(sorts, data_->sort) +
           (isBounded                      ? fmt::format(" from {} to {}", data_->low, data_->high)
            : data_->sort == Sorts::number ? " of 64 bits"
                                           : "") +
           (data_->sort == Sorts::number ? "" : ", like " + clip(code_->spell(list().back()), 40));
  }
  std::vector<std::string> words;
  for (const Message &message : list())
    words.push_back(quote(code_->spell(message)));
  return alternatives(quote(refused), words, "or");
}

bool Alphabet::hasNumbers() const {
  if (data_)
    return std::ranges::any_of(leavesOf(*data_), [&](const DataType &leaf) {
      return !code_->program.data.sorts[leaf.sort].holdsBools;
    });
  return std::ranges::any_of(list(), [&](const Message &each) {
    return each.label && !Value::of(each.label, code_->program.names).name;
  });
}

bool Alphabet::narrow(int64_t low, int64_t high) {
  if (!hasNumbers())
    return true;
  if (data_) {
    for (DataType &leaf : leavesOf(*data_))
      if (!code_->program.data.sorts[leaf.sort].holdsBools) {
        leaf.low = std::max(leaf.low, low);
        leaf.high = std::min(leaf.high, high);
      }
    return std::ranges::all_of(leavesOf(*data_),
                               [](const DataType &leaf) { return leaf.low <= leaf.high; });
  }
  std::vector<Name> kept;
  for (const Message &message : list())
    if (const Value value = Value::of(message.label, code_->program.names);
        value.name || (low <= value.number && value.number <= high))
      kept.push_back(message.label);
  narrowed_ = std::move(kept);
  return !narrowed_.empty();
}

} // namespace sintegrity
