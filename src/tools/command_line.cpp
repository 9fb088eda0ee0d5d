#include "io.h"
#include "sintegrity/support/text.h"
#include "sintegrity/symbolic/meter.h"
#include "sintegrity/tools/command.h"

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <fmt/format.h>
#include <sstream>

namespace sintegrity {
namespace {

namespace po = boost::program_options;

po::options_description describe(const Command &command) {
  po::options_description options("Flags", 100, 68);
  for (const Flag &flag : command.flags) {
    const std::string name(flag.name);
    const std::string help(flag.help);
    if (flag.value.empty())
      options.add_options()(name.c_str(), help.c_str());
    else
      options.add_options()(name.c_str(),
                            po::value<std::string>()->value_name(std::string(flag.value)),
                            help.c_str());
  }
  options.add_options()("help,h", "print this help")("version", "print the version");
  return options;
}

Arguments parse(const Command &command, const std::vector<std::string> &words) {
  // No abbreviations: a script that relied on one would break when a flag is added.
  constexpr int style =
      po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  const po::options_description options = describe(command);
  Arguments arguments;
  try {
    for (const po::option &option :
         po::command_line_parser(words).options(options).style(style).run().options) {
      auto &values =
          option.position_key >= 0 ? arguments.operands : arguments.flags[option.string_key];
      values.insert(values.end(), option.value.begin(), option.value.end());
    }
  } catch (const po::unknown_option &error) {
    const std::string name = error.get_option_name();
    Speller speller(name.substr(0, name.find('=')));
    for (const auto &option : options.options())
      speller.consider("--" + option->long_name());
    throw UsageError(
        fmt::format("unknown flag '{}'; {}", name,
                    speller.hintOr(fmt::format("see 'sintegrity {} --help'", command.name))));
  } catch (const po::error &error) {
    throw UsageError(error.what());
  }
  return arguments;
}

std::string help(const Command &command, bool listCommands) {
  std::ostringstream text;
  text << fmt::format("Usage: sintegrity {} [flags] {}\n\n{}\n\n",
                      listCommands ? "[check]" : command.name, command.operands, command.summary);
  if (listCommands) {
    text << "Commands, each with its own --help:\n";
    for (const Command &other : allCommands())
      text << fmt::format("  {:9}{}\n", other.name, other.summary);
    text << '\n';
  }
  text << describe(command)
       << "\nExit status: 0 accepted or done, 1 rejected, 2 a wrong call, 3 a leak was found\n"
          "or a policy refuted, 4 a policy is undecided, 130 interrupted.\n";
  return text.str();
}

ExitCode dispatch(std::vector<std::string> words) {
  const std::vector<Command> commands = allCommands();
  const auto named = std::find_if(commands.begin(), commands.end(), [&](const Command &command) {
    return !words.empty() && words.front() == command.name;
  });
  const Command &command = named == commands.end() ? commands.front() : *named;
  if (named != commands.end())
    words.erase(words.begin());
  const Arguments arguments = parse(command, words);
  if (arguments.has("help"))
    printResult(help(command, named == commands.end()));
  else if (arguments.has("version"))
    printResult(fmt::format("sintegrity {}\n", version()));
  else
    return command.run(arguments);
  return Success;
}

} // namespace

std::vector<Command> allCommands() {
  return {checkCommand(),   explainCommand(), runCommand(),     leaksCommand(),
          revealsCommand(), verifyCommand(),  certifyCommand(), fmtCommand(),
          fixCommand(),     lspCommand(),     serveCommand()};
}

std::string_view version() { return SINTEGRITY_VERSION; }

int runCommandLine(std::vector<std::string> words) {
  try {
    const ExitCode code = dispatch(std::move(words));
    flushResults();
    return code;
  } catch (const UsageError &error) {
    printProblem("error", error.what());
    return WrongCall;
  } catch (const symbolic::Interrupted &) {
    printProblem("error", "interrupted, so there is no result");
    return Interrupted;
  } catch (const std::bad_alloc &) {
    printProblem("error", "this is past the limit of the memory available");
    return Rejected;
  }
}

} // namespace sintegrity
