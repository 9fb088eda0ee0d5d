#pragma once

#include "sintegrity/core/policy.h"

#include <algorithm>
#include <map>
#include <set>

namespace sintegrity {

using SortId = Id<struct Sort>;
using DataTypeId = Id<struct DataType>;

struct Field {
  std::string name;
  SortId sort;
  /// Its first among the leaves of the record.
  uint32_t leaf = 0;
};

/// All that the checker knows of data: it is a number, a bool, an array of one sort, or a record.
///
/// A sort with records in it falls apart into *leaves*, which have none: `[{a: int, b: bool}; 3]`
/// is `[int; 3]` and `[bool; 3]`. A variable has a register, and so a level, for each leaf. A
/// message is *packed*: it has one leaf after another.
struct Sort {
  /// None unless it is an array.
  SortId element;
  uint32_t length = 0;
  /// The numbers or bools in it, which take a 64-bit word each.
  uint32_t words = 1;
  bool holdsBools = false;
  /// Of a record: by name, and the positions among those in the order in which they are shown.
  std::vector<Field> fields{};
  std::vector<uint32_t> order{};
  /// Empty unless it has records.
  std::vector<SortId> leaves{};
  uint32_t nesting = 0;

  bool hasRecords() const { return !leaves.empty(); }
  /// Null if it has none of that name.
  const Field *field(std::string_view name) const;
};

/// Gives each sort one id.
class Sorts {
public:
  static constexpr SortId number{0};
  static constexpr SortId boolean{1};
  /// The id of a name. Only an input that a policy reads has this sort.
  static constexpr SortId tag{2};

  const Sort &operator[](SortId id) const { return sorts_[id.index]; }

  /// Throws `PastLimit` for an array that is too large.
  SortId arrayOf(SortId element, uint64_t length);

  /// The names must differ. Data is shown with its fields in the order of the first type that
  /// declares them. Throws `PastLimit`.
  SortId recordOf(const std::vector<Field> &fields, bool isDeclared = false);
  /// The sort itself, if it has no records.
  std::vector<SortId> leavesOf(SortId id) const {
    return (*this)[id].hasRecords() ? (*this)[id].leaves : std::vector{id};
  }
  /// Where a leaf starts in a packed message.
  uint32_t offsetOf(SortId id, size_t leaf) const;

private:
  std::vector<Sort> sorts_{{}, {.holdsBools = true}, {}};
  std::map<std::pair<SortId, uint64_t>, SortId> arrays_;
  std::map<std::vector<std::pair<std::string, SortId>>, SortId> records_;
  std::set<SortId> declared_;
};

/// A sort, and the range of each number in it.
struct DataType : Word {
  SortId sort;
  int64_t low = 0;
  int64_t high = 1;
  /// The first data type with the same members.
  DataTypeId canonical;
  /// If the sort has records, these have the ranges.
  std::vector<DataType> leaves{};
  /// Of a leaf: where it ends in a packed message.
  uint32_t end = 0;

  /// The type whose range holds for a word of a packed message.
  const DataType &at(size_t word) const {
    return leaves.empty() ? *this : *std::ranges::upper_bound(leaves, word, {}, &DataType::end);
  }
  bool containsAll(std::span<const int64_t> words) const;
  bool contains(int64_t word) const { return low <= word && word <= high; }
  /// How many numbers the range has beyond its first.
  uint64_t width() const { return uint64_t(high) - uint64_t(low); }
  int64_t wrap(int64_t word) const;
};

} // namespace sintegrity
