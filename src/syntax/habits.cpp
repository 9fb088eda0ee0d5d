#include "habits.h"

#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

#include <charconv>

namespace sintegrity {
namespace {

/// Tokens are named by their distance from the one at which the parser stopped.
class HabitFinder {
public:
  HabitFinder(const Source &source, TokenWindow &tokens, Diagnostics &diagnostics)
      : source_(source), tokens_(tokens), diagnostics_(diagnostics) {}

  bool find() {
    return declaration() || branch() || wordOperator() || loop() || update() || scaling() ||
           missingOperator() || filter() || repeatedElement() || function() || radix() ||
           bracedEnum() || ifAsValue() || decoratedNumber() || swap();
  }

private:
  static constexpr ptrdiff_t reach = 200;

  Span span(ptrdiff_t at) const { return tokens_.peek(at).span; }
  Span span(ptrdiff_t first, ptrdiff_t last) const { return {span(first).begin, span(last).end}; }
  std::string text(ptrdiff_t at) const { return std::string(source_.text(span(at))); }
  bool is(ptrdiff_t at, std::initializer_list<std::string_view> words) const {
    return std::ranges::count(words, text(at)) > 0;
  }
  bool isWord(ptrdiff_t at) const { return isName(text(at)); }
  bool endsStep(ptrdiff_t at) const { return is(at, {";", "{", "}", "end", "proc", ""}); }

  /// `meant` reads as "expected `meant`".
  bool report(Span where, std::string_view meant, std::string_view help, std::string fix = "",
              std::vector<Edit> edits = {}) {
    Diagnostic &error =
        diagnostics_.report(code::syntaxError, where, meant, quote(clip(source_.text(where), 40)))
            .help(help);
    if (!edits.empty())
      error.proposals.push_back({{std::move(fix), std::move(edits)}});
    return true;
  }
  bool replace(Span where, const std::string &meant, std::string_view help) {
    return report(where, quote(meant), help, fmt::format("change it to '{}'", meant),
                  {{where, meant}});
  }

  /// `let x = 1`, `let mut x = 1`, `int x = 1`, `x := 1`
  bool declaration() {
    if (const ptrdiff_t name = is(0, {"mut"}) && isWord(1) ? 1 : 0;
        is(-1, {"let", "var", "val", "const", "auto", "int", "bool", "long"}) && isWord(name) &&
        is(name + 1, {"=", ":"}))
      return report(
          span(-1), "a step",
          fmt::format("a name needs no declaration: drop '{}', and write 'x = e'", text(-1)),
          fmt::format("remove '{}'", text(-1)), {{{span(-1).begin, span(name).begin}, ""}});
    return is(0, {":"}) && is(1, {"="}) &&
           replace(span(0, 1), "=", "a name gets its value with '='");
  }

  /// `elif`, `}; else`
  bool branch() {
    if (is(0, {"elif", "elsif", "elseif"}) && is(-1, {"}"}))
      return replace(span(0), "else if", "write 'else if' for a further condition");
    if (!is(-3, {"}"}) || !is(-2, {";"}) || !is(-1, {"else", "elif"}))
      return false;
    return report(span(-2), "'else'", "a ';' ends the 'if': drop the one before 'else'",
                  "remove the ';'",
                  {{span(-2), ""}, {span(-1), is(-1, {"else"}) ? "else" : "else if"}});
  }

