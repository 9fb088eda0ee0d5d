#include "instances.h"

#include "costs.h"

namespace sintegrity::expand {

namespace {

/// The type parameters that a `for` goes over, in their own process or in one that is given them.
std::set<ast::TypeParameterId> orderedParameters(const ast::Program &ast) {
  std::multimap<ast::TypeParameterId, ast::TypeId> given;
  for (const ast::Call &call : ast.calls)
    for (size_t i = 0; call.callee.id && i < call.types.size(); ++i)
      given.emplace(ast.procs[call.callee.id].parameters[i], ast.typeArguments[call.types[i]]);
  std::vector<ast::TypeId> pending;
  for (const ast::Loop &loop : ast.loops)
    if (loop.members)
      pending.push_back(loop.members);
  std::set<ast::TypeParameterId> ordered;
  while (!pending.empty()) {
    const ast::TypeParameterId parameter = ast.types[pending.back()].parameter;
    pending.pop_back();
    if (parameter && ordered.insert(parameter).second)
      for (auto [each, end] = given.equal_range(parameter); each != end; ++each)
        pending.push_back(each->second);
  }
  return ordered;
}

} // namespace

Instances::Instances(Unit &unit)
    : unit_(unit), program_(unit.program), types_(unit), ordered_(orderedParameters(unit.ast)) {
  if (!unit.execValues || !unit.ast.main)
    return;
  try {
    if (!program_.calls[program_.main].callee.id)
      instantiateExec();
    if (program_.calls[program_.main].callee.id)
      for (const DataParameter &each : program_.mainProc().data)
        program_.expansions.argumentTypes.push_back(
            types_.carrying({.data = each.type}, true, program_.types.add({}), each.span));
    types_.finish();
  } catch (const PastLimit &past) {
    unit.diagnostics.report(code::limitExceeded, program_.calls[program_.main].span, past.limit);
  }
}

void Instances::instantiateExec() {
  const ast::Program &ast = unit_.ast;
  const ast::Call &exec = ast.calls[ast.main];
  if (!exec.callee.id)
    return;
  const ast::Proc &definition = ast.procs[exec.callee.id];
  Signature &signature =
      signatureOf(exec.callee.id, types_.arguments(exec.types, {&definition}), exec.span);
  std::vector<Value> values;
  for (size_t i = 0; i < signature.formals.size(); ++i) {
    const Formal &formal = signature.formals[i];
    const std::string &name = ast.spell(ast.header(definition)[i]);
    const auto given = unit_.execValues->find(name);
    const bool isGiven = given != unit_.execValues->end();
    if (isGiven != (formal.kind == Formal::Plain)) {
      unit_.diagnostics.report(code::wrongKind, exec.span, name, isGiven ? "a channel" : "a value",
                               isGiven ? "a label, not a value," : "a value, not a label,");
      return;
    }
    if (!isGiven)
      continue;
    values.push_back(Value::of(program_.names.intern(given->second), program_.names));
    if (!program_.enums[formal.members].contains(values.back())) {
      unit_.diagnostics.report(code::valueNotAllowed, exec.span, "this passes " + given->second,
                               fmt::format("the parameter '{}'", name));
      return;
    }
  }
  if (signature.sound)
    program_.calls[program_.main] = callTo(program_, exec, instance(signature, values, exec.span));
}

Signature &Instances::declaredSignature(ast::ProcId id) {
  const auto [entry, fresh] = declared_.try_emplace(id);
  Signature &signature = entry->second;
  if (!fresh)
    return signature;
  const ast::Proc &definition = unit_.ast.procs[id];
  signature.definition = id;
  signature.environment = {&definition};
  const Proc &proc = program_.procs[program_.expansions.declared[id]];
  auto channel = proc.parameters.begin();
  auto data = proc.data.begin();
  signature.formals.reserve(definition.bindings.size());
  for (const ast::Binding &binding : unit_.ast.header(definition)) {
    if (data != proc.data.end() && data->span == binding.span) {
      // The type of a record is just before those of its leaves.
      signature.formals.push_back({.kind = Formal::Data,
                                   .data = data->part == DataParameter::Whole
                                               ? data->type
                                               : DataTypeId(data->type.index - 1)});
      data = std::find_if(data + 1, proc.data.end(), [](const DataParameter &each) {
        return each.part != DataParameter::NextLeaf;
      });
      continue;
    }
    if (binding.family.loop) {
      Formal &formal = signature.formals.emplace_back(Formal{Formal::Family});
      for (const Value &index :
           definition.faulty ? std::vector<Value>() : unit_.constants.members(binding.family, {})) {
        formal.family.push_back(
            {index, program_.channels[channel->channel].name, channel->label, channel->type});
        ++channel;
      }
      continue;
    }
    const TypeId type = (channel++)->type;
    signature.formals.push_back({binding.isCell ? Formal::Cell : Formal::Channel, type,
                                 binding.isCell ? program_.types[type].enumeration : EnumId()});
  }
  signature.sound = areSound(signature.formals);
  return signature;
}

bool Instances::areSound(const std::vector<Formal> &formals) {
  const TypeGraph &graph = types_.finish();
  return std::ranges::all_of(formals, [&](const Formal &formal) {
    if (formal.kind == Formal::Family)
      return !formal.family.empty() && std::ranges::all_of(formal.family, [&](const Member &each) {
        return bool(graph.classOf(each.type));
      });
    return formal.kind == Formal::Data ? bool(formal.data)
                                       : !formal.type || graph.classOf(formal.type);
  });
}

Signature &Instances::signatureOf(ast::ProcId id, std::vector<TypeArgument> arguments, Span use) {
  if (program_.expansions.declared[id])
    return declaredSignature(id);
  Key key;
  key << id;
  for (size_t i = 0; i < arguments.size(); ++i)
    if (const EnumId members = arguments[i].enumeration)
      key << TypeClass()
          << (ordered_.contains(unit_.ast.procs[id].parameters[i])
                  ? program_.enums[members].sameOrder
                  : program_.enums[members].canonical)
          << DataTypeId();
    else
      key << (arguments[i].protocol ? types_.finish().classOf(arguments[i].protocol) : TypeClass())
          << EnumId()
          << (arguments[i].data ? program_.data.types[arguments[i].data].canonical : DataTypeId());
  if (const auto known = signatures_.find(key.words); known != signatures_.end())
    return known->second;

  const ast::Proc &definition = unit_.ast.procs[id];
  Signature signature{id, {&definition, definition.parameters, std::move(arguments), use}};
  unit_.budget.spend(cost::instance);
  signature.formals = formalsOf(unit_, definition, signature.environment, types_);
  signature.sound = areSound(signature.formals);
  types_.checkProvided(unit_.ast.header(definition).front(), signature.formals[0].type,
                       signature.environment);
  return signatures_.emplace(key.words, std::move(signature)).first->second;
}

Signature *Instances::calleeOf(ast::CallId id, Signature &caller, const Indices &indices) {
  const ast::Call &call = unit_.ast.calls[id];
  if (!call.callee.id)
    return nullptr;
  if (call.types.empty())
    return &signatureOf(call.callee.id, {}, call.span);
  if (!indices.empty()) {
    Environment environment = caller.environment;
    environment.indices = indices;
    return &signatureOf(call.callee.id, types_.arguments(call.types, environment), call.span);
  }
  Signature *&callee = caller.callees[id];
  if (!callee)
    callee =
        &signatureOf(call.callee.id, types_.arguments(call.types, caller.environment), call.span);
  return callee;
}

EnumId Instances::enumOf(ast::TypeId type, Signature &user, std::string_view purpose) {
  const auto [entry, fresh] = user.enums.try_emplace(type);
  if (fresh)
    entry->second = types_.enumeration(type, user.environment, purpose);
  return entry->second;
}

ProcId Instances::instance(Signature &signature, std::vector<Value> values, Span use) {
  if (const ProcId declared = program_.expansions.declared[signature.definition])
    return declared;
  if (const auto known = signature.instances.find(values); known != signature.instances.end())
    return known->second;
  unit_.budget.spend(cost::instance + cost::argument * signature.formals.size());
  const ast::Program &ast = unit_.ast;
  const Environment &environment = signature.environment;
  Instantiation given{use};
  for (size_t i = 0; i < environment.arguments.size(); ++i)
    given.types.emplace_back(ast.typeParameters[environment.parameters[i]].name,
                             types_.spell(environment.arguments[i]));
  for (size_t i = 0; i < signature.formals.size(); ++i)
    if (signature.formals[i].kind == Formal::Plain)
      given.values.push_back(
          {ast.header(ast.procs[signature.definition])[i].name, values[given.values.size()]});
  const ProcOrigin origin{.definition = signature.definition,
                          .instantiation = program_.origins.instantiations.add(std::move(given))};
  const ProcId proc = addHeader(program_, origin, signature.formals);
  signature.instances.emplace(values, proc);
  queue_.push_back({proc, &signature, std::move(values)});
  return proc;
}

ProcId Instances::box(EnumId members, Span use) {
  ProcId &id = boxes_[program_.enums[members].canonical];
  if (id)
    return id;
  const TypeId type = types_.choiceOver(members, Type::With, types_.boxed(members), use);
  types_.finish();
  const Label leftOut{{use.end, use.end}};
  const ChannelId channel = program_.channels.add({{program_.names.intern("cell"), use}, {}});
  Proc proc{{{program_.names.intern("Box"), use}, use},
            {{}, unit_.ast.bare},
            {{channel, type, leftOut}},
            leftOut};
  proc.generic = true;
  queue_.push_back({id = program_.add(std::move(proc), {.kind = ProcOrigin::Box})});
  return id;
}

std::optional<Instance> Instances::next() {
  declared_.clear();
  while (unit_.ast.procs.ids().contains(nextDefinition_)) {
    const ast::ProcId id = std::exchange(nextDefinition_, nextDefinition_.next());
    if (const ProcId proc = program_.expansions.declared[id];
        proc && program_.procs[proc].hasHeader())
      return Instance{proc, &declaredSignature(id)};
  }
  if (queue_.empty())
    return std::nullopt;
  Instance first = std::move(queue_.front());
  queue_.pop_front();
  return first;
}

} // namespace sintegrity::expand
