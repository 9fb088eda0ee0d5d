#include "layout.h"

#include "sintegrity/support/unicode.h"

#include <utility>

namespace sintegrity {
namespace {

bool isMultiline(std::string_view text) {
  return text.find_first_of("\r\n") != std::string_view::npos;
}

/// The column after text that starts at `column`.
int advance(int column, std::string_view text) {
  const size_t lineStart = text.find_last_of("\r\n") + 1;
  return (lineStart > 0 ? 0 : column) + static_cast<int>(displayWidth(text.substr(lineStart)));
}

} // namespace

/// Whether the items up to the next break fit, with each group that opens among them on one line.
bool Layout::fits(size_t from, int room) const {
  int depth = 0;
  for (size_t i = from; i < items_.size() && room >= 0; ++i) {
    const Item &item = items_[i];
    if (item.kind == OpenBody && depth == 0 && i > from)
      return room > 0;
    if (item.kind == Open || item.kind == OpenBody)
      ++depth;
    else if (item.kind == Close)
      depth = std::max(depth - 1, 0);
    else if ((item.kind == Break || item.kind == Fill || item.kind == Newline) && depth == 0)
      return true;
    else if (item.kind == Newline || (item.kind == Text && isMultiline(item.text)))
      return depth == 0;
    else if (item.kind != Trailing && item.kind != IfBroken)
      room -= advance(0, item.text);
  }
  return room >= 0;
}

void Layout::flush(std::string &output, std::string_view newline, int width) {
  struct Group {
    int indent;
    bool broken;
  };
  std::vector<Group> groups{{0, true}};
  int column = 0;
  // Indentation is written with the text, so that a blank line has none.
  int owed = 0;
  for (size_t i = 0; i < items_.size(); ++i) {
    const auto [text, indent, kind] = items_[i];
    const Group group = groups.back();
    if (kind == Open || kind == OpenBody) {
      groups.push_back({group.indent + indent, group.broken && !fits(i, width - column)});
    } else if (kind == Close) {
      groups.pop_back();
    } else if (kind == Newline || (kind == Break && group.broken) ||
               (kind == Fill && group.broken && !fits(i + 1, width - advance(column, text)))) {
      output += newline;
      column = owed = group.indent + indent;
    } else if (kind != IfBroken || group.broken) {
      output.append(std::exchange(owed, 0), ' ').append(text);
      column = advance(column, text);
    }
  }
  items_.clear();
}

} // namespace sintegrity
