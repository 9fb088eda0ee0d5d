#include "protocol_walk.h"

#include "sintegrity/analysis/inputs.h"

namespace sintegrity::verify {

ProtocolWalk::ProtocolWalk(const Executable &code, Terms &terms, symbolic::InputModel &inputs,
                           const Port &port) {
  // Each point that the protocol may be at, with the guards under which it is.
  using Points = std::map<TypeClass, std::pair<TypeId, TermList>>;
  Points points;
  const auto reach = [&](TypeId type, Term guard) {
    bool mayEnd = false;
    const std::vector<TypeId> ahead =
        inputsAhead(code.program, code.types, {type}, port.programProvides, mayEnd);
    if (ahead.size() > 1 || (mayEnd && !ahead.empty()))
      exactUpTo = std::min(exactUpTo, positions.size());
    for (const TypeId each : ahead)
      points.try_emplace(code.types.classOf(each), each, TermList())
          .first->second.second.push_back(guard);
  };
  for (reach(port.initialType, Terms::one); !points.empty();) {
    const auto position = uint32_t(positions.size());
    positions.emplace_back();
    for (const auto &entry : std::exchange(points, {})) {
      Port here = port;
      here.type = entry.second.first;
      if (!inputs.offers(code, here, position))
        continue;
      const Type &shape = code.types.shape(here.type);
      const Step step{terms.any(entry.second.second),
                      shape.data         ? Message::Data
                      : shape.isChoice() ? Message::Label
                      : shape.next       ? Message::Channel
                                         : Message::Close,
                      shape.data || shape.isChoice() ? &inputs.at(code, here, position) : nullptr};
      const auto same = std::ranges::find_if(positions.back(), [&](const Step &other) {
        return other.kind == step.kind && other.input == step.input;
      });
      if (same == positions.back().end())
        positions.back().push_back(step);
      else
        same->guard = terms.any({same->guard, step.guard});
      if (!shape.isChoice() || code.types.isUniform(here.type)) {
        reach(shape.isChoice() ? code.program.options[shape.options[0]].next : shape.next,
              step.guard);
        continue;
      }
      isSteered = true;
      for (size_t i = 0; i < step.input->tags.size(); ++i)
        reach(
            code.types.after(shape, code.program.names.find(step.input->tags[i])),
            terms.all({step.guard, terms.equal(step.input->words[0], terms.constant(int64_t(i)))}));
    }
  }
  if (!positions.empty() && positions.back().empty())
    positions.pop_back();
}

} // namespace sintegrity::verify
