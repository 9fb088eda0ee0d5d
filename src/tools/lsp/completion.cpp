// Completion cuts the text at the action being typed, and checks that. The hole that the cut leaves
// has the types of the open channels, whatever comes after it.
#include "requests.h"
#include "sintegrity/analysis/context.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity::lsp {
namespace {

constexpr size_t longestAction = 200;

enum ItemKind {
  Function = 3,
  Variable = 6,
  Interface = 8,
  Keyword = 14,
  Snippet = 15,
  EnumMember = 20,
  Constant = 21
};

Json item(const std::string &label, ItemKind kind, const std::string &detail = "") {
  return {{"label", label}, {"kind", kind}, {"detail", detail}};
}

/// The words of the action before the cursor, without one that is still being typed.
struct Typed {
  Typed(const Source &source, uint32_t cursor) : start(cursor) {
    const auto [tokens, comments] = tokenize(source.text());
    inComment = std::any_of(comments.begin(), comments.end(),
                            [&](Span s) { return s.begin < cursor && cursor < s.end; });
    const auto after = std::partition_point(tokens.begin(), tokens.end(),
                                            [&](Span s) { return s.begin < cursor; });
    for (auto token = after; token != tokens.begin() && words.size() <= longestAction;) {
      const std::string_view text = source.text(*--token);
      if (text == ";" || text == "->" || text == "→" ||
          (text == "=" && token != tokens.begin() &&
           (source.text(token[-1]) == "]" || source.text(token[-1]) == ")")))
        break;
      start = token->begin;
      if (token->end < cursor || !(isName(std::string(text) + "x") || text.starts_with('#')))
        words.insert(words.begin(), text);
    }
  }

  uint32_t start;
  std::vector<std::string_view> words;
  bool inComment;
};

class Completer {
public:
  Completer(const Unit &unit, const Proc &proc, ActionId hole, std::string lineBreak)
      : program_(unit.program), facts_(unit.facts), provided_(proc.provided().channel),
        context_(contextAt(program_, facts_, proc, hole)), lineBreak_(std::move(lineBreak)) {}

  /// Null where no channel or label fits.
  Json complete(const std::vector<std::string_view> &words) const {
    if (words.empty() || (words.size() == 1 && words[0] == "("))
      return actions();
    if (words.size() >= 2 && (words[0] == "select" || words[0] == "case"))
      return labels(words);
    if (words.size() == 3 && words[2] == "=")
      return {};
    const std::string_view last = words.back();
    for (const auto &[word, kind] :
         std::map<std::string_view, Action::Kind>{{"select", Action::Select},
                                                  {"case", Action::Case},
                                                  {"receive", Action::Receive},
                                                  {"wait", Action::Wait},
                                                  {"close", Action::Close},
                                                  {"to", Action::Send}})
      if (last == word && words[0] != "forward")
        return channels([&, kind = kind](ChannelId id) { return due(id) == kind; });
    if (last == "send" || words[0] == "forward" ||
        std::find(words.begin(), words.end(), "(") != words.end())
      return channels([&](ChannelId id) { return (id == provided_) == (last == "to"); });
    return {};
  }

private:
  const Type &shape(ChannelId channel) const { return facts_.types->shape(context_.at(channel)); }
  Action::Kind due(ChannelId channel) const {
    return actionFor(shape(channel), channel == provided_);
  }
  std::string detail(ChannelId channel) const {
    return spellBinding(program_, facts_, channel, context_.at(channel));
  }

  template <class Filter> Json channels(const Filter &wanted) const {
    Json items = Json::array();
    for (const auto &[channel, type] : context_)
      if (wanted(channel))
        items.push_back(item(program_.spell(channel), Variable, detail(channel)));
    return items;
  }

