// The part of `lower` that copies out the families of the lattice.
#include "resolver.h"

namespace sintegrity::lowering {
namespace {

class LevelExpander {
public:
  explicit LevelExpander(Namespaces &names)
      : names_(names), program_(names.unit.ast), constants_(names.unit.constants) {}

  void run() {
    const Table<LevelId, Level> written = std::exchange(program_.levels, {});
    auto family = program_.levelFamilies.begin();
    for (const LevelId id : written.ids()) {
      const bool hasIndices = family != program_.levelFamilies.end() && family->level == id;
      expand(written[id], hasIndices ? *family++ : ast::LevelFamily());
    }
  }

private:
  void expand(const Level &level, const ast::LevelFamily &family) {
    const std::vector<Value> members = family.over.loop && !level.faulty
                                           ? constants_.members(family.over, {})
                                           : std::vector<Value>();
    const bool fits = program_.levels.size() + members.size() <= limits::levels;
    if (!fits)
      names_.diagnostics.report(code::limitExceeded, level.span,
                                fmt::format("{} levels", limits::levels));
    if (members.empty() || !fits)
      return add(level, family, {}, bool(family.over.loop));
    for (const Value &member : members) {
      Level copy = level;
      copy.name = constants_.memberName(level.name, member);
      program_.levelNamed.try_emplace(copy.name, program_.levels.size());
      add(copy, family, {{family.over.variable.id, member}}, false);
      families_[level.name].push_back(copy.name);
    }
  }

  void add(Level level, const ast::LevelFamily &family, const Indices &indices, bool isFaulty) {
    level.faulty |= isFaulty;
    const std::vector<Ref<LevelId>> written = std::exchange(level.ancestors, {});
    for (size_t i = 0; i < written.size() && !level.faulty; ++i) {
      const Word &ancestor = written[i];
      if (i < family.indices.size() && !family.indices[i].empty()) {
        const std::optional<Value> index = constants_.known(family.indices[i], indices, "an index");
        level.faulty |= !index;
        level.ancestors.push_back(
            {{constants_.memberName(ancestor.name, index.value_or(Value())), ancestor.span}, {}});
      } else if (const auto whole = families_.find(ancestor.name); whole != families_.end()) {
        for (const Name member : whole->second)
          level.ancestors.push_back({{member, ancestor.span}, {}});
      } else {
        level.ancestors.push_back(written[i]);
      }
    }
    program_.levels.add(std::move(level));
  }

  Namespaces &names_;
  ast::Program &program_;
  Constants &constants_;
  /// The names of the members of each family so far.
  std::map<Name, std::vector<Name>> families_;
};

} // namespace

void expandLevels(Namespaces &names) {
  if (!names.unit.ast.levelFamilies.empty())
    LevelExpander(names).run();
}

} // namespace sintegrity::lowering
