// The grammar says which keywords and which kinds of name may come next. Inside a step, the text is
// cut there and checked: the hole that the cut leaves has the types of the open channels.
#include "occurrences.h"
#include "protocol.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/next.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

/// A step may have a copy for each way to it.
constexpr size_t mostCopies = 16;

class Completer {
public:
  /// The word that is being typed starts at `start`, and `following` is the token after it.
  Completer(const Document &document, uint32_t start, std::string_view following)
      : document_(document), program_(document.mended().ast), following_(following) {
    // What is mended may reach into the step that is being typed, so that is taken as it is.
    const std::string_view original = document.source().text().substr(0, start);
    const std::string_view mended = document.mended().source.text().substr(0, start);
    const size_t stepStart = original.find_last_of(";{|>") + 1;
    text_ = std::string(mended.substr(0, stepStart));
    for (size_t i = stepStart; i < start; ++i)
      text_ += mended[i] == ';' ? ';' : original[i];
    next_ = whatMayFollow(text_);
    if (has(Next::Step) || !next_.step.empty())
      cutAt(next_.step.empty() ? start : next_.step.front().begin, start);
  }

  Suggestions suggest() {
    for (const Protocol &protocol : protocols_)
      addFrom(protocol);
    if (protocols_.empty())
      addUntyped();
    if (has(Next::Variable))
      addVariables();
    if (has(Next::Level))
      addAll(Suggestion::Level, program_.levels);
    if (has(Next::Type) || has(Next::Enum))
      addTypes();
    if (has(Next::Operand)) {
      addElementVariables();
      addMembers();
      addFunctions();
    }
    if (has(Next::Theory))
      addAll(Suggestion::Theory, program_.theories);
    if (has(Next::Process))
      addProcesses();
    for (const std::string &keyword : next_.keywords)
      if (mayUse(keyword))
        add({Suggestion::Keyword, keyword});
    return std::move(found_);
  }

private:
  bool has(Next::Role role) const { return next_.roles.contains(role); }
  std::string word(Span span) const { return text_.substr(span.begin, span.end - span.begin); }

  void cutAt(uint32_t step, uint32_t cursor) {
    cut_ = std::make_unique<Unit>("", Decoded{text_.substr(0, step).append("?").append(
                                          document_.source().text().substr(cursor))});
    cut_->facts.values.emplace();
    runPasses(*cut_, {Pass::Ifc});
    std::vector<std::string> words;
    for (const Span span : next_.step)
      words.push_back(word(span));
    for (const Proc &proc : cut_->program.procs)
      for (const ActionId id : proc.actions)
        if (const Span span = cut_->program.spanOf(id);
            cut_->program.actions[id].kind == Action::Hole && span.empty() && span.begin <= step &&
            protocols_.size() < mostCopies && cut_->facts.typing &&
            cut_->facts.typing->verdict[id] != Typing::Unreached &&
            tokenize(word({span.begin, step})).tokens.empty())
          protocols_.emplace_back(*cut_, proc, id, words);
  }

  void add(Suggestion suggestion) {
    if (!suggestion.label.empty() && labels_.insert(suggestion.label).second)
      found_.push_back(std::move(suggestion));
  }

  void add(const Suggestions &suggestions) {
    for (const Suggestion &suggestion : suggestions)
      add(suggestion);
  }

  template <class Words> void addAll(Suggestion::Kind kind, const Words &words) {
    for (const Word &each : words)
      if (!each.span.empty())
        add({kind, program_.spell(each)});
  }

  void addFrom(const Protocol &protocol) {
    if (has(Next::Step))
      add(protocol.steps());
    if (has(Next::Channel) || has(Next::Operand))
      add(protocol.channels());
    if (has(Next::Operand))
      add(protocol.values());
    if (has(Next::Bound))
      add(protocol.provided());
    if (has(Next::Branches) && following_ != "{")
      add(protocol.allBranches(true));
    if (has(Next::Label) && next_.step.size() == 3 && following_ == "}")
      add(protocol.allBranches(false));
    if (has(Next::Label))
      add(protocol.labels());
  }

  /// Where an earlier error hides the types.
  void addUntyped() {
    if (has(Next::Label))
      addAll(Suggestion::Label, program_.options);
    if (!has(Next::Channel) && !has(Next::Bound) && !has(Next::Operand))
      return;
    // A function that is being typed has no tree, so its names are its words.
    if (word(next_.definition.front()) == "fn")
      for (size_t i = 2; i + 1 < next_.definition.size(); ++i)
        if (const std::string after = word(next_.definition[i + 1]);
            isName(word(next_.definition[i])) &&
            (after == "," || after == ")" || after == "=" || after == "in"))
          add({Suggestion::Value, word(next_.definition[i])});
    for (const ast::Local &local : program_.locals)
      if (local.name && next_.definition.front().begin <= local.span.begin &&
          local.span.end < text_.size())
        add({Suggestion::Channel, program_.spell(local)});
  }

