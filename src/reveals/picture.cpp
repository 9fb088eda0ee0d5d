#include "sintegrity/reveals/reveals.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {
namespace {

constexpr int lineHeight = 22;

/// Each cell also has its view's letter, so that the picture needs no colour.
std::string_view colourOf(size_t view) {
  constexpr std::array<std::string_view, 10> colours{"#cfe3f7", "#fbd9b5", "#cdebc5", "#f6c6c9",
                                                     "#ddd0f0", "#f5eeb0", "#bfe9e6", "#e6d3c3",
                                                     "#f8d3ec", "#dfe3e8"};
  return colours[view % colours.size()];
}

/// `A` to `Z`, then `AA`: no secret's value looks like one.
std::string letterOf(size_t view) {
  return (view < 26 ? "" : letterOf(view / 26 - 1)) + char('A' + view % 26);
}

void drawCell(Svg &svg, Point corner, int width, size_t view) {
  svg.box(corner, {width - 2, lineHeight - 2}, colourOf(view));
  svg.text({corner.x + width / 2 - 1, corner.y + 14}, letterOf(view), Svg::Anchor::Middle);
}

int widest(const std::vector<std::string> &words) {
  int width = 0;
  for (const std::string &word : words)
    width = std::max(width, Svg::textWidth(word));
  return width;
}

bool countsUp(const std::vector<std::string> &values) {
  const Sorts sorts;
  return std::ranges::adjacent_find(values, [&](const std::string &a, const std::string &b) {
           const auto first = parseData(sorts, Sorts::number, a);
           const auto second = parseData(sorts, Sorts::number, b);
           return !first || !second || uint64_t(second->front()) - uint64_t(first->front()) != 1;
         }) == values.end();
}

void drawGrid(Svg &svg, const Grid &grid, int top) {
  // One number wraps into rows, each named by its first value, if the values count up by one.
  const bool wraps = grid.values[1].empty();
  const size_t columns = wraps && countsUp(grid.values[0]) ? std::min<size_t>(grid.cells.size(), 16)
                                                           : grid.values[0].size();
  const bool hasRowNames = !wraps || columns < grid.cells.size();
  const int width = std::max(widest(grid.values[0]) + 8, 28);
  const int left =
      hasRowNames ? std::max(widest(grid.values[wraps ? 0 : 1]), Svg::textWidth(grid.names[1])) + 16
                  : 0;
  svg.text({left, top},
           grid.names[0] + (wraps && hasRowNames ? ": the row's value, plus the column's" : ""),
           Svg::Anchor::Start, Svg::faint);
  svg.text({0, top + lineHeight}, grid.names[1], Svg::Anchor::Start, Svg::faint);
  for (size_t cell = 0; cell < grid.cells.size(); ++cell) {
    const Point corner{left + int(cell % columns) * width,
                       top + 30 + int(cell / columns) * lineHeight};
    if (cell < columns)
      svg.text({corner.x + width / 2 - 1, top + lineHeight},
               wraps && hasRowNames ? fmt::format("+{}", cell) : grid.values[0][cell],
               Svg::Anchor::Middle);
    if (cell % columns == 0 && hasRowNames)
      svg.text({left - 8, corner.y + 14},
               wraps ? grid.values[0][cell] : grid.values[1][cell / columns], Svg::Anchor::End);
    drawCell(svg, corner, width, grid.cells[cell]);
  }
  constexpr size_t mostInLegend = 26;
  int y = svg.size().y + lineHeight;
  for (size_t view = 0; view < std::min(grid.views.size(), mostInLegend); ++view, y += lineHeight) {
    drawCell(svg, {0, y}, 28, view);
    svg.text({36, y + 14}, fmt::format("{}   ({})", grid.views[view].words,
                                       spellOdds(grid.views[view].likelihood)));
  }
  if (grid.views.size() > mostInLegend)
    svg.text({0, y + 14}, fmt::format("and {} more", grid.views.size() - mostInLegend),
             Svg::Anchor::Start, Svg::faint);
}

void drawBars(Svg &svg, const Figures &figures, int top) {
  constexpr int longest = 260;
  svg.text({0, top}, "Each bar is a view's likelihood.", Svg::Anchor::Start, Svg::faint);
  int left = 0;
  for (const SeenView &view : figures.likeliest)
    left = std::max(left, Svg::textWidth(view.words) + 12);
  int y = top + 12;
  for (const SeenView &view : figures.likeliest) {
    const int length =
        std::max(int(longest * view.likelihood / figures.likeliest[0].likelihood), 2);
    svg.text({0, y + 14}, view.words);
    svg.box({left, y + 2}, {length, lineHeight - 6}, colourOf(0), Svg::faint);
    svg.text({left + length + 8, y + 14}, spellOdds(view.likelihood));
    y += lineHeight;
  }
  if (figures.views > figures.likeliest.size())
    svg.text({0, y + 14},
             fmt::format("and {} more, none likelier", figures.views - figures.likeliest.size()),
             Svg::Anchor::Start, Svg::faint);
}

} // namespace

std::string drawRevelation(const Revelation &revelation) {
  const Figures &figures = revelation.figures.value();
  const std::string title = fmt::format(
      "What {} sees{}{}{}", revelation.observer, figures.grid ? ", for each secret" : "",
      figures.publicInput.empty() ? "" : ", given " + figures.publicInput,
      revelation.hasEndlessInput ? fmt::format(", at depth {}", revelation.depth) : "");
  Svg svg;
  svg.text({0, 12}, title);
  if (figures.grid)
    drawGrid(svg, *figures.grid, 42);
  else
    drawBars(svg, figures, 36);
  return svg.document(title);
}

} // namespace sintegrity
