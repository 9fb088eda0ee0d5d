#include "sintegrity/analysis/hasse.h"

#include "sintegrity/support/svg.h"

#include <algorithm>
#include <fmt/format.h>

namespace sintegrity {

// A level's name has no quote or backslash, so it needs no escape.
std::string hasseAsGraphviz(const Program &program, const Lattice &lattice) {
  std::string text = "digraph lattice {\n  rankdir=BT;\n  node [shape=box, style=rounded];\n"
                     "  edge [arrowhead=none];\n";
  for (const LevelId level : lattice.levels()) {
    const std::string &name = program.spell(program.levels[level]);
    text += fmt::format("  \"{}\";\n", name);
    for (const LevelId cover : lattice.covers(level))
      text += fmt::format("  \"{}\" -> \"{}\";\n", name, program.spell(program.levels[cover]));
  }
  return text + "}\n";
}

std::string hasseAsSvg(const Program &program, const Lattice &lattice) {
  constexpr int boxHeight = 26;
  constexpr int rowHeight = 70;
  Table<LevelId, Point> cell(program.levels.size());
  std::vector<int> rowSizes;
  int boxWidth = 0;
  for (const LevelId level : lattice.levels()) {
    for (const LevelId cover : lattice.covers(level))
      cell[level].y = std::max(cell[level].y, cell[cover].y + 1);
    rowSizes.resize(std::max<size_t>(rowSizes.size(), cell[level].y + 1));
    cell[level].x = rowSizes[cell[level].y]++;
    boxWidth = std::max(boxWidth, Svg::textWidth(program.spell(program.levels[level])) + 20);
  }
  const int widest = rowSizes.empty() ? 0 : *std::max_element(rowSizes.begin(), rowSizes.end());
  const auto topCentre = [&](LevelId level) -> Point {
    const auto [column, row] = cell[level];
    return {(2 * column + widest - rowSizes[row]) * (boxWidth + 24) / 2 + boxWidth / 2,
            row * rowHeight};
  };
  Svg svg;
  for (const LevelId level : lattice.levels())
    for (const LevelId cover : lattice.covers(level))
      svg.line(topCentre(level), {topCentre(cover).x, topCentre(cover).y + boxHeight}, Svg::faint);
  for (const LevelId level : lattice.levels()) {
    const auto [x, y] = topCentre(level);
    svg.box({x - boxWidth / 2, y}, {boxWidth, boxHeight}, "#eef2ff", Svg::faint);
    svg.text({x, y + 17}, program.spell(program.levels[level]), Svg::Anchor::Middle);
  }
  return svg.document("The lattice of levels");
}

} // namespace sintegrity
