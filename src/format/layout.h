#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace sintegrity {

/// Text with places where a line may break, in nested groups, after Wadler's "prettier printer".
class Layout {
public:
  enum Kind : uint8_t {
    Text,
    /// Text that counts for no width, and so moves nothing before it.
    Trailing,
    /// Text that shows only if its group is broken.
    IfBroken,
    /// Its text, or a line end if its group does not fit on one line.
    Break,
    /// Its text, or a line end if what comes up to the next break does not fit.
    Fill,
    /// A line end, which breaks every group around it.
    Newline,
    Open,
    /// Opens a group that breaks sooner than what comes before it does.
    OpenBody,
    Close,
  };

  /// The text must outlive the layout. `indent` adds to the group's, for Open and for a line end.
  void add(Kind kind, std::string_view text = "", int indent = 0) {
    items_.push_back({text, indent, kind});
  }
  /// Appends the lines, at most `width` columns long where they can be, and starts afresh.
  void flush(std::string &output, std::string_view newline, int width);

private:
  struct Item {
    std::string_view text;
    int indent;
    Kind kind;
  };
  bool fits(size_t from, int room) const;

  std::vector<Item> items_;
};

} // namespace sintegrity