  /// `and`, `or`, `not`, `mod` and `xor`, all through the step.
  bool wordOperator() {
    static const std::map<std::string, std::string> signs{
        {"and", "&&"}, {"or", "||"}, {"mod", "%"}, {"xor", "^"}, {"not", "!"}};
    const ptrdiff_t first = is(-1, {"not"}) && !endsStep(0) ? -1 : 0;
    if (!signs.contains(text(first)) || endsStep(first + 1) || is(first + 1, {"="}))
      return false;
    std::vector<Edit> edits;
    for (ptrdiff_t at = first; at < reach && !endsStep(at); ++at) {
      if (!signs.contains(text(at)))
        continue;
      if (!is(at, {"not"})) {
        edits.push_back({span(at), signs.at(text(at))});
        continue;
      }
      // Unlike `!`, it binds less tightly than a comparison.
      ptrdiff_t last = at + 1;
      for (const int depth = tokens_.peek(at).depth;
           last < reach && !endsStep(last + 1) && tokens_.peek(last + 1).depth >= depth &&
           !(tokens_.peek(last).depth == depth &&
             is(last + 1, {"and", "or", "&&", "||", "to", ",", "?", ":"}));)
        ++last;
      edits.push_back({{span(at).begin, span(at + 1).begin}, last > at + 1 ? "!(" : "!"});
      if (last > at + 1)
        edits.push_back({{span(last).end, span(last).end}, ")"});
    }
    std::ranges::stable_sort(edits, {}, [](const Edit &edit) { return edit.span.begin; });
    const std::string &sign = signs.at(text(first));
    return report(span(first), quote(sign),
                  is(first, {"mod", "xor"})
                      ? "'mod' and 'xor' are written '%' and '^'"
                      : "'and', 'or' and 'not' are written '&&', '||' and '!'",
                  fmt::format("change it to '{}'", sign), std::move(edits));
  }

  /// `for (i in 0..9)`, `for (int i = 0; i < n; i++)`, `0..=9`, `continue`
  bool loop() {
    if (is(-1, {"continue"}))
      return report(span(-1), "a step",
                    "there is no 'continue': put the rest of the round inside an 'if'");
    if (is(-1, {".."}) && is(0, {"="}))
      return replace(span(-1, 0), "..", "a range includes both its ends");
    const ptrdiff_t open = is(-1, {"for"}) ? 0 : is(-2, {"for"}) ? -1 : is(-3, {"for"}) ? -2 : -3;
    if (!is(open - 1, {"for"}) || !is(open, {"("}))
      return false;
    ptrdiff_t close = open;
    while (close < reach && tokens_.peek(close).depth >= tokens_.peek(open).depth)
      ++close;
    const ptrdiff_t name = isWord(open + 2) && !is(open + 2, {"in", "of"}) ? open + 2 : open + 1;
    std::string header;
    if (is(name + 1, {"in", "of"}) && name + 2 < close)
      header = fmt::format("{} in {}", text(name), source_.text(span(name + 2, close - 1)));
    else if (is(name + 1, {"="}) && is(name + 3, {";"}) && text(name + 4) == text(name) &&
             is(name + 5, {"<", "<="}) && is(name + 7, {";"}) &&
             std::set<std::string>{text(name) + "++", "++" + text(name), text(name) + " += 1"}
                 .contains(
                     std::string(source_.text(span(name + 8, std::max(close - 1, name + 8))))))
      header = fmt::format("{} in {}..{}{}", text(name), text(name + 2), text(name + 6),
                           is(name + 5, {"<"}) ? " - 1" : "");
    return report(
        span(open), "a name",
        "a loop is written 'for i in 0..9 { ... }', with no parentheses, and includes both ends",
        fmt::format("write 'for {}'", header),
        header.empty() ? std::vector<Edit>()
                       : std::vector<Edit>{{{span(open - 1).end, span(close).end}, " " + header}});
  }

  /// `x++`, `x--`
  bool update() {
    if (!isWord(-1) || !is(0, {"+", "-"}) || text(1) != text(0) || !endsStep(2))
      return false;
    return report(span(0, 1), quote(text(0) + "="),
                  "a name gets a new value with '=', '+=' or '-=', as in 'n += 1'",
                  fmt::format("change it to '{}= 1'", text(0)),
                  {{{span(-1).end, span(1).end}, fmt::format(" {}= 1", text(0))}});
  }

  /// `x *= e`, `a[i].f *= e`
  bool scaling() {
    if (!is(0, {"*", "/", "%", "^"}) || !is(1, {"="}) || endsStep(2))
      return false;
    ptrdiff_t first = -1;
    while (first > -reach && !is(first - 1, {";", "{", "=", "->", ""}))
      --first;
    if (!isWord(first) || (first < -1 && !is(first + 1, {"[", "."})))
      return false;
    ptrdiff_t last = 2;
    while (last < reach && !endsStep(last + 1) && !is(last + 1, {"|"}))
      ++last;
    const std::string meant =
        fmt::format(fmt::runtime(last > 2 ? "= {} {} ({})" : "= {} {} {}"),
                    source_.text(span(first, -1)), text(0), source_.text(span(2, last)));
    return report(span(0, 1), "'='",
                  "only '+=' and '-=' update a name; write the others out, as in 'n = n * 2'",
                  fmt::format("change it to '{}'", clip(meant, 60)), {{span(0, last), meant}});
  }

