// What our rules for data add to the paper's language.
#pragma once

#include "sintegrity/core/code.h"

namespace sintegrity {

using CodeId = Id<struct CodeTag>;

struct DataParameter : Word {
  SortId sort;
  /// None after a `regrade`, which passes any data of the sort as it is.
  DataTypeId type;
  /// Its one term stands for both halves.
  Label label;
  RegisterId location;
  /// A record is a parameter for each leaf, and those have one label.
  enum Part : uint8_t { Whole, FirstLeaf, NextLeaf };
  Part part = Whole;
};

/// The fields of an action that only data needs.
struct DataAction {
  /// What it sends, tests or passes. For a Merge, the registers that each way must have assigned;
  /// no other is assigned after it.
  IdRange<Id<Ref<RegisterId>>> operands;
  Ref<RegisterId> result;
  CodeId code;
  /// How far a Jump is before its Merge, and a Merge after its If.
  uint32_t toMerge = 0;
  uint32_t fromIf = 0;
};

/// All data of a program. The copies of a generic process share its entries.
struct Data {
  Sorts sorts;
  /// The words of the constants that are arrays or records.
  std::vector<int64_t> literals;
  Table<DataTypeId, DataType> types;
  Table<Id<Ref<RegisterId>>, Ref<RegisterId>> operands;
  /// The first is that of each action that has no data.
  Table<Id<DataAction>, DataAction> actions{1};
  Table<CodeId, std::vector<Instruction>> code;
  /// The first is empty.
  Table<Id<Registers>, Registers> registers{1};
};

} // namespace sintegrity
