#pragma once

#include "sintegrity/analysis/context.h"
#include "sintegrity/runtime/executable.h"

namespace sintegrity {

/// The paper's configuration and message typing.
class Verifier {
public:
  explicit Verifier(const Executable &code) : code_(code) {}

  /// What is wrong with a configuration, or nothing if it is well-typed.
  std::string fault(const Configuration &configuration);

private:
  const Executable &code_;
  std::map<ActionId, Context> contexts_;
};

} // namespace sintegrity
