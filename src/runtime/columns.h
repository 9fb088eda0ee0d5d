#pragma once

#include <algorithm>
#include <map>

namespace sintegrity {

/// Where the lanes of a diagram stand. A first drawing notes what each needs, and a second then has
/// them as close together as their text allows.
class Columns {
public:
  int x(int column) const { return tight_ ? xs_.at(column) : column * draftWidth; }

  void centre(int x, int width) { grow(halves_, x / draftWidth, width / 2 + 4); }
  void beside(int x, bool right, int width) {
    grow(gaps_, x / draftWidth - (right ? 0 : 1), width);
  }

  void tighten(int count) {
    for (int column = 0, x = 0; column < count; ++column)
      xs_[column] = x += std::max(
          {column == 0 ? 0 : leastGap, gaps_[column - 1], halves_[column - 1] + halves_[column]});
    tight_ = true;
  }

private:
  static constexpr int draftWidth = 1'000;
  static constexpr int leastGap = 56;

  static void grow(std::map<int, int> &sizes, int column, int size) {
    sizes[column] = std::max(sizes[column], size);
  }

  std::map<int, int> halves_;
  /// To the next column.
  std::map<int, int> gaps_;
  std::map<int, int> xs_;
  bool tight_ = false;
};

} // namespace sintegrity
