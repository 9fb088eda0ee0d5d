#include "io.h"
#include "output.h"
#include "proof_files.h"
#include "running.h"
#include "sintegrity/certify/certificate.h"

namespace sintegrity {
namespace {

ExitCode writeCertificate(const Arguments &arguments) {
  Reporter reporter(arguments, {"text"});
  const std::string output = arguments.text("output", "-");
  refuseOverwrite(output, {arguments.file()});
  const std::unique_ptr<Unit> unit =
      loadForRunning(arguments, reporter, arguments.has("unchecked"), "have Coq judge it");
  if (!unit)
    return Rejected;
  try {
    writeFile(output, certificate(Executable(*unit), proofFiles()));
  } catch (const PastLimit &past) {
    printProblem(
        "error",
        fmt::format("this program gets no certificate: it is past the limit of {}", past.limit));
    return Rejected;
  }
  return Success;
}

} // namespace

Command certifyCommand() {
  return {"certify",
          "FILE",
          "Write a Coq file that proves the program noninterferent.",
          {
              {"output,o", "FILE", "write it there, for 'coqc FILE' to check"},
              {"unchecked", "", "write one for a rejected program too, with guessed labels"},
              setFlag,
              colourFlag,
          },
          writeCertificate};
}

} // namespace sintegrity
