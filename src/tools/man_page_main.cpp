// Writes the man page at build time, from the same table as --help.
#include "io.h"

#include <fmt/format.h>

namespace {

using namespace sintegrity;

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char byte : text)
    escaped += byte == '-' ? R"(\-)" : std::string(1, byte);
  return escaped;
}

std::string entry(const Flag &flag) {
  const size_t comma = flag.name.find(',');
  std::string names =
      comma == std::string_view::npos ? "" : fmt::format("-{}", flag.name.substr(comma + 1));
  if (comma != 0)
    names += fmt::format("{}--{}", names.empty() ? "" : ", ", flag.name.substr(0, comma));
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(names), flag.value, roff(flag.help));
}

} // namespace

int main() {
  std::string page = fmt::format(
      ".TH SINTEGRITY 1 \"\" \"sintegrity {}\"\n.SH NAME\n"
      "sintegrity \\- check session types with information flow control\n.SH SYNOPSIS\n",
      version());
  for (const Command &command : allCommands())
    page += fmt::format(".B sintegrity {}\n[flags] {}\n.br\n", command.name, command.operands);
  page += ".SH DESCRIPTION\nChecks and runs programs of message-passing processes, by the type "
          "system of Derakhshan, Balzer and Yao (ECOOP 2024). The command \\fBcheck\\fR may be "
          "left out. A FILE of \\- is standard input.\n";
  for (const Command &command : allCommands()) {
    page += fmt::format(".SS {}\n{}\n", command.name, command.summary);
    for (const Flag &flag : command.flags)
      page += entry(flag);
  }
  printResult(
      page +
      ".SH EXIT STATUS\n0 accepted or done; 1 rejected; 2 a wrong call; 3 a leak was found.\n"
      ".SH ENVIRONMENT\nNO_COLOR turns colour off.\n"
      ".SH SEE ALSO\nThe manual, in share/doc/sintegrity, and the examples, in "
      "share/sintegrity.\n");
}
