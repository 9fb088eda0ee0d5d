#include "sintegrity/leaks/json.h"

#include "sintegrity/runtime/outcome.h"

namespace sintegrity {
namespace {

void addWitness(Json &json, const Witness &witness) {
  json["result"] = witness.name();
  json["observer"] = witness.observerName();
  json["channel"] = witness.channel;
  json["runs"] = toJson(witness.runs);
}

} // namespace

Json toJson(const Findings &findings) {
  const LeakResult &result = findings.atExec;
  Json json = {{"result", result.name()}};
  if (result.witness)
    addWitness(json, *result.witness);
  json["states"] = result.states;
  json["steps"] = result.steps;
  json["exhaustive"] = result.exhaustive();
  if (!findings.inside)
    return json;
  json["inside"] = Json::array();
  for (const InsideLeak &leak : findings.inside->leaks)
    addWitness(json["inside"].emplace_back(Json{{"exec", leak.entry}}), leak.witness);
  json["leftOut"] = findings.inside->leftOut;
  json["onlyCautious"] = findings.onlyCautious;
  return json;
}

} // namespace sintegrity