  Json labels(const std::vector<std::string_view> &words) const {
    const bool isCase = words[0] == "case";
    const bool opened = words.size() > 2;
    Json items = Json::array();
    for (const auto &[channel, type] : context_) {
      if (program_.channels[channel].name != program_.names.find(words[1]) ||
          due(channel) != (isCase ? Action::Case : Action::Select) || (opened && !isCase))
        continue;
      const IdRange<OptionId> options = shape(channel).options;
      const auto tag = [&](OptionId id) { return program_.spell(program_.options[id]); };
      if (isCase && words.size() <= 3) {
        const std::string branches =
            joined(options, "", [&](OptionId id) { return lineBreak_ + "| " + tag(id) + " -> "; });
        items.push_back(item("{ " + joined(options, " | ", tag) + " }", Snippet, "all branches"));
        items.back()["insertText"] = opened ? branches : "{" + branches + lineBreak_ + "}";
        items.back()["insertTextMode"] = 1;
      }
      if (!isCase || opened)
        for (const OptionId id : options)
          items.push_back(
              item(tag(id), EnumMember, "then " + spell(program_, program_.options[id].next)));
    }
    return items;
  }

  Json actions() const {
    Json items = Json::array();
    const auto offer = [&](const std::string &text, ChannelId channel) {
      items.push_back(item(text, Keyword, detail(channel)));
    };
    for (const auto &[channel, type] : context_) {
      const std::string &name = program_.spell(channel);
      switch (due(channel)) {
      case Action::Select: offer("select " + name, channel); break;
      case Action::Case: offer("case " + name, channel); break;
      case Action::Receive: offer(freshName() + " = receive " + name, channel); break;
      case Action::Wait: offer("wait " + name, channel); break;
      case Action::Send:
        for (const auto &[other, otherType] : context_)
          if (other != channel && other != provided_ &&
              facts_.types->equal(otherType, shape(channel).payload))
            offer(fmt::format("send {} to {}", program_.spell(other), name), channel);
        break;
      default:
        if (context_.size() == 1)
          offer("close " + name, channel);
      }
      if (context_.size() == 2 && channel != provided_ &&
          facts_.types->equal(type, context_.at(provided_)))
        offer(fmt::format("forward {} to {}", name, program_.spell(provided_)), channel);
    }
    items.push_back(item("regrade", Keyword, "go on as a new process, at a lower level"));
    items.push_back(item("instantiate", Keyword, "start a process"));
    return items;
  }

  std::string freshName() const {
    std::string name = "y";
    while (std::any_of(context_.begin(), context_.end(),
                       [&](const auto &entry) { return program_.spell(entry.first) == name; }))
      name += '\'';
    return name;
  }

  const Program &program_;
  const Facts &facts_;
  ChannelId provided_;
  Context context_;
  std::string lineBreak_;
};

/// The names that are defined, for where the protocol has nothing to say.
Json names(const Program &program, const std::vector<std::string_view> &words, bool inBody) {
  Json items = Json::array();
  const auto add = [&](const auto &definitions, ItemKind kind) {
    for (const Word &word : definitions)
      items.push_back(item(program.spell(word), kind));
  };
  const std::string_view last = words.empty() ? "" : words.back();
  if (last == "exec" || (inBody && last == "=")) {
    add(std::span(program.procs.begin(), program.writtenProcs.size()), Function);
    return items;
  }
  if (last != ":")
    add(program.levels, Constant);
  if (!inBody && last != "[")
    add(program.typeDefs, Interface);
  return items;
}

} // namespace

Json completion(const Document &document, const Json &params) {
  const Source &source = document.source();
  const uint32_t cursor = document.offset(params.at("position"));
  const Typed typed(source, cursor);
  if (typed.inComment)
    return Json::array();
  std::string text(document.mended().source.text().substr(0, typed.start));
  const std::unique_ptr<Unit> cut =
      check("", text.append("?").append(source.text().substr(cursor)));
  for (const Proc &proc : cut->program.procs)
    for (const ActionId id : proc.actions) {
      const Action &action = cut->program.actions[id];
      if (action.kind != Action::Hole || action.span.begin > typed.start ||
          !tokenize(source.text({action.span.begin, typed.start})).tokens.empty())
        continue;
      Json items;
      if (cut->facts.typing && cut->facts.typing->verdict[id] != Typing::Unreached)
        items =
            Completer(*cut, proc, id, source.separatorBefore(typed.start)).complete(typed.words);
      return items.is_null() ? names(document.unit().program, typed.words, true) : items;
    }
  return names(document.unit().program, typed.words, false);
}

} // namespace sintegrity::lsp
