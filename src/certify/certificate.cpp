// The file round a core: a preface for a reader who knows no Coq, the proof, and the theorem.
#include "sintegrity/certify/certificate.h"

#include "coq_text.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/runtime/machine.h"
#include "sintegrity/support/text.h"

#include <sstream>

namespace sintegrity {
namespace {

constexpr std::string_view preface = R"((* A certificate for {file}
{warning}
   To check it, run coqc on this file. It needs Coq 8.16, and only the standard library. It holds
   if coqc ends without an error, and prints: Closed under the global context.

   THE POLICY, AS IT WAS READ

   The levels, each below those after its <:
{levels}
   The channels of the interface, with [who may know their messages, who may know that they come]:
{channels}
   WHAT IS PROVED

   Take any observer, and two runs whose inputs look alike to that observer. Whatever the first run
   shows, the second can show too, unless they first declassify different values to that observer.
   This holds for data of any size, and also for the order and the absence of messages.
   It does not say what the declassified values give away: `sintegrity verify` does.

   WHAT IS TAKEN ON TRUST

   Coq; the definitions that the theorem mentions, which come first in this file; and that
   `sintegrity` has translated the text, with its policy, into the core near the end of this file.
   The checker of `sintegrity` is not trusted: Coq judges the core afresh.

   The type system and its first proof are by Derakhshan, Balzer and Yao (ECOOP 2024). *)

)";

constexpr std::string_view theorem = R"(
(** * The theorem for this program *)

Theorem the_program_is_noninterferent :
  forall observer : Observer words, noninterfering (lookup the_program) the_releases.
Proof.
  intros observer. apply (noninterference the_program the_releases).
  vm_cast_no_check (eq_refl true).
Qed.

Print Assumptions the_program_is_noninterferent.
)";

std::string lineOfPreface(std::string_view text) {
  return "     " + certify::commentText(text) + "\n";
}

std::string levelsOf(const Executable &code) {
  const auto spell = [&](LevelId id) { return code.program.spell(code.program.levels[id]); };
  std::string text;
  for (const LevelId id : code.lattice.levels())
    text += lineOfPreface(
        fmt::format("{} < ({})", spell(id), joined(code.lattice.covers(id), ", ", spell)));
  return text;
}

std::string channelsOf(const Executable &code) {
  std::string text;
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (!port.isHidden)
      text += lineOfPreface(fmt::format("{} : {} {}{}", port.name, spell(code.program, port.type),
                                        code.spell(port.label),
                                        port.releases ? ", which may declassify" : ""));
  return text;
}

/// In one file, the parts of the proof need not load one another.
std::string withoutOwnImports(std::string_view part) {
  std::string text;
  std::istringstream lines{std::string(part)};
  for (std::string line; std::getline(lines, line);)
    if (!line.starts_with("From Sintegrity Require"))
      text += line + '\n';
  return text;
}

} // namespace

std::string certificate(const Executable &code, std::span<const std::string_view> proof) {
  const std::string core = coreInCoq(code);
  const std::string_view warning =
      code.unit.accepted() ? ""
                           : "\n   `sintegrity` REJECTS this program, and has guessed the labels "
                             "that do not fit.\n";
  return fmt::format(preface, fmt::arg("file", certify::commentText(code.unit.source.name())),
                     fmt::arg("warning", warning), fmt::arg("levels", levelsOf(code)),
                     fmt::arg("channels", channelsOf(code))) +
         joined(proof, "\n", withoutOwnImports) + "\n(** * The core of this program *)\n\n" + core +
         std::string(theorem);
}

} // namespace sintegrity
