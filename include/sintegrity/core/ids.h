#pragma once

#include "sintegrity/support/ids.h"

namespace sintegrity {

using TypeId = Id<struct Type>;
using OptionId = Id<struct Option>;
using TypeDefId = Id<struct TypeDef>;
using ChannelId = Id<struct Channel>;
using ActionId = Id<struct Action>;
using BranchId = Id<struct Branch>;
using CallId = Id<struct Call>;
using ProcId = Id<struct Proc>;
using LabelNodeId = Id<struct LabelNode>;

struct DataAction;

} // namespace sintegrity
