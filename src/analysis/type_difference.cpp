#include "sintegrity/analysis/type_difference.h"

#include <unordered_map>
#include <utility>

namespace sintegrity {

/// Hopcroft and Karp's search, breadth first: it skips a pair that earlier pairs already connect,
/// which keeps it linear and the path shortest.
TypeDifference findDifference(const Core &core, const TypeGraph &types, TypeId left, TypeId right) {
  struct Visit {
    TypeId left;
    TypeId right;
    size_t from;
    std::string_view step;
  };
  std::unordered_map<uint32_t, uint32_t> merged;
  const auto root = [&](TypeId type) {
    uint32_t top = types.classOf(type).index;
    while (merged.contains(top))
      top = merged[top];
    for (uint32_t at = types.classOf(type).index; at != top;)
      at = std::exchange(merged[at], top);
    return top;
  };
  std::vector<Visit> visits;
  const auto add = [&](const Visit &visit) {
    const uint32_t a = root(visit.left);
    const uint32_t b = root(visit.right);
    if (a != b) {
      merged[a] = b;
      visits.push_back(visit);
    }
  };
  add({left, right, 0, {}});
  size_t at = 0;
  for (;; ++at) {
    const Type &a = types.shape(visits[at].left);
    const Type &b = types.shape(visits[at].right);
    bool alike = kindOf(core, a) == kindOf(core, b) && a.options.size() == b.options.size();
    for (const OptionId option : a.options)
      alike = alike && types.after(b, core.options[option].name);
    if (!alike)
      break;
    for (const OptionId id : a.options) {
      const Option &option = core.options[id];
      add({option.next, types.after(b, option.name), at, core.spell(option)});
    }
    if (a.carriesChannel()) {
      add({a.payload, b.payload, at, "(into the channel)"});
      add({a.next, b.next, at, "channel"});
    } else if (a.data) {
      add({a.next, b.next, at, core.spell(core.data.types[a.data])});
    }
  }
  TypeDifference difference{{}, visits[at].left, visits[at].right};
  for (; at != 0; at = visits[at].from)
    difference.path.emplace_back(visits[at].step);
  std::reverse(difference.path.begin(), difference.path.end());
  return difference;
}

} // namespace sintegrity