  /// `a & b`, `a >> b`, `a ** b`
  bool missingOperator() {
    if (is(0, {"&"}) && !is(1, {"{"}) && (isWord(-1) || is(-1, {")", "]"})))
      return report(
          span(0), "an operator",
          "there is no '&' on numbers: '&&' joins bools, and 'n % 2' is the last bit of n");
    if (!is(0, {"*", "<", ">"}) || text(-1) != text(0) || span(-1).end != span(0).begin)
      return false;
    return report(span(-1, 0), "an operator",
                  is(0, {"*"}) ? "there is no '**': multiply, in a 'for' if need be"
                               : "there are no shifts: multiply or divide by a power of two");
  }

  /// `[x for x in xs if c]`
  bool filter() {
    ptrdiff_t open = -1;
    while (open > -reach && !endsStep(open) &&
           tokens_.peek(open - 1).depth >= tokens_.peek(0).depth)
      --open;
    return is(0, {"if"}) && is(open, {"["}) &&
           report(span(0), "']'",
                  "an array has a known length, so none is filtered; pick each element with "
                  "'c ? a : b'");
  }

  /// `[0; 5]`, which is how the type of an array is written.
  bool repeatedElement() {
    if (!is(0, {";"}) || !isNumeral(text(1)) || !is(2, {"]"}))
      return false;
    const std::string meant = " for i in 1.." + text(1);
    // The new variable must hide none that the element reads.
    const bool isSimple = is(-2, {"["}) && !is(-1, {"i"});
    return report(span(0), "'for'", "an array of equal elements is written '[0 for i in 1..5]'",
                  fmt::format("write '{}'", meant.substr(1)),
                  isSimple ? std::vector<Edit>{{{span(-1).end, span(1).end}, meant}}
                           : std::vector<Edit>());
  }

  /// `fn f(x : int)`, and a function with no `return`.
  bool function() {
    ptrdiff_t start = 0;
    while (start > -reach && !is(start, {"fn", "proc"}))
      --start;
    if (!is(start, {"fn"}) || !is(start + 2, {"("}))
      return false;
    const int depth = tokens_.peek(start).depth;
    ptrdiff_t close = start + 2;
    while (close < 0 && tokens_.peek(close).depth > depth)
      ++close;
    if (close == 0 ? is(0, {":"}) : close == -1 && is(0, {":", "->"}))
      return report(span(0), close == 0 ? "',' or ')'" : "'=' or '{'",
                    "a function is written with no types, since it is checked anew for each call");
    return close < -1 && is(close + 1, {"{"}) && missingReturn(close + 1);
  }

  /// `fn f(x) { x + 1 }` and `fn f(x) { y = x }`, given where the body opens.
  bool missingReturn(ptrdiff_t brace) {
    for (ptrdiff_t at = brace; at < 0; ++at)
      if (is(at, {"return"}))
        return false;
    const auto closesBody = [&](ptrdiff_t at) {
      return is(at, {"}"}) && tokens_.peek(at).depth < tokens_.peek(brace).depth;
    };
    ptrdiff_t first = 0;
    while (!is(first - 1, {";", "{", "}"}))
      --first;
    ptrdiff_t end = first;
    while (end < reach && !endsStep(end) &&
           !is(end, {"=", "+=", "-=", "return", "to", "select", "wait", "break"}))
      ++end;
    if (end > first && closesBody(end))
      return report(span(first, end - 1), "'return'", "a function gives its result with 'return'",
                    "insert 'return'", {{{span(first).begin, span(first).begin}, "return "}});
    const bool stepIsWhole = isWord(-1) || isNumeral(text(-1)) || is(-1, {")", "]", "}", ";"});
    return stepIsWhole && closesBody(0) &&
           report(span(0), "'return'", "a function ends with its result, as in '; return x }'");
  }

