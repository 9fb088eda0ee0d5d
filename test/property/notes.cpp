// What the notes of an error claim of a flow must be so in the text.
#include "sample.h"

#include <regex>

namespace sintegrity {
namespace {

/// Whether the type of a channel lets the callee of a call speak on it, or else listen.
bool mayUse(const Unit &unit, const std::string &channel, Span call, bool speaks) {
  const Program &program = unit.program;
  for (const Action &action : program.actions)
    if (action.call && program.spanOf(action) == call) {
      const Proc &callee = program.callee(action);
      for (size_t slot = 0; slot < callee.parameters.size(); ++slot)
        if (program.spell(slot == 0 ? action.bound : program.argumentsOf(action)[slot - 1].id) ==
                channel &&
            std::ranges::count(unit.facts.types->turns(callee.parameters[slot].type, slot == 0),
                               speaks, &Turn::ours) > 0)
          return true;
    }
  return false;
}

/// Gives how many claims it has seen.
size_t expectTrue(const Unit &unit, const Note &note) {
  static const std::vector<std::pair<std::regex, std::string>> claims{
      {std::regex(R"(.* learns it here, on '(\w+)')"), R"((case|wait|.* = receive) $1)"},
      {std::regex(R"(.* then sends on '(\w+)'.*)"), R"(select $1 .*|send .* to $1)"},
      {std::regex(R"(.*, (the process|it) receives on '(\w+)'.*)"), R"((case|.* = receive) $2)"},
      {std::regex(R"(.*, (the process|it) sends on '(\w+)'.*)"), R"(select $2 .*|send .* to $2)"},
      {std::regex(R"(the secret comes in on '(\w+)'.*)"), R"($1 : .*\[.*\])"},
      {std::regex(R"('(\w+)'( of '\w+')? is declared .*)"), R"($1 : .*\[.*\])"}};
  static const std::regex passes(R"(.* may pass it from '(\w+)' to '(\w+)')");
  const std::string text(unit.source.text(note.span));
  EXPECT_EQ(note.message.find("Box"), std::string::npos) << note.message;
  std::smatch match;
  for (const auto &[claim, wanted] : claims)
    if (std::regex_match(note.message, match, claim)) {
      EXPECT_TRUE(std::regex_match(text, std::regex(match.format(wanted))))
          << note.message << ", at: " << text;
      return 1;
    }
  if (text.starts_with("instantiate") && std::regex_match(note.message, match, passes)) {
    EXPECT_TRUE(mayUse(unit, match[1], note.span, false) && mayUse(unit, match[2], note.span, true))
        << note.message;
  }
  return 0;
}

/// A secret that "reaches" a channel must be one that the channel's level may not know.
void expectAboveItsSink(const Unit &unit, const Diagnostic &error) {
  static const std::regex reaches(
      R"(a secret at level #k(\d) reaches '\w+', which #k(\d) can see)");
  if (std::smatch match; std::regex_match(error.message, match, reaches)) {
    EXPECT_FALSE(unit.facts.logic->lattice.below(LevelId(std::stoul(match[1])),
                                                 LevelId(std::stoul(match[2]))))
        << error.message;
  }
}

TEST(Notes, EachClaimOfAFlowHolds) {
  size_t claims = 0;
  forEachProgram<ValueSample>([&](const ValueSample &sample) {
    for (const std::string &text :
         {sample.text, model::print(model::generate(sample.seed), 0, {sample.seed, 100})}) {
      SCOPED_TRACE(text);
      const std::unique_ptr<Unit> unit = check("faulty", text);
      for (const Diagnostic &error : unit->diagnostics.sorted()) {
        EXPECT_EQ((error.message + error.caption + error.advice).find("Box"), std::string::npos);
        expectAboveItsSink(*unit, error);
        for (const Note &note : error.notes)
          claims += expectTrue(*unit, note);
      }
    }
  });
  EXPECT_GT(claims, 0U);
}

} // namespace
} // namespace sintegrity
