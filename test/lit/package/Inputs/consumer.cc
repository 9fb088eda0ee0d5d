#include <iostream>
#include <sintegrity/sintegrity.h>

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  const sintegrity::Verdict verdict = sintegrity::checkText(text);
  for (const sintegrity::Finding &finding : verdict.diagnostics)
    std::cout << finding.line << ": " << finding.code << '\n';
  return verdict.accepted ? 0 : 1;
}
