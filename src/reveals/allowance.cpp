#include "allowance.h"

#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/values/pure_steps.h"

namespace sintegrity::reveals {
namespace {

bool isNameByte(char byte) {
  return std::isalnum(uint8_t(byte)) != 0 || byte == '_' || byte == '\'' || uint8_t(byte) > 127;
}

[[noreturn]] void refuse(std::string_view expression, std::string_view why) {
  throw BadQuestion(fmt::format("--allow '{}': {}", clip(expression, 80), why));
}

} // namespace

Allowance::Allowance(const InputSpace &space, const std::vector<std::string> &expressions)
    : space_(space), sorts_(space.code->program.data.sorts) {
  const Unit &original = space.code->unit;
  const uint32_t at = original.ast.procs[ast::ProcId(0)].extent.begin;
  std::string functions;
  for (const std::string &text : expressions) {
    expressions_.push_back({toNfc(plainSpaces(text))});
    functions += asFunction(expressions_.back(), expressions_.size());
    unit_ = check("", edited(original.source.text(), {{{at, at}, functions}}),
                  {.passes = {Pass::Unfold}, .execValues = original.execValues});
    for (const Diagnostic &error : unit_->diagnostics.sorted())
      if (error.severity == Severity::Error && error.pass <= Pass::Lower)
        refuse(text, error.pass == Pass::Parse
                         ? "this is no expression; one looks like 'a[0] + b[0] > 3'"
                         : error.message + "; 'x[k]' is input k on the channel 'x', from 0");
  }
}

/// Its parameters are the channels and labels that it names. `x[3]` is a parameter of its own.
std::string Allowance::asFunction(Expression &expression, size_t number) const {
  const std::string &text = expression.text;
  const Program &program = space_.code->program;
  std::string body;
  for (size_t at = 0; at < text.size();) {
    size_t end =
        std::find_if_not(text.begin() + ptrdiff_t(at), text.end(), isNameByte) - text.begin();
    Parameter parameter{text.substr(at, std::max<size_t>(end - at, 1))};
    end = at + parameter.name.size();
    const bool isCalled = text[std::min(text.find_first_not_of(' ', end), text.size())] == '(';
    const bool isLabel = !isNumeral(parameter.name) && parameter.name != "true" &&
                         parameter.name != "false" &&
                         std::ranges::any_of(program.options, [&](const Option &each) {
                           return program.spell(each) == parameter.name;
                         });
    if (const size_t channel = space_.find(parameter.name);
        channel < space_.channels.size() && !isCalled) {
      if (space_.channels[parameter.channel = channel].role == InputChannel::Noise)
        refuse(text, quote(parameter.name) + " is noise, and so no secret");
      const size_t close = text.find(']', end);
      if (const std::string index = text[end] == '[' ? text.substr(end + 1, close - end - 1) : "";
          close != std::string::npos && isNumeral(index) && index.size() < 9) {
        parameter.position = std::stoul(index);
        parameter.name += "'" + index;
        end = close + 1;
      }
    }
    if ((parameter.channel != SIZE_MAX || (isLabel && !isCalled)) &&
        std::ranges::count(expression.parameters, parameter.name, &Parameter::name) == 0)
      expression.parameters.push_back(parameter);
    body += parameter.name;
    at = end;
  }
  return fmt::format(
      "fn allowed'{}({}) = ({}\n)\n", number,
      joined(expression.parameters, ", ", [](const Parameter &each) { return each.name; }), body);
}

/// Labels that are numbers or bools count as data. Any other is known to the code.
void Allowance::load(const Parameter &parameter, const Draw &draw) {
  const Names &names = space_.code->program.names;
  const Sequence &sequence = draw[parameter.channel];
  size_t position = 0;
  for (const Sequence::Item &item : sequence.items) {
    if ((!item.sort && !item.label) || (parameter.position && position++ != *parameter.position))
      continue;
    if (item.sort) {
      shape_.push_back({{}, item.sort.index});
      words_.insert(words_.end(), sequence.words.begin() + item.offset,
                    sequence.words.begin() + item.offset + sorts_[item.sort].words);
    } else if (const Value value = Value::of(item.label, names); !value.name) {
      shape_.push_back({{}, Sorts::number.index});
      words_.push_back(value.number);
    } else if (names[value.name] == "true" || names[value.name] == "false") {
      shape_.push_back({{}, Sorts::boolean.index});
      words_.push_back(names[value.name] == "true" ? 1 : 0);
    } else {
      shape_.push_back(value);
    }
  }
}

Operand Allowance::operandFor(const Parameter &parameter, const Draw &draw,
                              Compilation &compilation, Compiled &compiled) {
  if (parameter.channel == SIZE_MAX)
    return {{compilation.names.intern(parameter.name)}};
  const std::string &channel = space_.channels[parameter.channel].name;
  shape_.clear();
  load(parameter, draw);
  if (shape_.empty())
    throw BadQuestion(fmt::format("--allow: some runs have no input {} on '{}'; inputs count from "
                                  "0, and --depth sets how many there are",
                                  parameter.position.value_or(0), channel));
  if (!parameter.position &&
      (shape_[0].name || std::ranges::count(shape_, shape_[0]) != std::ssize(shape_)))
    throw BadQuestion(fmt::format("--allow: the inputs on '{0}' are not data of one sort, so name "
                                  "them one by one, as in '{0}[0]'",
                                  channel));
  if (shape_[0].name)
    return {{compilation.names.intern(space_.code->program.names[shape_[0].name])}};
  const SortId element(shape_[0].number);
  const SortId sort = parameter.position ? element : sorts_.arrayOf(element, shape_.size());
  // All are loaded before the code runs, so none may be a temporary.
  return {{},
          sort,
          compiled.parameters.emplace_back(compilation.assembler.home(
              unit_->ast.locals.size() + compiled.parameters.size(), {sort}))};
}

Allowance::Compiled Allowance::compile(const Draw &draw) {
  Budget budget(limits::work);
  Compilation compilation(unit_->ast, unit_->program.names, sorts_, budget);
  compilation.host = this;
  Compiled compiled;
  for (size_t i = 0; i < expressions_.size(); ++i) {
    const ast::Proc &function = *std::ranges::find(
        unit_->ast.functions, unit_->program.names.find(fmt::format("allowed'{}", i + 1)),
        &ast::Proc::name);
    try {
      std::vector<Operand> arguments;
      for (const Parameter &parameter : expressions_[i].parameters)
        arguments.push_back(operandFor(parameter, draw, compilation, compiled));
      compiled.results.push_back(PureSteps(compilation).call(function, arguments, {}));
    } catch (const PastLimit &past) {
      refuse(expressions_[i].text, "this is past the limit of " + past.limit);
    }
    if (compilation.fault)
      refuse(expressions_[i].text, compilation.fault->message);
  }
  compiled.registers = compilation.assembler.registers;
  const FrameLayout layout(compiled.registers, sorts_);
  compiled.code = link(compilation.assembler.code, compiled.registers, layout, sorts_);
  compiled.addresses = layout.addresses;
  compiled.frame.resize(layout.words);
  return compiled;
}

const Enumeration *Allowance::membersOf(ast::TypeId type) {
  const auto &enums = unit_->program.enums;
  const auto found =
      std::ranges::find(enums, unit_->ast.types[type].definition.name, &Enumeration::name);
  return found == enums.end() ? nullptr : &*found;
}

Digest Allowance::valueOn(const Draw &draw) {
  const auto loadAll = [&] {
    shape_.clear();
    words_.clear();
    for (const Expression &expression : expressions_)
      for (const Parameter &parameter : expression.parameters)
        if (parameter.channel != SIZE_MAX) {
          load(parameter, draw);
          shape_.push_back({{}, -1});
        }
  };
  loadAll();
  auto entry = compiled_.find(shape_);
  if (entry == compiled_.end()) {
    Compiled fresh = compile(draw);
    loadAll();
    entry = compiled_.emplace(shape_, std::move(fresh)).first;
  }
  Compiled &compiled = entry->second;
  for (const int64_t *word = words_.data(); const RegisterId id : compiled.parameters)
    for (uint32_t i = 0; i < sorts_[compiled.registers[id].sort].words; ++i)
      compiled.frame[compiled.addresses[id] + i] = *word++;
  int64_t fuel = 64'000'000;
  if (execute(compiled.code, 0, compiled.frame.data(), fuel, nullptr) < compiled.code.size())
    throw BadQuestion("--allow: the expressions take more than a million steps");
  Digest digest;
  for (const Operand &result : compiled.results) {
    const std::string name = result.known.name ? unit_->program.names[result.known.name] : "";
    if (!result.isData())
      digest.append(name.empty()      ? result.known.number
                    : name == "true"  ? 1
                    : name == "false" ? 0
                                      : int64_t(std::hash<std::string>()(name)));
    else
      for (const int64_t word :
           std::span(compiled.frame)
               .subspan(compiled.addresses[result.location], sorts_[result.sort].words))
        digest.append(word);
  }
  return digest;
}

} // namespace sintegrity::reveals
