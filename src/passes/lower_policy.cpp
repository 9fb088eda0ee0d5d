// The part of `lower` that resolves the names of a release policy.
#include "resolver.h"

namespace sintegrity::lowering {

void BodyResolver::policy(ast::ReleasePolicy &policy, const ast::Proc &main) {
  if (policy.allows.empty() && policy.noise.empty() && policy.depths.empty())
    return;
  for (ast::Constant &depth : policy.depths)
    names_.within(depth, [&] {
      if (&depth != policy.depths.data())
        names_.duplicate(depth, policy.depths[0].span, "policy's");
      formula(depth.value);
      types_.types(depth.types, {});
    });
  const uint32_t first = program_.locals.size();
  for (const ast::Binding &binding : program_.header(main))
    bind(locals_[binding.name] = program_.locals.add({binding}));
  names_.within(policy, [&] {
    for (Local &channel : policy.noise)
      useChannel(channel);
  });
  // A channel of that name hides it.
  const ast::LocalId depth = program_.locals.add({{program_.names.find("depth")}});
  policy.locals = program_.locals.since(first);
  if (const Name name = program_.locals[depth].name; name && !locals_[name])
    bind(locals_[name] = depth);
  for (const ast::Option &option : program_.options)
    tags_.insert(option.name);
  for (ast::Allow &allow : policy.allows)
    names_.within(allow, [&] { this->allow(allow, policy); });
}

void BodyResolver::allow(ast::Allow &allow, const ast::ReleasePolicy &policy) {
  if (allow.rounds.size() > limits::pureNesting) {
    names_.report(code::limitExceeded, allow.span,
                  fmt::format("{} 'for's in a row", limits::pureNesting));
    return;
  }
  within(allow.rounds, [&] {
    formulasIn(allow.extent);
    for (const ast::Expr value : allow.values)
      formula(value);
  });
  types_.types(allow.types, {});
  for (const ast::Expr value : allow.values)
    for (const ast::Operation &read : program_.operations.slice(value))
      if (const auto noise = std::ranges::find(policy.noise, read.word.id, &Local::id);
          read.word.id && noise != policy.noise.end())
        if (Diagnostic *error = names_.report(
                code::badExpression, read.word.span,
                fmt::format("'{}' is noise, and so no secret", program_.spell(read.word))))
          error->note(noise->span, "it is declared noise here")
              .help("an 'allow' says what may be learnt of the secrets");
}

} // namespace sintegrity::lowering
