#pragma once

#include "sintegrity/core/policy.h"

#include <map>
#include <optional>

namespace sintegrity {

using SortId = Id<struct Sort>;
using DataTypeId = Id<struct DataType>;

/// All that the checker knows of data: it is a number, a bool, or an array of one sort.
struct Sort {
  /// None unless it is an array.
  SortId element;
  uint32_t length = 0;
  /// The numbers or bools in it, which take a 64-bit word each.
  uint32_t words = 1;
  bool holdsBools = false;
};

/// Gives each sort one id.
class Sorts {
public:
  static constexpr SortId number{0};
  static constexpr SortId boolean{1};

  const Sort &operator[](SortId id) const { return sorts_[id.index]; }

  /// Throws `PastLimit` for an array that is too large.
  SortId arrayOf(SortId element, uint64_t length);

  /// `a number`, `an array of 4 bools`
  std::string describe(SortId id) const;

  /// `int`, `[bool; 4]`
  std::string spell(SortId id) const;

  /// `-3`, `true`, `[1,2,3]`
  std::string spell(SortId id, std::span<const int64_t> words) const;

  /// The inverse, with spaces allowed. None unless the text is of that sort.
  std::optional<std::vector<int64_t>> parse(SortId id, std::string_view text) const;

private:
  std::vector<Sort> sorts_{{}, {.holdsBools = true}};
  std::map<std::pair<SortId, uint64_t>, SortId> arrays_;
};

/// A sort, and the range of each number in it.
struct DataType : Word {
  SortId sort;
  int64_t low = 0;
  int64_t high = 1;
  /// The first data type with the same members.
  DataTypeId canonical;

  bool contains(int64_t word) const { return low <= word && word <= high; }
  /// How many numbers the range has beyond its first.
  uint64_t width() const { return uint64_t(high) - uint64_t(low); }
  int64_t wrap(int64_t word) const;
};

} // namespace sintegrity
