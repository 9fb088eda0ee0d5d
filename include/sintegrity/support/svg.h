#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sintegrity {

struct Point {
  int x = 0;
  int y = 0;
};

/// A picture on a white ground, which grows to hold what is drawn. Text stays text.
class Svg {
public:
  enum class Anchor { Start, Middle, End };
  static constexpr std::string_view ink = "#1f2430";
  static constexpr std::string_view faint = "#667085";

  static int textWidth(std::string_view text);

  void text(Point at, std::string_view text, Anchor anchor = Anchor::Start,
            std::string_view colour = ink);
  void line(Point from, Point to, std::string_view colour, int width = 1);
  void arrow(Point from, Point to, std::string_view colour, bool dashed = false);
  void box(Point corner, Point size, std::string_view fill, std::string_view stroke = "none");
  void place(const Svg &picture, Point corner);

  /// The name of a column, for a page to keep in view while the picture scrolls.
  struct Heading {
    int x;
    std::string text;
    /// A second line, or nothing.
    std::string detail;
  };
  void addHeading(int x, std::string text, std::string detail = "");
  const std::vector<Heading> &headings() const { return headings_; }
  /// The point that a frame too small for the whole picture should keep in view.
  void setFocus(Point at);
  const std::optional<Point> &focus() const { return focus_; }

  Point size() const { return size_; }
  std::string document(std::string_view title) const;

private:
  void reach(Point point);

  std::string shapes_;
  std::string labels_;
  std::vector<Heading> headings_;
  std::optional<Point> focus_;
  Point size_;
};

} // namespace sintegrity
