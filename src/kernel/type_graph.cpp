#include "sintegrity/kernel/type_graph.h"

#include "sintegrity/kernel/minimize.h"
#include "sintegrity/support/limits.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

namespace sintegrity {
namespace {

/// Calls `visit` with a symbol and a type for each part of a type that is not a name.
template <class Visit> void forEachPart(const Core &core, const Type &type, Visit visit) {
  if (type.payload)
    visit(0, type.payload);
  if (type.next)
    visit(1, type.next);
  for (const OptionId option : type.options)
    visit(core.options[option].name.index + 2, core.options[option].next);
}

/// Marks each type from which a marked one can be reached.
void spread(const Core &core, Table<TypeId, bool> &faulty, std::vector<TypeId> pending) {
  if (pending.empty())
    return;
  Table<TypeId, std::vector<TypeId>> users(core.types.size());
  for (const TypeId id : core.types.ids()) {
    const Type &type = core.types[id];
    if (type.kind == Type::Named && !faulty[id])
      users[core.typeDefs[type.definition].body].push_back(id);
    forEachPart(core, type, [&](uint32_t, TypeId part) { users[part].push_back(id); });
  }
  while (!pending.empty()) {
    const TypeId type = pending.back();
    pending.pop_back();
    faulty[type] = true;
    for (const TypeId user : std::exchange(users[type], {}))
      pending.push_back(user);
  }
}

} // namespace

uint64_t kindOf(const Core &core, const Type &type) {
  static_assert(limits::levels < 1U << 28U);
  return pairKey(type.data ? core.data.types[type.data].canonical : DataTypeId(0),
                 LevelId(type.kind + (type.releases ? 8 : 0) + 16 * (type.level.index + 1)));
}

TypeGraph::TypeGraph(const Core &core)
    : core_(core), sortedOptions_(core.options.size()), classes_(core.types.size()),
      uniform_(core.types.size()) {
  Table<TypeId, bool> faulty(core.types.size());
  std::vector<TypeId> causes;
  for (const TypeId id : core.types.ids()) {
    const Type &type = core.types[id];
    const TypeDefId name = type.definition;
    faulty[id] = type.kind == Type::Named
                     ? !name || core.typeDefs[name].faulty || shape(id).kind == Type::Named
                     : !sortOptions(type);
    if (faulty[id])
      causes.push_back(id);
  }
  spread(core, faulty, std::move(causes));
  classify(faulty);
}

TypeId TypeGraph::unfolded(TypeId type) const {
  const Type &written = core_.types[type];
  return written.kind == Type::Named ? core_.typeDefs[written.definition].body : type;
}

/// False if a label occurs twice.
bool TypeGraph::sortOptions(const Type &choice) {
  const auto options =
      std::span(sortedOptions_).subspan(choice.options.first, choice.options.size());
  std::ranges::transform(core_.options.slice(choice.options), options.begin(),
                         [](const Option &each) { return std::pair(each.name, each.next); });
  std::ranges::sort(options, {}, &std::pair<Name, TypeId>::first);
  return std::ranges::adjacent_find(options, {}, &std::pair<Name, TypeId>::first) == options.end();
}

void TypeGraph::classify(const Table<TypeId, bool> &faulty) {
  Table<TypeId, uint32_t> node(core_.types.size());
  std::vector<TypeId> shapes;
  std::vector<uint32_t> kinds;
  std::unordered_map<uint64_t, uint32_t> kindIds;
  for (const TypeId id : core_.types.ids())
    if (!faulty[id] && core_.types[id].kind != Type::Named) {
      node[id] = shapes.size();
      shapes.push_back(id);
      kinds.push_back(
          kindIds.try_emplace(kindOf(core_, core_.types[id]), kindIds.size()).first->second);
    }
  std::vector<Edge> edges;
  for (const TypeId id : shapes)
    forEachPart(core_, core_.types[id], [&](uint32_t symbol, TypeId part) {
      edges.push_back({node[id], symbol, node[unfolded(part)]});
    });
  const std::vector<uint32_t> numbers = minimize(kinds, edges);
  std::vector<TypeClass> firstOf(numbers.size());
  for (const TypeId id : core_.types.ids())
    if (!faulty[id]) {
      TypeClass &first = firstOf[numbers[node[unfolded(id)]]];
      classes_[id] = first = first ? first : TypeClass(id.index);
    }
  for (const TypeId id : shapes) {
    const IdRange<OptionId> options = core_.types[id].options;
    uniform_[id] = true;
    for (const OptionId option : options)
      if (!equal(core_.options[option].next, core_.options[options[0]].next))
        uniform_[id] = false;
  }
}

TypeId TypeGraph::after(const Type &shape, Name label) const {
  if (!shape.isChoice())
    return shape.next;
  const auto options = optionsOf(shape);
  const auto found = std::ranges::lower_bound(options, label, {}, &std::pair<Name, TypeId>::first);
  return found != options.end() && found->first == label ? found->second : TypeId();
}

std::vector<std::string> TypeGraph::labels(const Type &choice) const {
  std::vector<std::string> quoted;
  for (const OptionId option : choice.options)
    quoted.push_back(quote(core_.spell(core_.options[option])));
  return quoted;
}

const DataType *TypeGraph::dataOn(TypeId type) const {
  if (shape(type).data)
    return &core_.data.types[shape(type).data];
  const auto [entry, isNew] = choicesAsData_.try_emplace(classOf(type));
  if (isNew && shape(type).isChoice() && isUniform(type)) {
    std::set<Value> labels;
    for (const Option &option : core_.options.slice(shape(type).options))
      labels.insert(Value::of(option.name, core_.names));
    const Value low = *labels.begin();
    const Value high = *labels.rbegin();
    if (labels == std::set{Value{core_.names.find("false")}, Value{core_.names.find("true")}})
      entry->second = {{}, Sorts::boolean};
    else if (!low.name && !high.name && uint64_t(high.number - low.number) == labels.size() - 1)
      entry->second = {{}, Sorts::number, low.number, high.number};
  }
  return entry->second.sort ? &entry->second : nullptr;
}

std::vector<Turn> TypeGraph::turns(TypeId start, bool weProvide) const {
  std::vector<Turn> found;
  std::set<std::pair<TypeClass, bool>> seen;
  for (std::vector pending{std::pair(start, weProvide)}; !pending.empty();) {
    const auto [type, provided] = pending.back();
    pending.pop_back();
    if (!seen.emplace(classOf(type), provided).second)
      continue;
    const Type &here = shape(type);
    found.push_back({type, providerSends(here) == provided});
    for (const OptionId option : here.options)
      pending.emplace_back(core_.options[option].next, provided);
    if (here.next)
      pending.emplace_back(here.next, provided);
    if (here.payload)
      pending.emplace_back(here.payload, found.back().ours);
  }
  return found;
}

Action::Kind actionFor(const Type &shape, bool provider) {
  const bool sends = providerSends(shape) == provider;
  // Only the environment provides a release, so no action is due from its provider.
  if (shape.releases)
    return provider ? Action::Hole : Action::Release;
  if (shape.isChoice())
    return sends ? Action::Select : Action::Case;
  if (shape.data)
    return sends ? Action::Select : Action::Input;
  if (shape.carriesChannel())
    return sends ? Action::Send : Action::Receive;
  return sends ? Action::Close : Action::Wait;
}

} // namespace sintegrity
