#include "sintegrity/support/render.h"

#include "sintegrity/support/unicode.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// A long line is shown from this many bytes before the caret to this many after.
constexpr uint32_t context = 100;
constexpr size_t tabStop = 4;
/// More notes than this read better as a list, without their source lines.
constexpr size_t mostExcerpts = 2;

constexpr std::string_view untriedRepairs =
    "there was no time to try each repair for this; 'sintegrity fix --change-behaviour' tries more";

constexpr std::string_view bold = "1";
constexpr std::string_view red = "1;31";
constexpr std::string_view green = "1;32";
constexpr std::string_view magenta = "1;35";
constexpr std::string_view cyan = "1;36";

/// Appends source text as a terminal should show it.
void appendShown(std::string &shown, std::string_view text) {
  for (size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t')) {
    shown += printable(text.substr(0, tab));
    shown.append(tabStop - displayWidth(shown) % tabStop, ' ');
    text.remove_prefix(tab + 1);
  }
  shown += printable(text);
}

class Renderer {
public:
  Renderer(const Source &source, bool colour) : source_(source), colour_(colour) {}

  std::string render(const Diagnostic &diagnostic, AlreadySaid &said) const {
    const std::string_view style = diagnostic.severity == Severity::Error ? red : magenta;
    std::string text =
        fmt::format("{} {} [{}]\n", heading(diagnostic.span, nameOf(diagnostic.severity), style),
                    paint(bold, printable(diagnostic.message)), diagnostic.code->name);
    text += excerpt(diagnostic.span, diagnostic.caption, style);
    const auto isNew = [&](uint32_t offset, const std::string &sentence) {
      return said.emplace(diagnostic.code, offset, sentence).second;
    };
    std::set shownLines{source_.lineOf(diagnostic.span.begin)};
    for (const Note &note : diagnostic.notes) {
      if (!isNew(note.span.begin, note.message))
        continue;
      text += fmt::format("{} {}\n", heading(note.span, "note", cyan), printable(note.message));
      if (diagnostic.notes.size() <= mostExcerpts &&
          shownLines.insert(source_.lineOf(note.span.begin)).second)
        text += excerpt(note.span, "", cyan);
    }
    if (!diagnostic.advice.empty() && isNew(UINT32_MAX, diagnostic.advice))
      text += fmt::format("{} {}\n", paint(green, "help:"), printable(diagnostic.advice));
    for (const Fix &fix : diagnostic.fixes)
      text += fmt::format("{} {}\n", paint(green, "fix:"), printable(fix.message));
    if (diagnostic.hasUntriedRepairs && said.emplace(nullptr, 0, untriedRepairs).second)
      text += fmt::format("{} {}\n", paint(green, "help:"), untriedRepairs);
    return text;
  }

private:
  std::string paint(std::string_view style, const std::string &text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
  }

  std::string heading(Span span, std::string_view kind, std::string_view style) const {
    const auto [line, column] = source_.position(span.begin);
    return paint(bold, fmt::format("{}:{}:{}: ", printable(source_.name()), line, column)) +
           paint(style, fmt::format("{}:", kind));
  }

  uint32_t characterStart(uint32_t offset) const {
    while (offset < source_.text().size() && isContinuationByte(source_.text()[offset]))
      ++offset;
    return offset;
  }

  std::string excerpt(Span span, std::string_view caption, std::string_view style) const {
    const uint32_t number = source_.lineOf(span.begin);
    const Span line = source_.line(number);
    const uint32_t caret = std::min(span.begin, line.end);
    const uint32_t from = characterStart(caret - std::min(caret - line.begin, context));
    const uint32_t to = characterStart(std::min(line.end, caret + context));
    const uint32_t caretEnd = std::clamp(span.end, caret, to);

    std::string shown = from > line.begin ? "..." : "";
    appendShown(shown, source_.text({from, caret}));
    const size_t indent = displayWidth(shown);
    appendShown(shown, source_.text({caret, caretEnd}));
    std::string marks =
        "^" + std::string(std::max<size_t>(displayWidth(shown) - indent, 1) - 1, '~');
    appendShown(shown, source_.text({caretEnd, to}));
    if (!caption.empty())
      marks += " " + printable(caption);

    const std::string gutter = fmt::format("{:5}", number);
    return fmt::format("{} | {}{}\n{:{}} | {:{}}{}\n", gutter, shown, to < line.end ? "..." : "",
                       "", gutter.size(), "", indent, paint(style, marks));
  }

  const Source &source_;
  bool colour_;
};

} // namespace

std::string renderText(const Source &source, const Diagnostic &diagnostic, bool colour,
                       AlreadySaid *said) {
  AlreadySaid nothing;
  return Renderer(source, colour).render(diagnostic, said ? *said : nothing);
}

} // namespace sintegrity
