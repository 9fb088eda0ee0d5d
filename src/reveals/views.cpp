#include "runner.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"
#include "view_table.h"

namespace sintegrity::reveals {
namespace {

class Describer {
public:
  Describer(const ViewTable &table, uint64_t first)
      : table_(table), space_(table.space), first_(first), runner_(space_) {
    std::vector<uint32_t> places(table.viewCount, UINT32_MAX);
    for (uint64_t run = first; run < first + table.block; ++run) {
      uint32_t &place = places[table.views[run]];
      if (place == UINT32_MAX) {
        place = views_.size();
        views_.push_back({0, uint32_t(run)});
      }
      views_[place].likelihood += table.odds(run);
    }
  }

  /// A rarer view leaves fewer secrets possible.
  std::vector<SeenView> ranked(size_t count, bool rarestFirst) {
    std::vector<Tally> chosen(std::min(count, views_.size()));
    std::ranges::partial_sort_copy(views_, chosen, [&](const Tally &a, const Tally &b) {
      return a.likelihood != b.likelihood ? (a.likelihood < b.likelihood) == rarestFirst
                                          : a.run < b.run;
    });
    std::vector<SeenView> described;
    for (const Tally &view : chosen) {
      described.push_back({wordsOf(view.run), view.likelihood});
      if (rarestFirst)
        addWhatItShows(described.back(), table_.views[view.run]);
    }
    return described;
  }

  std::optional<Grid> grid() {
    constexpr uint64_t mostCells = 1024;
    constexpr size_t longestSide = 40;
    if (table_.noises > 1 || table_.secrets > mostCells || !table_.likelihoods.empty())
      return std::nullopt;
    Grid grid;
    std::vector<std::string> names;
    for (uint64_t run = first_; run < first_ + table_.block; ++run) {
      const std::vector<std::string> numbers = secretNumbers(run, names);
      if (numbers.empty() || numbers.size() > 2)
        return std::nullopt;
      for (size_t axis = 0; axis < numbers.size(); ++axis)
        if (const std::string &value = numbers[numbers.size() - 1 - axis];
            std::ranges::count(grid.values[axis], value) == 0)
          grid.values[axis].push_back(value);
      grid.cells.push_back(
          std::ranges::find(views_, table_.views[run],
                            [&](const Tally &each) { return table_.views[each.run]; }) -
          views_.begin());
    }
    if (names.size() == 2 && std::max(grid.values[0].size(), grid.values[1].size()) > longestSide)
      return std::nullopt;
    std::ranges::reverse_copy(names, grid.names.begin());
    for (const Tally &view : views_)
      grid.views.push_back({wordsOf(view.run), view.likelihood});
    return grid;
  }

private:
  struct Tally {
    double likelihood;
    /// The first that gives it.
    uint32_t run;
  };

  std::vector<std::string> secretNumbers(uint64_t run, std::vector<std::string> &names) const {
    const Draw draw = space_.draw(run);
    std::vector<std::string> numbers;
    names.clear();
    for (size_t i = 0; i < draw.size(); ++i) {
      if (space_.channels[i].role != InputChannel::Secret || space_.channels[i].count() == 1)
        continue;
      const size_t before = numbers.size();
      for (const std::string &word : draw[i].spell(*space_.code, false))
        for (size_t at = 0; (at = word.find_first_not_of("[]{}, ", at)) != std::string::npos;
             at += numbers.back().size())
          numbers.push_back(word.substr(at, word.find_first_of("]},[{", at) - at));
      for (size_t k = 0; before + k < numbers.size(); ++k)
        names.push_back(space_.channels[i].name +
                        (numbers.size() - before > 1 ? fmt::format(", number {}", k + 1) : ""));
    }
    return numbers;
  }

  std::string wordsOf(uint64_t run) {
    const Run replayed = runner_.replay(space_.draw(run));
    const std::string words = joined(
        viewsSideBySide(std::span(&replayed, 1), space_.observer), "; ", [](const auto &each) {
          return each.first + ": " + clip(joined(each.second[0], ", "), 60);
        });
    return words.empty() ? "nothing" : clip(words, 120);
  }

