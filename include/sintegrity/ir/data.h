// What our rules for data add to the paper's language. They read only what depends on what; the
// interpreter reads the code.
#pragma once

#include "sintegrity/core/code.h"
#include "sintegrity/values/dependencies.h"

namespace sintegrity {

using DatumId = Id<struct Datum>;
using DataSourceId = Id<struct DataSource>;
using CodeId = Id<struct CodeTag>;

/// One thing that a datum is made from. Its level is the join of its sources' levels.
struct DataSource {
  enum Kind : uint8_t {
    /// Another datum.
    Made,
    /// The confidentiality of the running level, before the action.
    Running,
    /// That of the channel on which the action receives.
    Channel
  };

  Kind kind = Made;
  DatumId datum;
  /// The assignments and conditions on the way. Only messages read them.
  IdRange<Id<Hop>> trail;
};

/// One binding of a variable to data. As with channels, no rule need compare names.
struct Datum : Word {
  SortId sort;
  uint32_t address = 0;
  /// None for the value of an expression, which only its action uses.
  ast::LocalId variable;
  /// Empty for a parameter.
  IdRange<DataSourceId> sources;
};

struct DataParameter : Word {
  SortId sort;
  /// None after a `regrade`, which passes any data of the sort as it is.
  DataTypeId type;
  /// Its one term stands for both halves.
  Label label;
  DatumId datum;
};

/// What an action does with data.
struct DataAction {
  /// What a Select sends, an If tests, or a Spawn passes.
  IdRange<Id<Ref<DatumId>>> operands;
  /// What an Input, a Compute or a Merge binds.
  IdRange<DatumId> defines;
  CodeId code;
  /// How far a Jump is before its Merge, and a Merge after its If.
  uint32_t toMerge = 0;
  uint32_t fromIf = 0;
};

/// All data of a program. The copies of a generic process share its entries.
struct Data {
  Sorts sorts;
  Table<DataTypeId, DataType> types;
  Table<DatumId, Datum> datums;
  Table<DataSourceId, DataSource> sources;
  Table<Id<Hop>, Hop> hops;
  Table<Id<Ref<DatumId>>, Ref<DatumId>> operands;
  /// The first is that of each action that has no data.
  Table<Id<DataAction>, DataAction> actions{1};
  Table<CodeId, std::vector<Instruction>> code;
  /// The first is empty.
  Table<Id<FrameLayout>, FrameLayout> layouts{1};
};

} // namespace sintegrity
