#include "tokens.h"

#include "sintegrity/support/limits.h"

namespace sintegrity {

TokenWindow::TokenWindow(std::string_view text) : scanner_(text) {
  window_.push_back(nothing_);
  current_ = &peek();
}

void TokenWindow::fetch() {
  const Scanned token = scanner_.next();
  int depth = window_.back().depth;
  switch (token.type) {
  case Grammar::LPAREN:
  case Grammar::LBRACKET:
  case Grammar::LBRACE: ++depth; break;
  case Grammar::RPAREN:
  case Grammar::RBRACKET:
  case Grammar::RBRACE: --depth; break;
  default: break;
  }
  window_.emplace_back(token, depth);
  ++size_;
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
