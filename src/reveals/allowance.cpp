#include "allowance.h"

#include "sintegrity/analysis/inputs.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity::reveals {
namespace {

[[noreturn]] void refuse(std::string_view expression, std::string_view why) {
  throw BadQuestion(fmt::format("--allow '{}': {}", clip(expression, 80), why));
}

} // namespace

Allowance::Allowance(const InputSpace &space, const std::vector<std::string> &expressions,
                     size_t depth)
    : space_(space), expressions_(expressions), depth_(depth) {
  const Unit &original = space.code->unit;
  // With the same passes, the copy numbers its sorts as the original does.
  CheckOptions options{
      .passes = {Pass::Session}, .execValues = original.execValues, .settings = original.settings};
  for (const std::string &text : expressions) {
    options.allowed.push_back(toNfc(plainSpaces(text)));
    unit_ = check("", std::string(original.source.text()), options);
    for (const Diagnostic &error : unit_->diagnostics.sorted())
      if (error.severity == Severity::Error)
        refuse(text, error.message + (error.pass == Pass::Parse
                                          ? ""
                                          : "; 'x[k]' is input k on the channel 'x', from 0"));
  }
}

void Allowance::load(const Sequence &sequence) {
  const Program &program = space_.code->program;
  for (const Sequence::Item &item : sequence.items) {
    if (item.sort) {
      shape_.push_back(item.sort);
      words_.insert(words_.end(), sequence.words.begin() + item.offset,
                    sequence.words.begin() + item.offset + program.data.sorts[item.sort].words);
    } else if (item.label) {
      const std::string &word = program.names[item.label];
      const SortId sort = shape_.emplace_back(sortOfTag(program.names, item.label));
      words_.push_back(sort == Sorts::tag       ? unit_->ast.names.intern(word).index
                       : sort == Sorts::boolean ? int64_t(word == "true")
                                                : Value::of(item.label, program.names).number);
    }
  }
}

void Allowance::loadAll(const Draw &draw) {
  shape_.clear();
  words_.clear();
  for (const size_t channel : channels_) {
    load(draw[channel]);
    shape_.emplace_back();
  }
}

Allowance::Compiled Allowance::compile(const Draw &draw) {
  Data &data = unit_->program.data;
  Budget budget(limits::work);
  std::string_view text;
  channels_.clear();
  PolicyCode policy(unit_->ast, data.sorts, budget, unit_->constants, depth_, [&](Name name) {
    shape_.clear();
    if (const size_t channel = space_.find(unit_->ast.names[name]); channel < draw.size()) {
      if (space_.channels[channel].role == InputChannel::Noise)
        refuse(text, quote(unit_->ast.names[name]) + " is noise, and so no secret");
      load(draw[channels_.emplace_back(channel)]);
    }
    return shape_;
  });
  std::vector<Operand> results;
  for (size_t i = 0; i < expressions_.size(); ++i) {
    ast::Allow one = unit_->ast.policy.allows[0];
    one.values = {one.values[i]};
    text = expressions_[i];
    try {
      results.push_back(policy.compile(one)[0].values[0]);
    } catch (const PastLimit &past) {
      refuse(text, "this is past the limit of " + past.limit);
    }
    if (const std::optional<Fault> &fault = policy.compilation.fault)
      refuse(text,
             fault->message + (fault->code == &code::badExpression
                                   ? "; inputs count from 0, and --depth sets how many there are"
                                   : ""));
  }
  const Assembler &assembler = policy.compilation.assembler;
  const FrameLayout layout(assembler.registers, data.sorts);
  Compiled compiled{link(assembler.code, assembler.registers, layout, data),
                    std::vector<int64_t>(layout.words)};
  const auto placeOf = [&](RegisterId id) {
    return Place{layout.addresses[id], data.sorts[assembler.registers[id].sort].words};
  };
  for (const PolicyCode::Input &input : policy.inputs)
    compiled.inputs.push_back(placeOf(input.location));
  // What is known goes after the registers.
  for (const Operand &result : results) {
    compiled.results.push_back(result.isData() ? placeOf(result.location)
                                               : Place{uint32_t(compiled.frame.size()), 1});
    compiled.frame.push_back(result.known.name ? result.known.name.index : result.known.number);
  }
  return compiled;
}

Digest Allowance::valueOn(const Draw &draw) {
  loadAll(draw);
  auto entry = compiled_.find(shape_);
  if (entry == compiled_.end()) {
    Compiled fresh = compile(draw);
    loadAll(draw);
    entry = compiled_.emplace(shape_, std::move(fresh)).first;
  }
  Compiled &compiled = entry->second;
  for (const int64_t *word = words_.data(); const Place &input : compiled.inputs)
    std::copy_n(std::exchange(word, word + input.words), input.words,
                compiled.frame.begin() + input.address);
  int64_t fuel = 64'000'000;
  if (execute(compiled.code, 0, compiled.frame.data(), fuel, nullptr) < compiled.code.size())
    throw BadQuestion("--allow: the expressions take more than a million steps");
  Digest digest;
  for (const Place &result : compiled.results) {
    digest.append(result.words);
    for (const int64_t word : std::span(compiled.frame).subspan(result.address, result.words))
      digest.append(word);
  }
  return digest;
}

} // namespace sintegrity::reveals
