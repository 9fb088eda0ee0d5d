#include "sintegrity/support/names.h"

#include "sintegrity/support/unicode.h"

namespace sintegrity {

size_t Names::slotOf(std::string_view spelling) const {
  const size_t mask = slots_.size() - 1;
  size_t slot = std::hash<std::string_view>()(spelling) & mask;
  while (slots_[slot] && (*this)[slots_[slot]] != spelling)
    slot = (slot + 1) & mask;
  return slot;
}

Name Names::find(std::string_view spelling) const {
  const Name found = slots_[slotOf(spelling)];
  return found || isAscii(spelling) ? found : slots_[slotOf(toNfc(spelling))];
}

Name Names::intern(std::string_view spelling) {
  if (const Name known = find(spelling))
    return known;
  if (2 * size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), {});
    for (size_t i = 0; i < size(); ++i)
      slots_[slotOf(spellings_[i])] = Name(i);
  }
  const Name name(size());
  return slots_[slotOf(spellings_.emplace_back(toNfc(spelling)))] = name;
}

} // namespace sintegrity