  std::string spell(const InputChannel &channel, uint64_t index) const {
    Sequence sequence;
    channel.fill(sequence, index);
    const std::vector<std::string> words = sequence.spell(*space_.code, false);
    return clip(words.size() == 1 ? words[0] : "(" + joined(words, ", ") + ")", 60);
  }

  /// Whether these values are numbers, each one more than the last. Tags may have any order.
  bool areConsecutive(const InputChannel &channel, uint64_t first, uint64_t count) const {
    const auto numberAt = [&](uint64_t index) {
      return parseData(Sorts(), Sorts::number, spell(channel, index));
    };
    const auto low = numberAt(first);
    for (uint64_t i = channel.firstData() && channel.isUniform() ? count - 1 : 1; low && i < count;
         ++i)
      if (const auto next =
              double(first + i) < channel.count() ? numberAt(first + i) : std::nullopt;
          !next || uint64_t(next->front()) - uint64_t(low->front()) != i)
        return false;
    return low.has_value();
  }

  std::string knowledgeOf(const InputChannel &channel, const std::vector<bool> &possible) const {
    const auto count = size_t(std::ranges::count(possible, true));
    const size_t low = std::ranges::find(possible, true) - possible.begin();
    if (count == 1)
      return fmt::format("{} = {}", channel.name, spell(channel, low));
    if (count == possible.size())
      return channel.name + " may be anything";
    const std::string first = spell(channel, low);
    if (count > 2 && areConsecutive(channel, low, count) &&
        std::all_of(possible.begin() + ptrdiff_t(low),
                    possible.begin() + ptrdiff_t(std::min(low + count, possible.size())),
                    std::identity()))
      return fmt::format("{} is in {}..{}", channel.name, first, spell(channel, low + count - 1));
    if (count > 4)
      return fmt::format("{} has one of {} of its {} values", channel.name, count, possible.size());
    std::vector<std::string> values;
    for (size_t i = low; values.size() < count; ++i)
      if (possible[i])
        values.push_back(spell(channel, i));
    return fmt::format("{} is {}", channel.name, prose(values, "or"));
  }

  void addWhatItShows(SeenView &view, uint32_t id) const {
    const auto runs = std::span(table_.views).subspan(first_, table_.block);
    const uint64_t first = std::ranges::find(runs, id) - runs.begin();
    const uint64_t last = runs.rend() - std::find(runs.rbegin(), runs.rend(), id) - 1;
    view.givesAllAway = table_.secrets > 1 && first / table_.noises == last / table_.noises;
    uint64_t stride = table_.block;
    for (const InputChannel &channel : space_.channels) {
      if (channel.role != InputChannel::Secret || channel.count() == 1)
        continue;
      std::vector<bool> possible(uint64_t(channel.count()));
      stride /= possible.size();
      for (uint64_t run = first; run <= last; ++run)
        if (runs[run] == id)
          possible[run / stride % possible.size()] = true;
      view.shows.push_back(knowledgeOf(channel, possible));
    }
  }

  const ViewTable &table_;
  const InputSpace &space_;
  uint64_t first_;
  Runner runner_;
  std::vector<Tally> views_;
};

} // namespace

void describeViews(const ViewTable &table, uint64_t first, Figures &figures) {
  Describer describer(table, first);
  figures.mostTelling = describer.ranked(5, true);
  figures.likeliest = describer.ranked(20, false);
  figures.grid = describer.grid();
  const Draw draw = table.space.draw(first);
  for (size_t i = 0; i < draw.size(); ++i)
    if (const InputChannel &channel = table.space.channels[i];
        channel.role == InputChannel::Public && channel.count() > 1)
      figures.publicInput +=
          fmt::format("{}{}={}", figures.publicInput.empty() ? "" : " ", channel.name,
                      clip(joined(draw[i].spell(*table.space.code, false), ","), 80));
}

} // namespace sintegrity::reveals
