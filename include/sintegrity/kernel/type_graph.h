#pragma once

#include "sintegrity/core/core.h"

namespace sintegrity {

/// Types are equal when they have the same class. It is the id of the first type in it, so it stays
/// the same as the program gains types.
using TypeClass = Id<struct TypeClassTag>;

/// A point of a protocol, and whether it is we who send there.
struct Turn {
  TypeId type;
  bool ours;
};

/// The program's types, minimized once. Type ids stay as written, so messages keep their names.
class TypeGraph {
public:
  explicit TypeGraph(const Core &core);

  /// Whether the program has gained no type since.
  bool isCurrent() const { return classes_.size() == core_.types.size(); }
  /// None for a type that leads to a faulty one. The other queries need a class.
  TypeClass classOf(TypeId type) const { return classes_[type]; }
  bool equal(TypeId a, TypeId b) const { return classes_[a] == classes_[b]; }
  /// The type with its name unfolded: TVarR and TVarL.
  const Type &shape(TypeId type) const { return core_.types[unfolded(type)]; }
  /// What follows the next message: none after `close`, or after a label that a choice lacks.
  /// Only a choice reads `label`.
  TypeId after(const Type &shape, Name label) const;
  /// The labels of a choice, ordered by id, with what follows each.
  std::span<const std::pair<Name, TypeId>> optionsOf(const Type &choice) const {
    return std::span(sortedOptions_).subspan(choice.options.first, choice.options.size());
  }
  /// Whether all labels of a choice go on with equal types.
  bool isUniform(TypeId choice) const { return uniform_[unfolded(choice)]; }
  /// The data that may be sent at a type: its own, or the labels of a uniform choice if they are
  /// `bool` or a range. Else null.
  const DataType *dataOn(TypeId type) const;

  /// The labels of a choice, each in quotes.
  std::vector<std::string> labels(const Type &choice) const;
  /// Each point that a channel of this type can reach, and each channel that travels along it.
  std::vector<Turn> turns(TypeId start, bool weProvide) const;

private:
  TypeId unfolded(TypeId type) const;
  bool sortOptions(const Type &choice);
  void classify(const Table<TypeId, bool> &faulty);

  const Core &core_;
  std::vector<std::pair<Name, TypeId>> sortedOptions_;
  Table<TypeId, TypeClass> classes_;
  Table<TypeId, bool> uniform_;
  mutable std::map<TypeClass, DataType> choicesAsData_;
};

/// All of a type that tells it from others, apart from its parts.
uint64_t kindOf(const Core &core, const Type &type);

/// Whether the provider, rather than the client, sends the next message.
inline bool providerSends(const Type &shape) {
  return shape.kind == Type::One || shape.kind == Type::Plus || shape.kind == Type::Tensor ||
         shape.kind == Type::DataTensor;
}

/// The action that the type asks of its provider, or of its client.
Action::Kind actionFor(const Type &shape, bool provider);

} // namespace sintegrity
