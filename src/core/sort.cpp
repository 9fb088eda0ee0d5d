#include "sintegrity/core/sort.h"

#include "sintegrity/support/budget.h"
#include "sintegrity/support/limits.h"

#include <fmt/format.h>

namespace sintegrity {

namespace {

void requireSmall(const Sort &sort, uint64_t words) {
  if (words > limits::arrayWords)
    throw PastLimit{fmt::format("{} numbers or bools in an array", limits::arrayWords),
                    "work on so much data piece by piece, in a loop"};
  if (sort.leaves.size() > limits::recordFields || sort.nesting > limits::recordNesting)
    throw PastLimit{fmt::format("{} fields in a record, at most {} deep", limits::recordFields,
                                limits::recordNesting),
                    "put fields of one sort in an array"};
}

} // namespace

const Field *Sort::field(std::string_view name) const {
  const auto found = std::ranges::lower_bound(fields, name, {}, &Field::name);
  return found != fields.end() && found->name == name ? &*found : nullptr;
}

SortId Sorts::arrayOf(SortId element, uint64_t length) {
  assert(length > 0);
  if (const auto known = arrays_.find({element, length}); known != arrays_.end())
    return known->second;
  const Sort inner = (*this)[element];
  const uint64_t words = std::min<uint64_t>(length, UINT32_MAX) * inner.words;
  Sort array{element, uint32_t(length), uint32_t(words), inner.holdsBools};
  array.nesting = inner.hasRecords() ? inner.nesting + 1 : 0;
  requireSmall(array, words);
  for (const SortId leaf : inner.leaves)
    array.leaves.push_back(arrayOf(leaf, length));
  sorts_.push_back(std::move(array));
  return arrays_[{element, length}] = SortId(sorts_.size() - 1);
}

SortId Sorts::recordOf(const std::vector<Field> &fields, bool isDeclared) {
  assert(!fields.empty());
  Sort record{.fields = fields};
  std::ranges::sort(record.fields, {}, &Field::name);
  std::vector<std::pair<std::string, SortId>> key;
  uint64_t words = 0;
  for (Field &field : record.fields) {
    key.emplace_back(field.name, field.sort);
    field.leaf = record.leaves.size();
    std::ranges::copy(leavesOf(field.sort), std::back_inserter(record.leaves));
    record.nesting = std::max(record.nesting, (*this)[field.sort].nesting + 1);
    requireSmall(record, words += (*this)[field.sort].words);
  }
  record.words = words;
  for (const Field &field : fields)
    record.order.push_back(record.field(field.name) - record.fields.data());
  const auto [entry, isNew] = records_.try_emplace(std::move(key), sorts_.size());
  if (isNew)
    sorts_.push_back(record);
  if (isDeclared && declared_.insert(entry->second).second)
    sorts_[entry->second.index].order = record.order;
  return entry->second;
}

uint32_t Sorts::offsetOf(SortId id, size_t leaf) const {
  uint32_t offset = 0;
  for (const SortId each : std::span((*this)[id].leaves).first(leaf))
    offset += (*this)[each].words;
  return offset;
}

bool DataType::containsAll(std::span<const int64_t> words) const {
  for (size_t i = 0; i < words.size(); ++i)
    if (!at(i).contains(words[i]))
      return false;
  return true;
}

int64_t DataType::wrap(int64_t word) const {
  if (contains(word))
    return word;
  const uint64_t size = width() + 1;
  return int64_t(word > high ? uint64_t(low) + (uint64_t(word) - uint64_t(low)) % size
                             : uint64_t(high) - (uint64_t(high) - uint64_t(word)) % size);
}

} // namespace sintegrity
