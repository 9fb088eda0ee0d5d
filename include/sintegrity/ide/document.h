#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity::ide {

/// A text that is being edited, checked as it now stands. All its units have the same offsets.
class Document {
public:
  /// The text is valid UTF-8.
  Document(std::string name, std::string text);

  const Source &source() const { return unit_->source; }
  const Unit &unit() const { return *unit_; }
  void findFixes(Span within) const;
  /// With each missing `;` put in and half-typed actions blanked, where the parser then reads on.
  const Unit &mended() const;
  /// The mended unit, with labels even where inference found a conflict.
  const Unit &labelled() const;

private:
  std::unique_ptr<Unit> unit_;
  mutable bool triedMending_ = false;
  mutable std::unique_ptr<Unit> mended_;
  mutable std::unique_ptr<Unit> bestEffort_;
};

} // namespace sintegrity::ide
