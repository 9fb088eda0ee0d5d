#include "sintegrity/symbolic/input_model.h"

#include "sintegrity/analysis/inputs.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

#include <charconv>

namespace sintegrity::symbolic {

std::string describeAlphabet(const Executable &code, TypeId type) {
  const Type &shape = code.types.shape(type);
  std::string text = shape.level ? code.program.spell(code.program.levels[shape.level]) + " " : "";
  if (shape.isChoice()) {
    std::vector<std::string> tags = code.types.labels(shape);
    std::ranges::sort(tags);
    return text + joined(tags, " ");
  }
  const DataType &data = code.program.data.types[shape.data];
  for (const DataType &leaf : data.leaves.empty() ? std::span(&data, 1) : data.leaves)
    text += fmt::format("{}..{} ", leaf.low, leaf.high);
  return text + spellSort(code.program.data.sorts, data.sort);
}

bool InputModel::isEndless(const Executable &code, const Port &port) {
  const auto [known, isNew] = endless_.try_emplace({&code, port.initialType, port.programProvides});
  if (isNew)
    known->second =
        hasEndlessInput(code.program, code.types, port.initialType, port.programProvides);
  return known->second;
}

bool InputModel::offers(const Executable &code, const Port &port, uint32_t position) {
  const bool closes = code.types.shape(port.type).kind == Type::One;
  if (const auto words = scope.fixed.find(port.name); words != scope.fixed.end())
    return position < words->second.size() || closes;
  return position < scope.depth || (closes && !scope.closeCounts) || !isEndless(code, port);
}

Input InputModel::make(const Executable &code, const Port &port, uint32_t position) {
  Alphabet alphabet(code, port.type);
  Input input{port.name, position, port.label, code.types.shape(port.type).level, {}, {}};
  if (const auto range = scope.ranges.find(port.name);
      range != scope.ranges.end() && !alphabet.narrow(range->second.first, range->second.second))
    throw BadScope(fmt::format("no number of that range may come in on '{}'", port.name));
  std::optional<Message> fixed;
  if (const auto words = scope.fixed.find(port.name);
      words != scope.fixed.end() && position < words->second.size() &&
      !(fixed = Alphabet(code, port.type).parse(words->second[position])))
    throw BadScope(fmt::format("input {} on '{}' does not fit its type", position + 1, port.name));
  if (const DataType *data = alphabet.data()) {
    input.sorts = &code.program.data.sorts;
    input.sort = data->sort;
    for (size_t i = 0; i < alphabet.words(); ++i)
      input.words.push_back(fixed ? terms_.constant(fixed->payload->words[i])
                                  : terms_.variable({data->at(i).low, data->at(i).high}));
    return input;
  }
  for (const Message &message : fixed ? std::vector{*fixed} : alphabet.list())
    input.tags.push_back(code.spell(message));
  input.words.push_back(terms_.variable({0, std::ssize(input.tags) - 1}));
  return input;
}

const Input &InputModel::at(const Executable &code, const Port &port, uint32_t position) {
  std::string &alphabet = alphabets_[{&code, port.type}];
  if (alphabet.empty())
    alphabet = describeAlphabet(code, port.type);
  auto entry = inputs_.find({port.name, position, alphabet});
  if (entry == inputs_.end()) {
    entry = inputs_.emplace(std::tuple(port.name, position, alphabet), make(code, port, position))
                .first;
    for (const Term word : entry->second.words)
      owners_[word.index] = &entry->second;
  }
  return entry->second;
}

const Input *InputModel::ownerOf(Term variable) const {
  const auto found = owners_.find(variable.index);
  return found == owners_.end() ? nullptr : found->second;
}

int64_t InputModel::codeOf(const std::string &tag) {
  int64_t number = 0;
  if (isNumeral(tag) &&
      std::from_chars(tag.data(), tag.data() + tag.size(), number).ec == std::errc())
    return number;
  return codes_.try_emplace(tag, codeOfFalse - std::ssize(codes_)).first->second;
}

std::string InputModel::spell(const Input &input, const Assignment &assignment) const {
  std::vector<int64_t> words;
  words.reserve(input.words.size());
  for (const Term word : input.words)
    words.push_back(terms_.known(word) ? *terms_.known(word) : assignment.of(terms_[word]));
  return input.sorts ? spellData(*input.sorts, input.sort, words) : input.tags[words[0]];
}

} // namespace sintegrity::symbolic
