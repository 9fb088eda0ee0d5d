#include "data_pool.h"

#include "sintegrity/core/arithmetic.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {

namespace {

void wrapAll(const DataType &type, std::vector<int64_t> &words) {
  for (size_t i = 0; i < words.size(); ++i)
    words[i] = type.at(i).wrap(words[i]);
}

} // namespace

DataPool::DataPool(const Executable &code) : code_(code) {
  constexpr size_t mostConstants = 256;
  for (const std::vector<Instruction> &instructions : code.program.data.code)
    for (const Instruction &each : instructions)
      if (each.op == Instruction::Constant)
        constantsInOrder_.push_back(each.constant);
  constexpr size_t mostLiterals = 4'096;
  const std::vector<int64_t> &literals = code.program.data.literals;
  std::copy_n(literals.begin(), std::min(literals.size(), mostLiterals),
              std::back_inserter(constantsInOrder_));
  std::set<int64_t> seen;
  for (const int64_t constant : constantsInOrder_)
    if (seen.size() < mostConstants && seen.insert(constant).second)
      constants_.push_back(constant);
}

/// The likeliest first.
std::vector<int64_t> DataPool::numbersFor(const DataType &type) const {
  std::vector<int64_t> all{0, 1};
  all.insert(all.end(), constants_.begin(), constants_.end());
  all.insert(all.end(), {type.low, type.high, 2, -1});
  for (const int64_t constant : constants_)
    all.insert(all.end(),
               {arithmetic::add(constant, 1).value, arithmetic::subtract(constant, 1).value});
  std::set<int64_t> seen;
  std::vector<int64_t> numbers;
  std::ranges::copy_if(all, std::back_inserter(numbers), [&](int64_t each) {
    return (!type.leaves.empty() || type.contains(each)) && seen.insert(each).second;
  });
  return numbers;
}

std::vector<std::vector<int64_t>> DataPool::earlier(const Run &run, SortId sort) const {
  constexpr size_t lastOnEach = 4;
  std::vector<std::vector<int64_t>> found;
  for (const auto &[channel, words] : run.script.inputs)
    for (const std::string &word : std::span(words).last(std::min(words.size(), lastOnEach)))
      if (std::optional<std::vector<int64_t>> data =
              parseData(code_.program.data.sorts, sort, word))
        found.push_back(std::move(*data));
  return found;
}

std::vector<Message> DataPool::likely(const Run &run, const Port &port) const {
  constexpr size_t mostNumbers = 10;
  constexpr size_t mostWords = 14;
  const DataType type = *Alphabet(code_, port.type).data();
  std::vector<int64_t> numbers = numbersFor(type);
  numbers.resize(std::min(numbers.size(), mostNumbers));
  std::vector<std::vector<int64_t>> all;
  all.reserve(mostWords);
  for (const int64_t number : numbers)
    wrapAll(type, all.emplace_back(code_.program.data.sorts[type.sort].words, number));
  for (std::vector<int64_t> &data : earlier(run, type.sort))
    if (all.size() < mostWords && std::ranges::count(all, data) == 0 && type.containsAll(data))
      all.push_back(std::move(data));
  std::vector<Message> messages;
  messages.reserve(all.size());
  for (std::vector<int64_t> &data : all)
    messages.push_back(messageOf(type.sort, std::move(data)));
  return messages;
}

/// Two constants under one operator, which solves a test like `a + 5000 == 123456`.
int64_t DataPool::combination(Random &random) const {
  using namespace arithmetic;
  const int64_t left = constants_[random.below(constants_.size())];
  const int64_t right = constants_[random.below(constants_.size())];
  return std::array{add, subtract, multiply, divide}[random.below(4)](left, right).value;
}

/// Constants that follow one another in the code, as those of `key == [4, 7, 1, 1]` do.
std::vector<int64_t> DataPool::consecutive(size_t count, Random &random) const {
  const size_t first = random.below(constantsInOrder_.size());
  std::vector<int64_t> words(count);
  for (size_t i = 0; i < count; ++i)
    words[i] = constantsInOrder_[(first + i) % constantsInOrder_.size()];
  return words;
}

std::string DataPool::draw(const Run &run, const Port &port, const std::string *model,
                           std::span<const size_t> palette, Random &random) const {
  const Alphabet alphabet(code_, port.type);
  const DataType &type = *alphabet.data();
  const Sorts &sorts = code_.program.data.sorts;
  const std::vector<int64_t> pool = numbersFor(type);
  const auto pick = [&](const auto &items) { return items[random.below(items.size())]; };
  const std::vector<std::vector<int64_t>> numbers = earlier(run, Sorts::number);
  const auto number = [&](const DataType &range) -> int64_t {
    if (!palette.empty() && random.below(16) > 0)
      return pool[pick(palette) % pool.size()];
    switch (random.below(numbers.empty() ? 4 : 6)) {
    case 0: return random.between(range.low, range.high);
    case 1: return range.wrap(random.between(0, 20));
    case 2: return constants_.size() > 1 && random.below(2) == 0 ? combination(random) : pick(pool);
    case 4: return range.wrap(pick(numbers)[0]);
    case 5: {
      // Compilers differ in the order of a call's arguments.
      const int64_t base = pick(numbers)[0];
      return range.wrap(arithmetic::add(base, pick(pool)).value);
    }
    default: return pick(pool);
    }
  };
  std::vector<std::vector<int64_t>> models = earlier(run, type.sort);
  std::optional<std::vector<int64_t>> words =
      model && random.below(2) == 0 ? parseData(sorts, type.sort, *model) : std::nullopt;
  const bool isChange = words.has_value();
  if (!words && !models.empty() && random.below(4) == 0)
    words = pick(models);
  if (const size_t size = sorts[type.sort].words;
      !words && size > 1 && !constants_.empty() && random.below(4) == 0)
    words = consecutive(size, random);
  if (!words)
    return code_.spell(alphabet.draw(random, number));
  for (size_t changes = (isChange ? 1 : 0) + random.below(2); changes > 0; --changes) {
    const size_t place = random.below(words->size());
    (*words)[place] = number(type.at(place));
  }
  wrapAll(type, *words);
  return spellData(sorts, type.sort, *words);
}

} // namespace sintegrity
