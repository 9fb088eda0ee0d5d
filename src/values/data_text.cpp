#include "sintegrity/values/data_text.h"

#include "sintegrity/support/text.h"

#include <charconv>
#include <fmt/format.h>

namespace sintegrity {
namespace {

/// How many arrays start at a position among the words, which is how many end just before it.
size_t bracketsAt(const Sorts &sorts, SortId id, size_t position) {
  size_t count = 0;
  for (; sorts[id].element; id = sorts[id].element)
    count += position % sorts[id].words == 0 ? 1 : 0;
  return count;
}

/// A part of a packed message: its sort, its first leaf, and which of that leaf's elements it is.
struct Part {
  SortId sort;
  size_t leaf = 0;
  size_t index = 0;

  Part element(const Sort &array, size_t i) const {
    return {array.element, leaf, index * array.length + i};
  }
  Part field(const Field &field) const { return {field.sort, leaf + field.leaf, index}; }
  /// For a part with no records.
  size_t offsetIn(const Sorts &sorts, SortId whole) const {
    return sorts.offsetOf(whole, leaf) + index * sorts[sort].words;
  }
};

struct Writer {
  void write(Part part) {
    const Sort &sort = sorts[part.sort];
    if (!sort.hasRecords())
      return writeLeaf(part.sort, words.subspan(part.offsetIn(sorts, whole)));
    for (size_t i = 0; i < (sort.element ? sort.length : sort.fields.size()); ++i) {
      text += i > 0 ? ',' : sort.element ? '[' : '{';
      text += sort.element ? "" : sort.fields[sort.order[i]].name + ":";
      write(sort.element ? part.element(sort, i) : part.field(sort.fields[sort.order[i]]));
    }
    text += sort.element ? ']' : '}';
  }

  void writeLeaf(SortId id, std::span<const int64_t> own) {
    for (size_t i = 0; i < std::min<size_t>(own.size(), sorts[id].words); ++i) {
      text.append(i > 0 ? "," : "").append(bracketsAt(sorts, id, i), '[');
      text += !sorts[id].holdsBools ? std::to_string(own[i]) : own[i] != 0 ? "true" : "false";
      text.append(bracketsAt(sorts, id, i + 1), ']');
    }
  }

  const Sorts &sorts;
  SortId whole;
  std::span<const int64_t> words;
  std::string text{};
};

struct Scanner {
  bool read(Part part) {
    const Sort &sort = sorts[part.sort];
    if (!sort.hasRecords())
      return readLeaf(part.sort, std::span(words).subspan(part.offsetIn(sorts, whole)));
    if (!sort.element)
      return readRecord(part);
    for (size_t i = 0; i < sort.length; ++i)
      if (!take(i > 0 ? "," : "[") || !read(part.element(sort, i)))
        return false;
    return take("]");
  }

  /// The fields may come in any order, and in quotes, as JSON has them.
  bool readRecord(Part part) {
    const Sort &sort = sorts[part.sort];
    for (std::set<const Field *> seen; seen.size() < sort.fields.size();) {
      if (!take(seen.empty() ? "{" : ","))
        return false;
      const size_t quotes = take("\"") ? 1 : 0;
      const std::string_view name = text.substr(0, text.find_first_of("\": \t"));
      const Field *field = sort.field(name);
      if (!field || !seen.insert(field).second || !take(name) || !take("\"", quotes) ||
          !take(":") || !read(part.field(*field)))
        return false;
    }
    return take("}");
  }

  bool readLeaf(SortId id, std::span<int64_t> own) {
    for (size_t i = 0; i < sorts[id].words; ++i)
      if (!take(",", i > 0 ? 1 : 0) || !take("[", bracketsAt(sorts, id, i)) ||
          !readWord(id, own[i]) || !take("]", bracketsAt(sorts, id, i + 1)))
        return false;
    return true;
  }

  bool readWord(SortId id, int64_t &word) {
    if (sorts[id].holdsBools) {
      word = take("true") ? 1 : 0;
      return word == 1 || take("false");
    }
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), word);
    text.remove_prefix(end - text.data());
    return error == std::errc();
  }

  void skipSpace() { text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size())); }

  bool take(std::string_view token, size_t count = 1) {
    for (skipSpace(); count > 0 && text.starts_with(token); --count) {
      text.remove_prefix(token.size());
      skipSpace();
    }
    return count == 0;
  }

  const Sorts &sorts;
  SortId whole;
  std::string_view text;
  std::vector<int64_t> words;
};

} // namespace

std::string describeSort(const Sorts &sorts, SortId id) {
  const Sort &sort = sorts[id];
  if (!sort.fields.empty())
    return "a record " + clip(spellSort(sorts, id), 72);
  if (!sort.element)
    return id == Sorts::tag ? "a name" : sort.holdsBools ? "a bool" : "a number";
  if (sorts[sort.element].element || sort.hasRecords() || sort.element == Sorts::tag)
    return "an array " + clip(spellSort(sorts, id), 72);
  return "an array of " + counted(sort.length, sort.holdsBools ? "bool" : "number");
}

std::string spellSort(const Sorts &sorts, SortId id) {
  std::vector<uint32_t> lengths;
  for (; sorts[id].element; id = sorts[id].element)
    lengths.push_back(sorts[id].length);
  const Sort &inner = sorts[id];
  const auto field = [&](uint32_t i) {
    return inner.fields[i].name + ": " + spellSort(sorts, inner.fields[i].sort);
  };
  std::string text = std::string(lengths.size(), '[') +
                     (inner.hasRecords()     ? "{" + joined(inner.order, ", ", field) + "}"
                      : id == Sorts::boolean ? "bool"
                      : id == Sorts::tag     ? "name"
                                             : "int");
  for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
    text += fmt::format("; {}]", *length);
  return text;
}

std::string spellData(const Sorts &sorts, SortId id, std::span<const int64_t> words) {
  Writer writer{sorts, id, words};
  writer.write({id});
  return std::move(writer.text);
}

std::optional<std::vector<int64_t>> parseData(const Sorts &sorts, SortId id,
                                              std::string_view text) {
  // Each word takes a byte at least.
  if (text.size() < sorts[id].words)
    return std::nullopt;
  Scanner scanner{sorts, id, text, std::vector<int64_t>(sorts[id].words)};
  return scanner.read({id}) && scanner.text.empty() ? std::optional(std::move(scanner.words))
                                                    : std::nullopt;
}

} // namespace sintegrity
