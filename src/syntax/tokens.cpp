#include "tokens.h"

#include "sintegrity/support/limits.h"

namespace sintegrity {

TokenWindow::TokenWindow(std::string_view text) : scanner_(text) {
  window_.push_back(nothing_);
  current_ = &peek();
}

namespace {

int depthChange(size_t type) {
  return int(type == Grammar::LPAREN || type == Grammar::LBRACKET || type == Grammar::LBRACE) -
         int(type == Grammar::RPAREN || type == Grammar::RBRACKET || type == Grammar::RBRACE);
}

bool endsExpression(size_t type) {
  switch (type) {
  case Grammar::TO:
  case Grammar::SEMI:
  case Grammar::COMMA:
  case Grammar::EQUAL:
  case Grammar::INCREASE:
  case Grammar::DECREASE:
  case Grammar::BAR:
  case Grammar::ARROW:
  case Grammar::SEND:
  case Grammar::PROC:
  case Grammar::END: return true;
  default: return false;
  }
}

} // namespace

/// Whether the `declassify` that was just scanned is a keyword: an expression and a `to` follow,
/// and that `to` belongs to no earlier word.
bool TokenWindow::startsRelease(int depth) {
  if (!awaitingTo_.empty() && awaitingTo_.back() == depth)
    return false;
  Scanner ahead = scanner_;
  Scanned token = ahead.next();
  const size_t type = token.type;
  const bool isOperand = depthChange(type) > 0 ||
                         (type >= Grammar::TYPE && type <= Grammar::DECLASSIFY) ||
                         type == Grammar::NAME || type == Grammar::NUMBER || type == Grammar::ONE ||
                         type == Grammar::RECEIVE || type == Grammar::NOT ||
                         type == Grammar::MINUS || type == Grammar::LOLLI;
  if (!isOperand || (token.span.begin < lacksTo_.first && depth == lacksTo_.second))
    return false;
  for (int inner = 0; token.type != antlr4::Token::EOF; token = ahead.next())
    if (inner += depthChange(token.type);
        inner < 0 || inner > int(limits::nesting) || (inner == 0 && endsExpression(token.type)))
      break;
  lacksTo_ = {token.span.begin, depth};
  return token.type == Grammar::TO;
}

void TokenWindow::fetch() {
  Scanned token = scanner_.next();
  const int depth = window_.back().depth + depthChange(token.type);
  openSquares_ += int(token.type == Grammar::LBRACKET) - int(token.type == Grammar::RBRACKET);
  if (token.type == Grammar::LOLLI && token.span.end == token.span.begin + 2 && isInType &&
      (openSquares_ > 0 || !isInType())) {
    token = {Grammar::MINUS, {token.span.begin, token.span.begin + 1}};
    scanner_.resumeAt(token.span.end);
  }
  while (!awaitingTo_.empty() && (awaitingTo_.back() > depth ||
                                  (awaitingTo_.back() == depth && endsExpression(token.type))))
    awaitingTo_.pop_back();
  if (token.type == Grammar::DECLASSIFY && startsRelease(depth))
    token.type = Grammar::RELEASE;
  if (token.type == Grammar::SEND || token.type == Grammar::FORWARD ||
      token.type == Grammar::RELEASE)
    awaitingTo_.push_back(depth);
  window_.emplace_back(token, depth);
  ++size_;
}

void TokenWindow::markGrants() {
  int questions = 0;
  for (ptrdiff_t ahead = 1;
       peek(ahead).getType() != antlr4::Token::EOF && peek(ahead).getType() != Grammar::ALLOW;
       ++ahead) {
    Lexeme &token = peek(ahead);
    if (token.depth == peek().depth)
      questions += int(token.type == Grammar::QUESTION) - int(token.type == Grammar::COLON);
    if (questions < 0) {
      token.type = Grammar::GRANTS;
      return;
    }
  }
}

Lexeme &TokenWindow::peek(ptrdiff_t distance) {
  const size_t index = std::max<ptrdiff_t>(static_cast<ptrdiff_t>(position_) + distance, 0);
  while (index >= size_)
    fetch();
  return index + 1 == size_ ? window_.back() : window_[index];
}

void TokenWindow::slide() {
  for (; position_ > 1; --position_, --size_)
    window_.pop_front();
  baseDepth_ = window_.front().depth;
  openSquares_ = 0;
}

void TokenWindow::freeze(bool frozen) {
  nothing_.span = peek().span;
  current_ = frozen ? &nothing_ : &peek();
}

void TokenWindow::consume() {
  if (current_->depth - baseDepth_ > static_cast<int>(limits::nesting))
    throw NestedTooDeeply{current_->span};
  seek(position_ + 1);
}

void TokenWindow::seek(size_t index) {
  position_ = index;
  current_ = &peek();
}

} // namespace sintegrity