  /// `0x5`, `0b101`
  bool radix() {
    const std::string word = text(0);
    if (!is(-1, {"0"}) || span(-1).end != span(0).begin || word.size() < 2 ||
        (word[0] != 'x' && word[0] != 'b'))
      return false;
    int64_t number = 0;
    const auto [end, fault] =
        std::from_chars(&word[1], &word[word.size()], number, word[0] == 'x' ? 16 : 2);
    return fault == std::errc() && *end == '\0' &&
           replace(span(-1, 0), std::to_string(number), "numbers are written in decimal");
  }

  /// `enum E { a, b }`
  bool bracedEnum() {
    const ptrdiff_t first = is(-1, {"="}) ? -1 : 0;
    if (!is(first - 2, {"enum"}) || !is(0, {"{"}))
      return false;
    std::vector<std::string> members;
    ptrdiff_t close = 1;
    for (; close < reach && !is(close, {"}", ""}); ++close)
      if (!is(close, {",", "|"}))
        members.push_back(text(close));
    const std::string meant = "= " + joined(members, " | ");
    return report(span(0), first == 0 ? "'='" : "a member",
                  "an enum is written 'enum side = left | right'",
                  fmt::format("change it to '{}'", clip(meant, 60)), {{span(first, close), meant}});
  }

  /// `x = if c { a } else { b }`
  bool ifAsValue() {
    const ptrdiff_t first = is(-1, {"if"}) ? -1 : ifBeforeParenthesis();
    if (!is(first, {"if"}) ||
        !is(first - 1, {"=", "+=", "-=", "send", "return", "declassify", "(", ",", "["}))
      return false;
    const auto after = [&](ptrdiff_t at, std::string_view word) {
      while (at < reach && !is(at, {word, ";", ""}))
        ++at;
      return at;
    };
    const ptrdiff_t open = after(first, "{");
    const ptrdiff_t close = after(open, "}");
    const ptrdiff_t last = after(close + 2, "}");
    constexpr std::string_view help =
        "'if' is a step, and gives no value; pick one with 'c ? a : b'";
    if (!is(open, {"{"}) || !is(close + 1, {"else"}) || !is(close + 2, {"{"}) || !is(last, {"}"}) ||
        open == first + 1 || close == open + 1 || last == close + 3)
      return report(span(first), "a value", help);
    const std::string meant = fmt::format("{} ? {} : {}", source_.text(span(first + 1, open - 1)),
                                          source_.text(span(open + 1, close - 1)),
                                          source_.text(span(close + 3, last - 1)));
    return report(span(first), "a value", help, fmt::format("change it to '{}'", clip(meant, 60)),
                  {{span(first, last), meant}});
  }

  /// `if (c)` reads as a call, so the parser stops only at the `{` after it.
  ptrdiff_t ifBeforeParenthesis() const {
    ptrdiff_t at = -1;
    while (is(0, {"{"}) && at > -reach && !endsStep(at) && !is(at, {"if"}))
      --at;
    return at;
  }

  /// `1.5`, `1_000`
  bool decoratedNumber() {
    const ptrdiff_t dot = is(0, {"."}) ? 0 : -1;
    if (is(dot, {"."}) && isNumeral(text(dot - 1)) && isNumeral(text(dot + 1)))
      return report(span(dot - 1, dot + 1), "a whole number",
                    "there are no fractions: count in a smaller unit, as in 'x * 15 / 10'");
    std::string digits = text(-1) + text(0);
    if (std::erase(digits, '_') == 0 || !isNumeral(text(-1)) || span(-1).end != span(0).begin ||
        !isNumeral(digits))
      return false;
    return replace(span(-1, 0), digits, "a number is written with digits alone");
  }

  /// `a, b = b, a`
  bool swap() {
    ptrdiff_t at = 0;
    while (at < reach && !endsStep(at) && !is(at, {"="}))
      ++at;
    return is(0, {","}) && is(at, {"="}) && tokens_.peek(at).depth == tokens_.peek(0).depth &&
           report(span(0), "'='",
                  "a step binds one name; to swap, write 'old = a; a = b; b = old'");
  }

  const Source &source_;
  TokenWindow &tokens_;
  Diagnostics &diagnostics_;
};

} // namespace

bool reportHabit(const Source &source, TokenWindow &tokens, Diagnostics &diagnostics) {
  return HabitFinder(source, tokens, diagnostics).find();
}

} // namespace sintegrity
