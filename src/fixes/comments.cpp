#include "comments.h"

#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity {

CommentKeeper::CommentKeeper(const Source &source)
    : source_(source), comments_(tokenize(source.text()).comments) {}

bool CommentKeeper::isBlank(Span span) const {
  return source_.text(span).find_first_not_of(" \t\r\n") == std::string_view::npos;
}

uint32_t CommentKeeper::pastTrailing(uint32_t offset) const {
  uint32_t end = offset;
  for (auto next = std::ranges::lower_bound(comments_, offset, {}, &Span::begin);
       next != comments_.end() && source_.lineOf(next->begin) == source_.lineOf(end) &&
       isBlank({end, next->begin});
       ++next)
    end = next->end;
  const uint32_t lineEnd = source_.line(source_.lineOf(end)).end;
  const size_t following = source_.text().find_first_not_of(" \t", end);
  return following >= lineEnd || source_.text()[following] == '}' ? end : offset;
}

uint32_t CommentKeeper::beforeHeading(uint32_t offset) const {
  uint32_t begin = offset;
  for (auto next = std::ranges::lower_bound(comments_, offset, {}, &Span::begin);
       next != comments_.begin() && isBlank({next[-1].end, begin}) &&
       isBlank({source_.line(source_.lineOf(next[-1].begin)).begin, next[-1].begin});
       --next)
    begin = next[-1].begin;
  return begin;
}

bool CommentKeeper::adjust(std::vector<Edit> &edits) const {
  std::vector<Edit> adjusted;
  for (Edit edit : edits) {
    const auto inside = std::ranges::lower_bound(comments_, edit.span.begin, {}, &Span::begin);
    if (inside != comments_.end() && edit.span.contains(*inside))
      return false;
    const uint32_t at = edit.span.begin;
    // Whole steps and branches are inserted with the space that sets them apart.
    const bool precedes = edit.span.empty() && edit.text.find(';') != std::string::npos &&
                          std::isspace(uint8_t(edit.text.back()));
    const bool follows = edit.span.empty() && edit.text.size() > 1 &&
                         (edit.text[0] == ';' || std::isspace(uint8_t(edit.text[0]))) && !precedes;
    if (precedes) {
      edit.span = {beforeHeading(at), beforeHeading(at)};
    } else if (const uint32_t end = follows ? pastTrailing(at) : at; end != at) {
      if (edit.text[0] == ';') {
        adjusted.push_back({edit.span, ";"});
        edit.text.erase(0, 1);
      }
      edit.span = {end, end};
    }
    adjusted.push_back(std::move(edit));
  }
  std::ranges::stable_sort(adjusted, {}, [](const Edit &edit) { return edit.span.begin; });
  edits = std::move(adjusted);
  return true;
}

} // namespace sintegrity
