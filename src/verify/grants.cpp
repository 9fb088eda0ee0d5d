#include "grants.h"

#include "sintegrity/analysis/inputs.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity::verify {

PolicyText::PolicyText(const Unit &original, const Claim &claim)
    : noise_(claim.noise.begin(), claim.noise.end()) {
  // With the same passes, the copy numbers its levels and its types as the original does.
  CheckOptions options{
      .passes = {Pass::Session}, .execValues = original.execValues, .settings = original.settings};
  for (const std::string &text : claim.allow)
    options.allowed.push_back(toNfc(plainSpaces(text)));
  unit_ = check("", std::string(original.source.text()), options);
  for (const Diagnostic &error : unit_->diagnostics.sorted())
    if (error.severity == Severity::Error)
      throw BadQuestion(error.message);
  const ast::ReleasePolicy &policy = unit_->ast.policy;
  if (claim.source != Claim::File)
    return;
  for (const Word &channel : policy.noise)
    noise_.insert(unit_->ast.spell(channel));
  if (!policy.depths.empty())
    depth_ = size_t(unit_->constants.number(policy.depths[0].value, {}, "a depth").value_or(0));
}

/// A member of a family, and a channel that another brings, are noise if that is.
bool PolicyText::isNoise(std::string_view channel) const {
  return noise_.contains(channel) || noise_.contains(channel.substr(0, channel.find('.'))) ||
         noise_.contains(channel.substr(0, channel.find_first_of("[.")));
}

Grants::Grants(const Executable &code, const PolicyText &text, const Claim &claim, size_t depth,
               WalkOf walkOf)
    : code_(code), unit_(text.unit()), claim_(claim), depth_(depth), walkOf_(std::move(walkOf)),
      policy_(unit_.ast, unit_.program.data.sorts, budget_, unit_.constants, depth,
              [this](Name channel) { return sortsOf(channel); }) {
  const bool hasAllows = claim.source == Claim::File || !claim.allow.empty();
  for (const ast::Allow &allow :
       std::span(unit_.ast.policy.allows).first(hasAllows ? unit_.ast.policy.allows.size() : 0)) {
    try {
      for (Grant &grant : policy_.compile(allow))
        rounds.push_back({std::move(grant), allow.span});
    } catch (const PastLimit &past) {
      throw Unstated{"the policy is past the limit of " + past.limit, "lower the depth"};
    }
    if (const std::optional<Fault> &fault = policy_.compilation.fault)
      throw BadQuestion(fmt::format("at depth {}, the 'allow' on line {} has an error: {}", depth,
                                    unit_.source.position(allow.span.begin).line, fault->message));
  }
  const Assembler &assembler = policy_.compilation.assembler;
  layout_.emplace(assembler.registers, unit_.program.data.sorts);
  linked_ = link(assembler.code, assembler.registers, *layout_, unit_.program.data);
}

std::vector<SortId> Grants::sortsOf(Name channel) {
  const Program &program = unit_.program;
  const std::string name = program.names[channel];
  const auto parameter =
      std::ranges::find(program.mainProc().parameters, channel,
                        [&](const Parameter &each) { return program.channels[each.channel].name; });
  if (parameter == program.mainProc().parameters.end())
    return {};
  const auto fixed = claim_.scope.fixed.find(name);
  std::vector<SortId> sorts = sortsOfInputs(
      program, *unit_.facts.types, parameter->type, &*parameter == &program.mainProc().provided(),
      fixed == claim_.scope.fixed.end() ? depth_ : fixed->second.size());
  size_t values = 0;
  for (const std::vector<ProtocolWalk::Step> &steps : walkOf_(name).positions)
    values +=
        std::ranges::any_of(steps, [](const auto &step) { return step.input != nullptr; }) ? 1 : 0;
  // To `reveals`, the name of a channel stands for all that one run has on it.
  if (values < sorts.size() || (claim_.source == Claim::Expressions && values != sorts.size()))
    throw Unstated{fmt::format("the runs differ in how many inputs come on '{}'", name),
                   "fix them with --input"};
  return sorts;
}

std::vector<size_t> Grants::grantedTo(const Observer &observer) const {
  const auto isBelowAMember = [&](LevelId level) {
    return std::ranges::any_of(observer.members,
                               [&](LevelId member) { return code_.lattice.below(level, member); });
  };
  std::vector<size_t> granted;
  for (size_t i = 0; i < rounds.size(); ++i)
    if (claim_.source != Claim::File || std::ranges::all_of(rounds[i].coalition, isBelowAMember))
      granted.push_back(i);
  return granted;
}

