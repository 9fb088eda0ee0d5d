#include "sintegrity/support/svg.h"

#include "sintegrity/support/unicode.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>

namespace sintegrity {
namespace {

constexpr int margin = 14;

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char byte : printable(text)) {
    switch (byte) {
    case '&': markup += "&amp;"; break;
    case '<': markup += "&lt;"; break;
    case '>': markup += "&gt;"; break;
    default: markup += byte;
    }
  }
  return markup;
}

} // namespace

int Svg::textWidth(std::string_view text) { return static_cast<int>(displayWidth(text) * 29 / 4); }

void Svg::reach(Point point) { size_ = {std::max(size_.x, point.x), std::max(size_.y, point.y)}; }

void Svg::text(Point at, std::string_view text, Anchor anchor, std::string_view colour) {
  constexpr std::array anchors = {"start", "middle", "end"};
  const int halvesToTheLeft = static_cast<int>(anchor);
  labels_ += fmt::format(R"(<text x="{}" y="{}" text-anchor="{}" fill="{}">{}</text>)"
                         "\n",
                         at.x, at.y, anchors[halvesToTheLeft], colour, escaped(text));
  reach({at.x + textWidth(text) * (2 - halvesToTheLeft) / 2, at.y});
}

void Svg::line(Point from, Point to, std::string_view colour, int width) {
  shapes_ += fmt::format(R"(<path d="M{} {}L{} {}" stroke="{}" stroke-width="{}"/>)"
                         "\n",
                         from.x, from.y, to.x, to.y, colour, width);
  reach(from);
  reach(to);
}

void Svg::arrow(Point from, Point to, std::string_view colour, bool dashed) {
  const double degrees = std::atan2(to.y - from.y, to.x - from.x) * 180 / M_PI;
  labels_ += fmt::format(R"svg(<path d="M{0} {1}L{2} {3}" stroke="{4}"{5}/>)svg"
                         R"svg(<path d="M-3 0l-8 -4v8z" fill="{4}" )svg"
                         R"svg(transform="translate({2} {3}) rotate({6:.0f})"/>)svg"
                         "\n",
                         from.x, from.y, to.x, to.y, colour,
                         dashed ? R"( stroke-dasharray="4 3")" : "", degrees);
  reach(from);
  reach(to);
}

void Svg::box(Point corner, Point size, std::string_view fill, std::string_view stroke) {
  shapes_ +=
      fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="4" fill="{}" stroke="{}"/>)"
                  "\n",
                  corner.x, corner.y, size.x, size.y, fill, stroke);
  reach({corner.x + size.x, corner.y + size.y});
}

void Svg::addHeading(int x, std::string text, std::string detail) {
  headings_.push_back({x + margin, std::move(text), std::move(detail)});
}

void Svg::setFocus(Point at) { focus_ = {at.x + margin, at.y + margin}; }

void Svg::place(const Svg &picture, Point corner) {
  shapes_ += fmt::format("<g transform=\"translate({} {})\">\n{}{}</g>\n", corner.x, corner.y,
                         picture.shapes_, picture.labels_);
  reach({corner.x + picture.size_.x, corner.y + picture.size_.y});
}

std::string Svg::document(std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="{2} {2} {0} {1}")"
      R"( font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12">)"
      "\n<title>{3}</title>\n"
      R"(<rect x="{2}" y="{2}" width="{0}" height="{1}" fill="white"/>)"
      "\n{4}{5}</svg>\n",
      size_.x + 2 * margin, size_.y + 2 * margin, -margin, escaped(title), shapes_, labels_);
}

} // namespace sintegrity