  /// The parameters of `stype T<A, B>` or `proc P<A, B>` come first.
  void addTypes() {
    const std::vector<Span> &words = next_.definition;
    for (size_t i = 3; i < words.size() && word(words[2]) == "<" && word(words[i - 1]) != ">";
         i += 2)
      add({Suggestion::Type, word(words[i]), "a type parameter"});
    for (const ast::TypeDef &definition : program_.typeDefs)
      if (!definition.span.empty() &&
          (has(Next::Type) || definition.kind != ast::TypeDef::Protocol))
        add({Suggestion::Type, program_.spell(definition),
             definition.isEnum()                     ? "an enum"
             : definition.kind == ast::TypeDef::Data ? "a data type"
                                                     : ""});
    if (has(Next::Enum))
      add({Suggestion::Type, "bool", "an enum"});
  }

  /// The `x` of each `[... for x in ...]` around the cursor, which is bound only after it.
  void addElementVariables() {
    constexpr size_t reach = 2'000;
    const std::string_view rest = document_.source().text().substr(text_.size(), reach);
    std::string_view previous;
    int depth = 0;
    int outermost = 0;
    for (const Span span : tokenize(rest).tokens) {
      const std::string_view token = rest.substr(span.begin, span.end - span.begin);
      if (token == ";" || token == "{" || token == "}")
        return;
      depth += int(token == "[" || token == "(") - int(token == "]" || token == ")");
      outermost = std::min(outermost, depth);
      if (previous == "for" && depth == outermost && isName(token))
        add({Suggestion::Value, std::string(token), "an element"});
      previous = token;
    }
  }

  void addFunctions() {
    for (const ast::Proc &function : program_.functions)
      add({Suggestion::Process, program_.spell(function), "a function"});
    // The built-in ones are of use only with data.
    if (program_.functions.size() > 0 ||
        std::ranges::count(program_.typeDefs, ast::TypeDef::Data, &ast::TypeDef::kind) > 0)
      for (const std::string_view name : ast::builtinNames)
        add({Suggestion::Process, std::string(name), "a built-in function"});
  }

  void addMembers() {
    for (const ast::Constant &constant : program_.constants)
      add({Suggestion::Label, program_.spell(constant), "a constant"});
    for (const ast::TypeDef &definition : program_.typeDefs)
      if (definition.kind == ast::TypeDef::Listed)
        for (const ast::Tag &member : program_.tags.slice(definition.members))
          add({Suggestion::Label, program_.spell(member),
               "a member of " + program_.spell(definition)});
  }

  /// Those of `theory T[`, or of `proc P[T]`.
  void addVariables() {
    const std::vector<Span> &words = next_.definition;
    size_t at = 1;
    while (at < words.size() && word(words[0]) != "theory" && word(words[at - 1]) != "[")
      ++at;
    if (at == words.size() || (at > 1 && word(words[0]) != "proc"))
      return;
    for (const Theory &theory : program_.theories)
      if (theory.name == program_.names.find(word(words[at])))
        addAll(Suggestion::Variable, std::span(program_.variables.begin() + theory.variables.first,
                                               theory.variables.size()));
  }

  void addProcesses() {
    const ast::Program &program = cut_ ? cut_->ast : program_;
    for (const ast::ProcId id : program.procs.ids())
      if (protocols_.empty() || protocols_.front().mayCall(id))
        add({Suggestion::Process, program.spell(program.procs[id])});
  }

  /// A step's keyword needs a channel that is ready for it.
  bool mayUse(const std::string &keyword) const {
    constexpr std::array acts{"select", "case", "send", "wait", "close", "forward"};
    return protocols_.empty() || std::ranges::count(acts, keyword) == 0 ||
           std::ranges::any_of(found_, [&](const Suggestion &step) {
             return step.label.starts_with(keyword + " ");
           });
  }

  const Document &document_;
  const ast::Program &program_;
  std::string_view following_;
  std::string text_;
  Next next_;
  std::unique_ptr<Unit> cut_;
  std::vector<Protocol> protocols_;
  Suggestions found_;
  std::set<std::string> labels_;
};

} // namespace

std::string Suggestion::text() const {
  if (branches.empty())
    return label;
  const std::string all =
      joined(branches, " | ", [](const std::string &tag) { return tag + " ->"; });
  return braces ? "{ " + all + " }" : all;
}

Completion complete(const Document &document, uint32_t offset) {
  const Source &source = document.source();
  const auto [tokens, comments] = tokenize(source.text());
  Completion completion{{offset, offset}};
  if (std::ranges::any_of(comments, [&](Span s) { return s.begin < offset && offset < s.end; }) ||
      std::ranges::any_of(document.unit().diagnostics.sorted(), [&](const Diagnostic &error) {
        return error.code == &code::unclosedComment && error.span.begin < offset;
      }))
    return completion;
  const auto after = std::ranges::lower_bound(tokens, offset, {}, &Span::begin);
  if (after != tokens.begin() && offset <= after[-1].end)
    if (const std::string longer = std::string(source.text(after[-1])) + "x";
        isName(longer) || isLevel(longer))
      completion.replaces.begin = after[-1].begin;
  completion.suggestions = Completer(document, completion.replaces.begin,
                                     after == tokens.end() ? "" : source.text(*after))
                               .suggest();
  if (source.text(completion.replaces).starts_with('#'))
    std::erase_if(completion.suggestions,
                  [](const Suggestion &each) { return each.kind != Suggestion::Level; });
  return completion;
}

} // namespace sintegrity::ide