int64_t Grants::wordOf(const std::string &tag) const {
  const Name name = unit_.ast.names.intern(tag);
  const SortId sort = sortOfTag(unit_.ast.names, name);
  return sort == Sorts::tag       ? name.index
         : sort == Sorts::boolean ? int64_t(tag == "true")
                                  : Value::of(name, unit_.ast.names).number;
}

size_t Grants::positionOf(const PolicyCode::Input &input) const {
  const auto &positions = walkOf_(unit_.ast.names[input.channel]).positions;
  size_t position = 0;
  for (size_t values = 0; !positions[position][0].input || values++ < input.position;)
    ++position;
  return position;
}

std::vector<TermList> Grants::termsOn(Terms &terms, symbolic::PureRunner &runner,
                                      const symbolic::Path &path) const {
  const Assembler &assembler = policy_.compilation.assembler;
  const Sorts &sorts = unit_.program.data.sorts;
  const auto contentOf = [&](const symbolic::Input &input) {
    if (input.tags.empty())
      return symbolic::Content(input.words);
    const auto assumed =
        std::ranges::find(path.assumed, input.words[0], &std::pair<Term, int64_t>::first);
    if (assumed != path.assumed.end())
      return symbolic::Content(terms.constant(wordOf(input.tags[assumed->second])));
    TermList words;
    for (const std::string &tag : input.tags)
      words.push_back(terms.constant(wordOf(tag)));
    return symbolic::Content(terms.element(input.words[0], words));
  };
  symbolic::Frame frame(assembler.registers.size());
  for (const PolicyCode::Input &input : policy_.inputs) {
    const std::string channel = unit_.ast.names[input.channel];
    const size_t position = positionOf(input);
    const ProtocolWalk &walk = walkOf_(channel);
    if (walk.positions[position].size() > 1 && position >= walk.exactUpTo)
      throw Unstated{
          fmt::format(
              "the policy reads an input on '{}' whose type depends on what the program sends",
              channel),
          "give that input one type"};
    symbolic::Content &content = frame[input.location.index];
    for (const ProtocolWalk::Step &step : walk.positions[position])
      content = symbolic::Content::choice(terms, step.guard, contentOf(*step.input), content);
  }
  try {
    runner.run(assembler.code, linked_, assembler.registers, sorts, frame);
  } catch (const symbolic::UnboundedLoop &) {
    throw Unstated{"in the policy, data decides the rounds of a 'for', and may make them thousands",
                   "give that 'for' known bounds, and a 'break'"};
  }
  std::vector<TermList> words(rounds.size());
  for (size_t i = 0; i < rounds.size(); ++i)
    for (const Operand &value : rounds[i].values)
      if (value.isData())
        for (const Term word : frame[value.location.index].words(terms, sorts[value.sort].words))
          words[i].push_back(terms.flat(word));
  return words;
}

std::optional<std::vector<std::string>> Grants::valuesOn(const Inputs &inputs) const {
  const Registers &registers = policy_.compilation.assembler.registers;
  const Sorts &sorts = unit_.program.data.sorts;
  std::vector<int64_t> frame(layout_->words);
  for (const PolicyCode::Input &input : policy_.inputs) {
    const auto words = inputs.find(unit_.ast.names[input.channel]);
    const size_t position = positionOf(input);
    if (words == inputs.end() || position >= words->second.size())
      return std::nullopt;
    const SortId sort = registers[input.location].sort;
    const std::optional<std::vector<int64_t>> data =
        sort == Sorts::tag ? std::vector{wordOf(words->second[position])}
                           : parseData(sorts, sort, words->second[position]);
    if (!data)
      return std::nullopt;
    std::ranges::copy(*data, frame.begin() + layout_->addresses[input.location]);
  }
  int64_t fuel = limits::work;
  if (execute(linked_, 0, frame.data(), fuel, nullptr) < linked_.size())
    return std::nullopt;
  std::vector<std::string> values;
  for (const Round &round : rounds)
    values.push_back(joined(round.values, ", ", [&](const Operand &value) {
      if (!value.isData())
        return value.known.spell(unit_.ast.names);
      const auto words =
          std::span(frame).subspan(layout_->addresses[value.location], sorts[value.sort].words);
      return value.sort == Sorts::tag ? unit_.ast.names[Name(words[0])]
                                      : spellData(sorts, value.sort, words);
    }));
  return values;
}

} // namespace sintegrity::verify
