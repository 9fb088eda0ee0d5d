#include "type_printer.h"

#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {

/// An instance takes the name of its definition.
TypePrinter::TypePrinter(const Program &program)
    : program_(program), shared_(program.types.size()), defined_(program.typeDefs.size()) {
  if (program.data.types.size() > 0 || program.data.registers.size() > 1)
    apart_.take("bool");
  for (const bool instances : {false, true})
    for (const TypeDefId id : program_.typeDefs.ids())
      if (const std::string &name = program_.spell(program_.typeDefs[id]);
          instances == (name.find('<') != std::string::npos))
        defined_[id] = apart_.take(name.substr(0, name.find('<')));
  nameShared();
  nameData();
  Apart levels;
  for (const Level &level : program.levels)
    levels_.add(levels.take(program.spell(level)));
}

/// A type that several others share gets a name, since to write it out in each would be
/// exponential.
void TypePrinter::nameShared() {
  Table<TypeId, uint32_t> uses(program_.types.size());
  const auto use = [&](TypeId id) {
    const Type &type = program_.types[id];
    if (++uses[id] == 2 && type.kind != Type::One && type.kind != Type::Named)
      shared_[id] = apart_.take("shared");
  };
  for (const Option &option : program_.options)
    use(option.next);
  for (const Type &type : program_.types)
    for (const TypeId part : {type.payload, type.next})
      if (part)
        use(part);
}

/// Of a part of a data type, which starts at one of its leaves.
std::string TypePrinter::definition(SortId sort, const DataType &whole, size_t leaf) const {
  const Sort &own = program_.data.sorts[sort];
  if (own.hasRecords() && own.element)
    return fmt::format("[{}; {}]", definition(own.element, whole, leaf), own.length);
  if (own.hasRecords())
    return "{" +
           joined(own.order, ", ",
                  [&](uint32_t i) {
                    return own.fields[i].name + ": " +
                           definition(own.fields[i].sort, whole, leaf + own.fields[i].leaf);
                  }) +
           "}";
  const DataType &range = whole.leaves.empty() ? whole : whole.leaves[leaf];
  std::string text = spellSort(program_.data.sorts, sort);
  if (const size_t word = text.find("int"); word != std::string::npos)
    text.replace(word, 3, fmt::format("{}..{}", range.low, range.high));
  return text;
}

void TypePrinter::define(const DataType &type, const std::string &name) {
  valueTypes_.push_back({fmt::format("data {} = {}", name, definition(type.sort, type, 0)), {}});
}

void TypePrinter::nameData() {
  for (const DataTypeId id : program_.data.types.ids()) {
    const DataType &type = program_.data.types[id];
    define(type, data_[id] = apart_.take(program_.spell(type)));
  }
  // A `regrade` passes any data of a sort.
  for (const Proc &proc : program_.procs)
    for (const DataParameter &parameter : proc.data)
      if (!parameter.type && !sorts_.contains(parameter.sort))
        define({{}, parameter.sort, INT64_MIN, INT64_MAX},
               sorts_[parameter.sort] = apart_.take("any"));
  for (const TypeId id : program_.types.ids()) {
    const Type &type = program_.types[id];
    if (!type.releases || !type.enumeration || enums_.contains(type.enumeration))
      continue;
    const Enumeration &members = program_.enums[type.enumeration];
    valueTypes_.push_back(
        {fmt::format(
             "enum {} = {}", enums_[type.enumeration] = apart_.take(program_.spell(members)),
             members.listed.empty()
                 ? fmt::format("{}..{}", members.low, members.high)
                 : joined(members.listed, " | ", [&](Name name) { return program_.names[name]; })),
         {}});
  }
}

std::vector<TypePrinter::Line> TypePrinter::definitions() const {
  std::vector<Line> lines = valueTypes_;
  for (const TypeDefId id : program_.typeDefs.ids())
    lines.push_back(
        {fmt::format("stype {} = {}", defined_[id], writtenOut(program_.typeDefs[id].body)), id});
  for (const TypeId id : program_.types.ids())
    if (!shared_[id].empty())
      lines.push_back({fmt::format("stype {} = {}", shared_[id], writtenOut(id)), {}});
  return lines;
}

std::string TypePrinter::type(TypeId id) const {
  return shared_[id].empty() ? writtenOut(id) : shared_[id];
}

std::string TypePrinter::payload(const Type &type) const {
  return type.data ? data_.at(type.data) : enums_.at(type.enumeration);
}

std::string TypePrinter::type(const DataParameter &parameter) const {
  return parameter.type ? data_.at(parameter.type) : sorts_.at(parameter.sort);
}

std::string TypePrinter::writtenOut(TypeId id) const {
  const auto isInfix = [&](TypeId each) {
    return program_.types[each].next || program_.types[each].releases;
  };
  std::string text;
  while (isInfix(id)) {
    const Type &head = program_.types[id];
    const bool releases = head.releases;
    text += releases ? "declassify " : "";
    text += !head.payload           ? payload(head)
            : isInfix(head.payload) ? "(" + type(head.payload) + ")"
                                    : type(head.payload);
    text += head.level ? "[" + levels_[head.level] + "]" : "";
    text += releases || head.kind == Type::Tensor || head.kind == Type::DataTensor ? " * " : " -o ";
    id = after(head);
    if (!shared_[id].empty())
      return text + shared_[id];
  }
  const Type &last = program_.types[id];
  if (!last.isChoice())
    return text + (last.kind == Type::One ? "1" : defined_[last.definition]);
  const auto option = [&](const Option &each) {
    return program_.spell(each) + " -> " + type(each.next);
  };
  return text + (last.kind == Type::Plus ? "+{" : "&{") +
         joined(program_.options.slice(last.options), " | ", option) + "}";
}

} // namespace sintegrity
