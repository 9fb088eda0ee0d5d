#pragma once

#include "sintegrity/analysis/facts.h"

namespace sintegrity {

/// The open channels at a point of a body, the provided one first, with their types.
using Context = std::map<ChannelId, TypeId>;

/// Reads the context before an action off what `session` recorded. It must have reached it.
Context contextAt(const Program &program, const Facts &facts, const Proc &proc, ActionId action);

/// `x : vote[#guest]`, with `?` for an unknown type, and without an unknown label.
std::string spellBinding(const Program &program, const Facts &facts, ChannelId channel,
                         TypeId type);

} // namespace sintegrity
