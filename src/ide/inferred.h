// The headers that inference found, in the terms of the text.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity::ide {

/// One header that inference gave a generic process.
struct InferredHeader {
  struct Part {
    /// Empty, where the text leaves it out.
    Span span;
    std::string text;
    bool isStart = false;
  };
  /// In order: a theory if a label needs it, and each label that is left out. Where the use renames
  /// the variables of the process, also each label that is written with them.
  std::vector<Part> parts;
  /// The calls that use it. With no `caller`, it is `exec`.
  struct Site {
    ast::ProcId caller;
    Span span;
  };
  std::vector<Site> sites;

  bool onlyAdds() const;
  std::vector<Edit> edits() const;
};

/// For each definition, the headers that differ. None would choose a label of the interface.
Table<ast::ProcId, std::vector<InferredHeader>> inferredHeaders(const Unit &unit);

} // namespace sintegrity::ide
