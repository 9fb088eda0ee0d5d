// The inputs of all runs at once: a variable for each number, bool or tag that may come in.
#pragma once

#include "sintegrity/runtime/run.h"
#include "sintegrity/symbolic/cone.h"

namespace sintegrity::symbolic {

/// Which inputs there are.
struct Scope {
  /// On each channel whose protocol has no end.
  size_t depth = 4;
  /// Whether a `close` counts towards the depth, as it does for `reveals`.
  bool closeCounts = false;
  /// These channels get just these words; and on these, each number is in a range.
  Inputs fixed{};
  std::map<std::string, std::pair<int64_t, int64_t>> ranges{};
};

/// One message of the environment, with a tag or data.
struct Input {
  std::string channel;
  uint32_t position;
  Levels label;
  /// Its own, if it has one.
  LevelId level;
  /// The tags that it may be. Its one word is then a position among them.
  std::vector<std::string> tags;
  TermList words;
  /// For data.
  const Sorts *sorts = nullptr;
  SortId sort{};
};

/// Inputs go by their channel's name and their position, so two programs can share one model.
class InputModel {
public:
  InputModel(Terms &terms, Scope scope) : scope(std::move(scope)), terms_(terms) {}

  bool isEndless(const Executable &code, const Port &port);
  /// Whether the environment sends anything after so many messages, at the port's present type.
  bool offers(const Executable &code, const Port &port, uint32_t position);
  /// The type must ask for a tag or data. Throws `BadScope` if the scope leaves it none.
  const Input &at(const Executable &code, const Port &port, uint32_t position);
  /// Null for a variable that is no input.
  const Input *ownerOf(Term variable) const;

  /// The word with which a tag travels. A number is itself, and `true` is `false` less 1.
  int64_t codeOf(const std::string &tag);
  static constexpr int64_t codeOfFalse = -1;
  std::string spell(const Input &input, const Assignment &assignment) const;

  const Scope scope;

private:
  Input make(const Executable &code, const Port &port, uint32_t position);

  Terms &terms_;
  std::map<std::tuple<std::string, uint32_t, std::string>, Input> inputs_;
  std::map<std::pair<const Executable *, TypeId>, std::string> alphabets_;
  std::map<std::tuple<const Executable *, TypeId, bool>, bool> endless_;
  std::unordered_map<uint32_t, const Input *> owners_;
  std::map<std::string, int64_t> codes_{{"false", codeOfFalse}, {"true", codeOfFalse - 1}};
};

/// Equal for two types that allow the same tags or data, at the same level.
std::string describeAlphabet(const Executable &code, TypeId type);

/// A fixed word or a range that a channel's type does not allow.
struct BadScope : std::runtime_error {
  using runtime_error::runtime_error;
};

} // namespace sintegrity::symbolic
