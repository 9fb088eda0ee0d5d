// The `no-regrading` pass: gives the confidentiality-only systems that the paper improves on.
#include "passes.h"

namespace sintegrity {

void passes::noRegrading(Unit &unit) {
  unit.program.regrading = false;
  for (Proc &proc : unit.program.procs) {
    proc.start.integrity = proc.start.confidentiality;
    for (Parameter &parameter : proc.parameters)
      parameter.label.integrity = parameter.label.confidentiality;
  }
}

} // namespace sintegrity
