#pragma once

#include "apart.h"
#include "sintegrity/ir/program.h"

namespace sintegrity {

/// Writes the types of a program in full, under names that differ.
class TypePrinter {
public:
  struct Line {
    std::string text;
    /// None for a type that the text does not define.
    TypeDefId definition;
  };

  explicit TypePrinter(const Program &program);

  std::vector<Line> definitions() const;

  std::string type(TypeId id) const;
  /// The data type or enum that a `declassify` carries.
  std::string payload(const Type &type) const;
  std::string type(const DataParameter &parameter) const;
  const std::string &level(LevelId id) const { return levels_[id]; }

private:
  void nameShared();
  void nameData();
  void define(const DataType &type, const std::string &name);
  std::string definition(SortId sort, const DataType &whole, size_t leaf) const;
  std::string writtenOut(TypeId id) const;
  TypeId after(const Type &type) const {
    return type.next ? type.next : program_.options[type.options[0]].next;
  }

  const Program &program_;
  Apart apart_;
  Table<LevelId, std::string> levels_;
  Table<TypeId, std::string> shared_;
  Table<TypeDefId, std::string> defined_;
  std::map<DataTypeId, std::string> data_;
  std::map<SortId, std::string> sorts_;
  std::map<EnumId, std::string> enums_;

  std::vector<Line> valueTypes_;
};

} // namespace sintegrity
