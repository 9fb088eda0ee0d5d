#pragma once

#include <algorithm>
#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace sintegrity {

/// An index that fits only the tables of its own kind. A default id is none, and tests false.
template <class Tag> struct Id {
  static constexpr uint32_t none = UINT32_MAX;
  uint32_t index = none;

  constexpr Id() = default;
  constexpr explicit Id(size_t index) : index(static_cast<uint32_t>(index)) {}
  constexpr explicit operator bool() const { return index != none; }
  constexpr Id next() const { return Id(index + 1); }
  friend constexpr bool operator==(Id a, Id b) { return a.index == b.index; }
  friend constexpr std::strong_ordering operator<=>(Id a, Id b) { return a.index <=> b.index; }
};

/// Consecutive ids.
template <class Key> struct IdRange {
  uint32_t first = 0;
  uint32_t last = 0;

  struct Iterator {
    uint32_t index;
    Key operator*() const { return Key(index); }
    void operator++() { ++index; }
    bool operator!=(Iterator other) const { return index != other.index; }
  };
  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  size_t size() const { return last - first; }
  bool empty() const { return first == last; }
  bool contains(Key id) const { return first <= id.index && id.index < last; }
  Key operator[](size_t position) const { return Key(first + position); }
  size_t position(Key id) const {
    assert(contains(id));
    return id.index - first;
  }
};

/// A vector that is indexed by one kind of id.
template <class Key, class Value> class Table {
public:
  Table() = default;
  explicit Table(size_t size, const Value &value = {}) : values_(size, value) {}

  Key add(Value value) {
    values_.push_back(std::move(value));
    return Key(values_.size() - 1);
  }
  decltype(auto) operator[](Key id) { return values_[id.index]; }
  decltype(auto) operator[](Key id) const { return values_[id.index]; }
  /// The id of an entry, given the entry itself and no copy.
  Key idOf(const Value &value) const {
    assert(ids().contains(Key(&value - values_.data())));
    return Key(&value - values_.data());
  }
  uint32_t size() const { return static_cast<uint32_t>(values_.size()); }
  IdRange<Key> ids() const { return {0, size()}; }
  /// The ids added since the table had `size` entries.
  IdRange<Key> since(uint32_t size) const { return {size, this->size()}; }
  std::span<const Value> slice(IdRange<Key> ids) const {
    return std::span(values_).subspan(ids.first, ids.size());
  }
  void reserve(size_t size) { values_.reserve(size); }
  void truncate(uint32_t size) { values_.resize(size); }
  /// Adds consecutive entries, to be filled later.
  IdRange<Key> extend(size_t count) {
    values_.resize(size() + count);
    return since(size() - count);
  }
  template <class Values> IdRange<Key> append(const Values &values) {
    const uint32_t first = size();
    values_.insert(values_.end(), values.begin(), values.end());
    return since(first);
  }
  /// Adds default entries, until it has at least so many.
  void growTo(size_t size) { values_.resize(std::max(values_.size(), size)); }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

private:
  std::vector<Value> values_;
};

/// Two ids as one key of a hash table.
template <class A, class B> uint64_t pairKey(A a, B b) {
  return uint64_t{a.index} << 32U | b.index;
}

} // namespace sintegrity
