#include <iostream>
#include <sintegrity/sintegrity.h>

namespace {

/// Made before the first check, and so destroyed after all that the check has made.
struct LastCheck {
  ~LastCheck() { std::cout << "at exit: " << sintegrity::checkText("secrecy ?").diagnostics[0].code << '\n'; }
} lastCheck;

} // namespace

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  const sintegrity::Verdict verdict = sintegrity::checkText(text);
  for (const sintegrity::Finding &finding : verdict.diagnostics)
    std::cout << finding.line << ": " << finding.code << '\n';
  if (sintegrity::verifyText(text).result == sintegrity::PolicyVerdict::Proved)
    std::cout << "its policy is proved\n";
  return verdict.accepted ? 0 : 1;
}
