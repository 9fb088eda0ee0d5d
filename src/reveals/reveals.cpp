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

std::vector<std::string> othersReleasedTo(const Executable &code, const Observer &observer) {
  std::set<LevelId> levels;
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (port.releases && observer.viewOf(code.lattice, port.label) == View::Hidden)
      levels.insert(port.label.integrity);
  std::vector<std::string> names;
  names.reserve(levels.size());
  for (const LevelId level : levels)
    names.push_back(code.program.spell(code.program.levels[level]));
  return names;
}

/// A question under which the inputs would be few enough.
std::optional<Advice> whatWouldFit(const Executable &code, Question question,
                                   const InputSpace &space, size_t depth) {
  const auto fits = [&](size_t at) {
    return InputSpace(code, question, space.observer, at).count() <= double(question.maxRuns);
  };
  for (size_t lower = depth - 1; lower > 0; lower = std::min<size_t>(lower - 1, 8))
    if (fits(lower))
      return Advice{lower};
  for (uint64_t size = uint64_t{1} << 24U; size > 1; size /= 2) {
    Advice advice{depth > 1 ? 1U : 0U};
    for (const InputChannel &channel : space.channels)
      // A coin with fewer sides would no longer hide what it does.
      if (const DataType *type = channel.firstData(); type && channel.role != InputChannel::Noise)
        for (const DataType &leaf : type->leaves.empty() ? std::span(type, 1) : type->leaves)
          if (leaf.width() >= size) {
            const int64_t low = std::clamp<int64_t>(0, leaf.low, leaf.high - int64_t(size - 1));
            question.ranges[channel.name] =
                advice.ranges[channel.name] = {low, low + int64_t(size - 1)};
          }
    try {
      if (!advice.ranges.empty() && fits(1))
        return advice;
    } catch (const BadQuestion &) {
      break;
    }
  }
  return std::nullopt;
}

std::string wordsFor(const std::optional<Advice> &advice) {
  if (!advice)
    return "fix some with --input, or narrow them with --range";
  std::string flags = advice->depth > 0 ? fmt::format("--depth {} ", advice->depth) : "";
  for (const auto &[name, range] : advice->ranges)
    flags += fmt::format("--range {}={}..{} ", name, range.first, range.second);
  return flags + "would fit";
}

/// Where the runs cannot be counted, the solver may yet answer.
void askTheSolver(const Executable &code, const Question &question, const Observer &observer,
                  const InputSpace *space, Revelation &revelation) {
  Claim claim{.source = Claim::Expressions,
              .allow = question.allow,
              .noise = question.noise,
              .observer = observer,
              .scope = {revelation.depth, true, question.fixed, question.ranges},
              .progress = [&](uint64_t) { return !question.progress || question.progress(0, 0); }};
  if (!question.allow.empty()) {
    // A wrong expression is refused in the same words as before a count.
    if (Draw draw(space ? space->channels.size() : 0); space) {
      Random random;
      for (size_t i = 0; i < draw.size(); ++i)
        space->channels[i].fillAtRandom(draw[i], random, {});
      Allowance(*space, question.allow, revelation.depth).valueOn(draw);
    }
    const Verification found = verifyPolicy(code, claim);
    revelation.hasEndlessInput |= !found.endless.empty();
    revelation.solved = found.observers.front();
    revelation.witness = revelation.solved->refutation;
  }
  if (question.wantsFigures && question.noise.empty() && space &&
      space->count() > double(question.maxRuns) &&
      std::ranges::all_of(space->channels, [](const InputChannel &each) {
        return each.role == InputChannel::Public ? each.count() == 1 : each.isUniform();
      })) {
    // Counting asks many easy questions, whose conflicts cost less than the meter takes them to.
    claim.maxWork *= 4;
    revelation.count = countViews(code, claim);
  }
}

void count(const InputSpace &space, const Question &question, Revelation &revelation) {
  if (const double runs = space.count(); runs > double(question.maxRuns)) {
    revelation.advice = whatWouldFit(*space.code, question, space, revelation.depth);
    throw Incomplete{
        fmt::format("there are {} inputs{}, and the most is {} runs; {}",
                    runs < 1e15        ? fmt::format("{:.0f}", runs)
                    : std::isinf(runs) ? "over 1e+308"
                                       : fmt::format("about {:.1e}", runs),
                    revelation.hasEndlessInput ? fmt::format(" at depth {}", revelation.depth) : "",
                    question.maxRuns, wordsFor(revelation.advice))};
  }
  // A wrong expression is refused before the long count.
  std::optional<Allowance> allowance;
  if (!question.allow.empty())
    allowance.emplace(space, question.allow, revelation.depth).valueOn(space.draw(0));
  const ViewTable table(space, question);
  revelation.runs = table.views.size();
  if (allowance)
    checkAllowance(table, *allowance, question, revelation);
  revelation.figures = measure(table, question);
  revelation.missed = revelation.figures->missed;
}

} // namespace
} // namespace reveals

Revelation reveal(const Executable &code, const Question &question) {
  using namespace reveals;
  if (question.maxRuns > limits::countedRuns || question.depth > limits::nesting)
    throw BadQuestion(fmt::format("the limits are {} runs, and a depth of {}", limits::countedRuns,
                                  limits::nesting));
  const Observer observer =
      question.observer.members.empty() ? Observer{{bottomOf(code)}} : question.observer;
  Revelation revelation{observer.spell(code.program), std::max<size_t>(question.depth, 1)};
  revelation.hasNoise = !question.noise.empty();
  revelation.allow = question.allow;
  for (const auto &[name, range] : question.ranges)
    revelation.narrowed.push_back(fmt::format("{} in {}..{}", name, range.first, range.second));
  for (const auto &[name, words] : question.fixed)
    revelation.narrowed.push_back(name + " = " + joined(words, ","));
  if (question.observer.members.empty())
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
  if (!revelation.figures)
    askTheSolver(code, question, observer, space ? &*space : nullptr, revelation);
  try {
    if (space && revelation.solved && revelation.solved->result == Result::Undecided)
      sampleForWitness(*space, question, revelation);
  } catch (const Incomplete &) {
    // The result is incomplete already, and says why.
  }
  return revelation;
}

} // namespace sintegrity
