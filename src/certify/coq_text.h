// Coq terms as text.
#pragma once

#include "sintegrity/core/core.h"
#include "sintegrity/core/execution.h"

#include <unordered_map>

namespace sintegrity::certify {

/// A list of definitions. Coq's parser recurses, so no term may be long or deep.
class CoqText {
public:
  /// The name of a definition with this term. Equal terms share one. Throws `PastLimit`.
  std::string define(std::string_view prefix, const std::string &term);
  /// The term in parentheses, or else a name for it.
  std::string argument(const std::string &term);
  std::string list(const std::vector<std::string> &items);
  /// Throws `PastLimit`.
  void add(std::string_view lines);
  const std::string &text() const { return text_; }

private:
  std::string text_;
  std::unordered_map<std::string, std::string> names_;
};

std::string number(int64_t value);
/// The numbers of Coq's registers start from 1.
inline uint32_t numberOf(RegisterId id) { return id.index + 1; }
int64_t tagValue(const Names &names, Name tag);
/// Any text, made safe to stand inside a comment.
std::string commentText(std::string_view text);
/// The ranges round which data of a type wraps.
std::string rangesOf(const DataType &type, const Sorts &sorts);

/// Pure code as a list of instructions, with its brackets as nested lists.
std::string codeInCoq(std::span<const Instruction> code, std::span<const LinkedInstruction> linked,
                      CoqText &out);

} // namespace sintegrity::certify
