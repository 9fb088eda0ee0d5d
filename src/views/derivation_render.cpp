#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/views/derivation.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Text for pdfLaTeX, which sets only ASCII. Other characters of names show as their code points.
/// In code, `*` and `-o` are arithmetic.
std::string latex(std::string_view text, bool isCode = false) {
  static const std::map<char32_t, std::string_view> macros = {{U'⊢', R"($\vdash$)"},
                                                              {U'⊩', R"($\Vdash$)"},
                                                              {U'⊑', R"($\sqsubseteq$)"},
                                                              {U'⊔', R"($\sqcup$)"},
                                                              {U'⊕', R"($\oplus$)"},
                                                              {U'⊗', R"($\otimes$)"},
                                                              {U'⊸', R"($\multimap$)"},
                                                              {U'⟨', R"($\langle$)"},
                                                              {U'⟩', R"($\rangle$)"},
                                                              {U'∼', R"($\sim$)"},
                                                              {U'≠', R"($\neq$)"},
                                                              {U'…', R"(\ldots{})"},
                                                              {U'∅', R"($\emptyset$)"},
                                                              {U'·', R"($\cdot$)"},
                                                              {U'′', "$'$"},
                                                              {U'γ', R"($\gamma$)"},
                                                              {U'Σ', R"($\Sigma$)"},
                                                              {U'₁', "$_1$"},
                                                              {U'₂', "$_2$"},
                                                              {U'₃', "$_3$"},
                                                              {'#', R"(\#)"},
                                                              {'&', R"(\&)"},
                                                              {'%', R"(\%)"},
                                                              {'^', R"(\textasciicircum{})"},
                                                              {'_', R"(\_)"},
                                                              {'$', R"(\$)"},
                                                              {'~', R"($\sim$)"},
                                                              {'\\', R"($\backslash$)"},
                                                              {'{', R"(\{)"},
                                                              {'}', R"(\})"},
                                                              {'|', R"($\mid$)"},
                                                              {'<', "$<$"},
                                                              {'>', "$>$"},
                                                              {'[', "{[}"},
                                                              {']', "{]}"},
                                                              {'\'', "$'$"}};
  static const std::map<std::string_view, std::string_view> operators = {{"|_|", R"($\sqcup$)"},
                                                                         {"->", R"($\to$)"},
                                                                         {"-o", R"($\multimap$)"},
                                                                         {"* ", R"($\otimes$ )"},
                                                                         {"+{", R"($\oplus$\{)"}};
  std::string result;
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    const auto spelt = std::find_if(operators.begin(), operators.end(), [&](const auto &entry) {
      return text.starts_with(entry.first) &&
             (!isCode || entry.first == "|_|" || entry.first == "->");
    });
    if (spelt != operators.end())
      result += spelt->second;
    else if (macros.contains(character.code))
      result += macros.at(character.code);
    else if (character.code < 0x80)
      result += static_cast<char>(character.code);
    else
      result += fmt::format("{{[}}{}{{]}}", codePointName(character.code));
    text.remove_prefix(spelt != operators.end() ? spelt->first.size() : character.size);
  }
  return result;
}

/// The code of a judgment lies between its context and the type that it provides.
std::string latexOfConclusion(std::string_view text) {
  const size_t turnstile = text.find("⊢");
  if (turnstile == std::string_view::npos)
    return latex(text, !text.starts_with("⊩"));
  const size_t type = text.rfind(" :: ");
  return latex(text.substr(0, turnstile)) + latex(text.substr(turnstile, type - turnstile), true) +
         latex(text.substr(type));
}

// One rule a block, naming the blocks above its line: a nested tree would not fit any page.
constexpr std::string_view preamble = R"(\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-0.5cm}
\setlength{\textheight}{23cm}\setlength{\topmargin}{-1.5cm}
\newcommand{\D}[1]{$\mathcal{D}_{#1}$}
\newcommand{\fails}[1]{\textbf{fails:} \textbf{#1}}
% number, rule, premises, conclusion
\newcommand{\step}[4]{\par\noindent\parbox[c]{1.1cm}{\D{#1}}%
  \parbox[c]{13cm}{\centering\small\sffamily\strut#3\par\vspace{2pt}\hrule\vspace{3pt}#4\par}%
  \hspace{4pt}\parbox[c]{2.7cm}{\small#2}\par\bigskip}
\begin{document}
)";

} // namespace

std::string renderText(const Derivation &derivation) {
  std::string text;
  for (size_t i = 0; i < derivation.size(); ++i) {
    const Inference &inference = derivation[i];
    const std::string indent(2 * inference.depth, ' ');
    const bool continues = i > 0 && derivation[i - 1].children == std::vector{i} &&
                           derivation[i - 1].depth == inference.depth;
    const std::string lead = continues || i == 0 ? indent
                             : indent.empty()    ? "\n"
                                                 : indent.substr(2) + "• ";
    text += fmt::format("{}{}  {}\n", lead, inference.rule, inference.conclusion);
    for (const Premise &premise : inference.premises)
      text += fmt::format("{}    {} {}\n", indent, premise.holds ? "✓" : "✗ FAILS:", premise.text);
  }
  return text;
}

std::string renderLatex(const Derivation &derivation) {
  std::string text(preamble);
  for (size_t i = 0; i < derivation.size(); ++i) {
    std::vector<std::string> above;
    for (const Premise &premise : derivation[i].premises) {
      // A premise that fits a line is not broken across two.
      const std::string_view box = displayWidth(premise.text) < 60 ? R"(\mbox)" : "";
      above.push_back(fmt::format("{}{{{}}}", premise.holds ? box : R"(\fails)",
                                  latex(premise.text, !premise.holds)));
    }
    for (const size_t child : derivation[i].children)
      above.push_back(fmt::format(R"(\D{{{}}})", child));
    text +=
        fmt::format("\\step{{{}}}{{{}}}\n  {{{}}}\n  {{{}}}\n", i, latex(derivation[i].rule),
                    joined(above, " \\qquad\n   "), latexOfConclusion(derivation[i].conclusion));
  }
  return text + "\\end{document}\n";
}

} // namespace sintegrity
