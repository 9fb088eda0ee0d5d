#include "sintegrity/reveals/reveals.h"

#include "allowance.h"
#include "sintegrity/support/text.h"
#include "view_table.h"

#include <cmath>

namespace sintegrity {
namespace reveals {
namespace {

LevelId bottomOf(const Executable &code) {
  if (const std::vector<LevelId> minimal = code.lattice.minimalLevels(); minimal.size() == 1)
    return minimal[0];
  throw BadQuestion("the lattice has no lowest level, so name the observer, with --observer");
}

std::vector<std::string> othersReleasedTo(const Executable &code, LevelId observer) {
  std::set<LevelId> levels;
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (port.releases && viewOf(code.lattice, port.label, observer) == View::Hidden)
      levels.insert(port.label.integrity);
  std::vector<std::string> names;
  names.reserve(levels.size());
  for (const LevelId level : levels)
    names.push_back(code.program.spell(code.program.levels[level]));
  return names;
}

/// Flags under which the inputs would be few enough.
std::string whatWouldFit(const Executable &code, Question question, const InputSpace &space,
                         size_t depth) {
  const auto fits = [&](size_t at) {
    return InputSpace(code, question, space.observer, at).count() <= double(question.maxRuns);
  };
  for (size_t lower = depth - 1; lower > 0; lower = std::min<size_t>(lower - 1, 8))
    if (fits(lower))
      return fmt::format("--depth {} would fit", lower);
  for (uint64_t size = uint64_t{1} << 24U; size > 1; size /= 2) {
    std::string flags = depth > 1 ? " --depth 1" : "";
    for (const InputChannel &channel : space.channels)
      // A coin with fewer sides would no longer hide what it does.
      if (const DataType *type = channel.firstData();
          type && type->width() >= size && channel.role != InputChannel::Noise) {
        const int64_t low = std::clamp<int64_t>(0, type->low, type->high - int64_t(size - 1));
        question.ranges[channel.name] = {low, low + int64_t(size - 1)};
        flags += fmt::format(" --range {}={}..{}", channel.name, low, low + int64_t(size - 1));
      }
    try {
      if (!flags.empty() && fits(1))
        return flags.substr(1) + " would fit";
    } catch (const BadQuestion &) {
      break;
    }
  }
  return "fix some with --input, or narrow them with --range";
}

void count(const InputSpace &space, const Question &question, Revelation &revelation) {
  if (const double runs = space.count(); runs > double(question.maxRuns))
    throw Incomplete{fmt::format(
        "there are {} inputs{}, and the most is {} runs; {}",
        runs < 1e15        ? fmt::format("{:.0f}", runs)
        : std::isinf(runs) ? "over 1e+308"
                           : fmt::format("about {:.1e}", runs),
        revelation.hasEndlessInput ? fmt::format(" at depth {}", revelation.depth) : "",
        question.maxRuns, whatWouldFit(*space.code, question, space, revelation.depth))};
  // A wrong expression is refused before the long count.
  std::optional<Allowance> allowance;
  if (!question.allow.empty())
    allowance.emplace(space, question.allow, revelation.depth).valueOn(space.draw(0));
  const ViewTable table(space, question);
  revelation.runs = table.views.size();
  if (allowance)
    checkAllowance(table, *allowance, question, revelation);
  revelation.figures = measure(table, question);
}

} // namespace
} // namespace reveals

Revelation reveal(const Executable &code, const Question &question) {
  using namespace reveals;
  if (question.maxRuns > limits::countedRuns || question.depth > limits::nesting)
    throw BadQuestion(fmt::format("the limits are {} runs, and a depth of {}", limits::countedRuns,
                                  limits::nesting));
  const LevelId observer = question.observer ? question.observer : bottomOf(code);
  Revelation revelation{code.program.spell(code.program.levels[observer]),
                        std::max<size_t>(question.depth, 1)};
  revelation.hasNoise = !question.noise.empty();
  revelation.allow = question.allow;
  for (const auto &[name, range] : question.ranges)
    revelation.narrowed.push_back(fmt::format("{} in {}..{}", name, range.first, range.second));
  for (const auto &[name, words] : question.fixed)
    revelation.narrowed.push_back(name + " = " + joined(words, ","));
  if (!question.observer)
    revelation.notLookedAt = othersReleasedTo(code, observer);
  std::optional<InputSpace> space;
  try {
    constexpr size_t deepest = 8;
    space.emplace(code, question, observer, revelation.depth);
    revelation.hasEndlessInput = std::ranges::any_of(space->channels, &InputChannel::isEndless);
    while (revelation.hasEndlessInput && question.depth == 0 && revelation.depth < deepest) {
      InputSpace deeper(code, question, observer, revelation.depth + 1);
      // Where no depth fits, a sample may as well go deep.
      if (deeper.count() > double(question.maxRuns) && space->count() <= double(question.maxRuns))
        break;
      space = std::move(deeper);
      ++revelation.depth;
    }
    count(*space, question, revelation);
  } catch (const Incomplete &incomplete) {
    revelation.whyIncomplete = incomplete.why;
  }
  try {
    if (space && !revelation.figures && !revelation.witness && !question.allow.empty())
      sampleForWitness(*space, question, revelation);
  } catch (const Incomplete &) {
    // The result is incomplete already, and says why.
  }
  return revelation;
}

} // namespace sintegrity
