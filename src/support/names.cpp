#include "sintegrity/support/names.h"

#include "sintegrity/support/unicode.h"

namespace sintegrity {

Name Names::find(std::string_view spelling) const {
  auto found = ids_.find(spelling);
  if (found == ids_.end() && !isAscii(spelling))
    found = ids_.find(toNfc(spelling));
  return found == ids_.end() ? Name() : found->second;
}

Name Names::intern(std::string_view spelling) {
  if (const Name known = find(spelling))
    return known;
  const Name name(spellings_.size());
  ids_.emplace(spellings_.emplace_back(toNfc(spelling)), name);
  return name;
}

} // namespace sintegrity
