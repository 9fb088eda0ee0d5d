#include "sintegrity/analysis/inputs.h"

#include <set>
#include <utility>

namespace sintegrity {

namespace {

void addContinuations(const Core &core, const Type &shape, std::vector<TypeId> &types) {
  for (const Option &option : core.options.slice(shape.options))
    types.push_back(option.next);
  if (shape.next)
    types.push_back(shape.next);
}

} // namespace

std::vector<TypeId> inputsAhead(const Core &core, const TypeGraph &types, std::vector<TypeId> from,
                                bool programProvides, bool &mayEnd) {
  std::vector<TypeId> inputs;
  for (std::set<TypeClass> seen; !from.empty();) {
    const TypeId type = from.back();
    from.pop_back();
    mayEnd |= !type;
    if (!type || !seen.insert(types.classOf(type)).second)
      continue;
    const Type &shape = types.shape(type);
    if (providerSends(shape) != programProvides)
      inputs.push_back(type);
    else if (shape.kind == Type::One)
      mayEnd = true;
    else
      addContinuations(core, shape, from);
  }
  return inputs;
}

bool hasEndlessInput(const Core &core, const TypeGraph &types, TypeId start, bool programProvides) {
  // A run with more inputs than the protocol has points has gone round a cycle.
  std::vector<TypeId> next{start};
  bool mayEnd = false;
  for (size_t left = types.turns(start, programProvides).size() + 1; left > 0 && !next.empty();
       --left)
    for (const TypeId type :
         inputsAhead(core, types, std::exchange(next, {}), programProvides, mayEnd))
      addContinuations(core, types.shape(type), next);
  return !next.empty();
}

SortId sortOfTag(const Names &names, Name tag) {
  if (names[tag] == "true" || names[tag] == "false")
    return Sorts::boolean;
  return Value::of(tag, names).name ? Sorts::tag : Sorts::number;
}

std::vector<SortId> sortsOfInputs(const Core &core, const TypeGraph &types, TypeId start,
                                  bool programProvides, size_t depth) {
  // A run with more inputs than the protocol has points has gone round a cycle.
  const size_t points = types.turns(start, programProvides).size();
  std::vector<SortId> messages;
  bool isOver = false;
  std::vector<TypeId> next{start};
  for (size_t step = 0; !next.empty() && step <= std::max(points, depth); ++step) {
    std::set<SortId> sorts;
    for (const TypeId type :
         inputsAhead(core, types, std::exchange(next, {}), programProvides, isOver)) {
      const Type &shape = types.shape(type);
      isOver |= shape.kind == Type::One;
      for (const Option &option : core.options.slice(shape.options))
        sorts.insert(sortOfTag(core.names, option.name));
      if (shape.next)
        sorts.insert(shape.data ? core.data.types[shape.data].sort : SortId());
      addContinuations(core, shape, next);
    }
    isOver |= sorts.size() != 1;
    if (!isOver)
      messages.push_back(*sorts.begin());
  }
  if (!next.empty())
    messages.resize(std::min(messages.size(), depth));
  std::erase(messages, SortId());
  return messages;
}

} // namespace sintegrity
