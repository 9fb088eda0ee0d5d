#include "sintegrity/symbolic/content.h"

#include <algorithm>

namespace sintegrity::symbolic {
namespace {

constexpr size_t mostWrites = 256;
constexpr size_t shortArray = 32;

/// `x`, if `now` is `before + x` and `x` has no part of `before`. Else none.
Term increaseOf(Terms &terms, Term before, Term now) {
  const Linear increase = terms.linear({0, {{now}, {before, -1}}});
  const Linear old = terms.linear({0, {{before}}});
  const bool isIndependent = std::ranges::none_of(old.parts, [&](const Part &part) {
    return std::ranges::binary_search(increase.parts, part.term, {}, &Part::term);
  });
  return isIndependent && !old.parts.empty() ? terms.sum(increase) : Term();
}

/// A word after a write that `hits` it, or not.
Term afterWrite(Terms &terms, Term hits, Term before, Term value, Term increase) {
  return increase ? terms.add(before, terms.choice(hits, increase, Terms::zero))
                  : terms.choice(hits, value, before);
}

TermList sharedConjuncts(const Terms &terms, Term a, Term b) {
  TermList shared;
  std::ranges::set_intersection(terms.conjuncts(a), terms.conjuncts(b), std::back_inserter(shared));
  return shared;
}

} // namespace

Content::Content(TermList words) {
  if (words.size() == 1)
    word_ = words[0];
  else
    words_ = std::make_shared<TermList>(std::move(words));
}

Term Content::afterWrites(Terms &terms, Term index, Term before) const {
  for (const Write &write : writes_)
    before = afterWrite(terms, terms.all({write.guard, terms.equal(write.index, index)}), before,
                        write.value, terms.known(index) ? write.increase : Term());
  return before;
}

TermList Content::words(Terms &terms, size_t size) const {
  assert(this->size() == size || this->size() == 0);
  terms.meter.spend(size / 8);
  TermList all = words_ ? *words_ : TermList(size, word());
  for (size_t i = 0; !writes_.empty() && i < size; ++i)
    all[i] = afterWrites(terms, terms.constant(int64_t(i)), all[i]);
  return all;
}

Content Content::loadAt(Terms &terms, size_t offset, uint32_t size) const {
  if (!words_)
    return *this;
  const auto wordAt = [&](size_t i) {
    return writes_.empty() ? (*words_)[i]
                           : afterWrites(terms, terms.constant(int64_t(i)), (*words_)[i]);
  };
  if (size == 1)
    return Content(wordAt(offset));
  terms.meter.spend(size / 8);
  TermList element(size);
  for (size_t i = 0; i < size; ++i)
    element[i] = wordAt(offset + i);
  return Content(std::move(element));
}

Content Content::load(Terms &terms, Term index, uint32_t size, uint32_t length) const {
  index = terms.wrap(index, {0, int64_t{length} - 1});
  if (const std::optional<int64_t> position = terms.known(index); position || !words_)
    return loadAt(terms, position.value_or(0) * size, size);
  // An index that is computed, such as that of the best so far, picks among the finished elements.
  if (size == 1 && (terms[index].op == Node::Variable || length > shortArray))
    return Content(afterWrites(terms, index, terms.element(index, *words_)));
  const TermList all = words(terms, size_t{size} * length);
  TermList element;
  TermList column(length);
  for (size_t word = 0; word < size; ++word) {
    for (size_t i = 0; i < length; ++i)
      column[i] = all[i * size + word];
    element.push_back(terms.element(index, column));
  }
  return Content(std::move(element));
}

void Content::storeAt(Terms &terms, size_t offset, const TermList &element, size_t whole) {
  if (!writes_.empty() && element.size() == 1)
    return addWrite(terms, terms.constant(int64_t(offset)), element[0], {});
  if (whole == 1) {
    *this = Content(element[0]);
    return;
  }
  if (words_.use_count() != 1 || !writes_.empty())
    *this = Content(words(terms, whole));
  std::ranges::copy(element, words_->begin() + ptrdiff_t(offset));
}

void Content::store(Terms &terms, Term index, const Content &element, uint32_t size,
                    uint32_t length) {
  index = terms.wrap(index, {0, int64_t{length} - 1});
  const TermList stored = element.words(terms, size);
  const size_t whole = size_t{size} * length;
  if (const std::optional<int64_t> position = terms.known(index))
    return storeAt(terms, *position * size, stored, whole);
  TermList increases(size);
  if (std::ranges::any_of(stored, [&](Term each) { return terms[each].op == Node::Sum; }))
    std::ranges::transform(load(terms, index, size, length).words(terms, size), stored,
                           increases.begin(),
                           [&](Term before, Term now) { return increaseOf(terms, before, now); });
  if (size == 1 && words_)
    return addWrite(terms, index, stored[0], increases[0]);
  TermList all = words(terms, whole);
  for (size_t i = 0; i < whole; ++i)
    all[i] = afterWrite(terms, terms.equal(index, terms.constant(int64_t(i / size))), all[i],
                        stored[i % size], increases[i % size]);
  *this = Content(std::move(all));
}

void Content::addWrite(Terms &terms, Term index, Term value, Term increase) {
  if (!writes_.empty() && writes_.back().index == index) {
    const Write last = writes_.back();
    writes_.pop_back();
    increase = increase && last.increase
                   ? terms.add(terms.choice(last.guard, last.increase, Terms::zero), increase)
                   : Term();
  }
  writes_.push_back({Terms::one, index, value, increase});
  if (writes_.size() > std::min(size(), mostWrites))
    *this = Content(words(terms, size()));
}

bool Content::hasWordsOf(const Content &other) const {
  return word_ == other.word_ &&
         (words_ == other.words_ || (words_ && other.words_ && *words_ == *other.words_));
}

bool Content::operator==(const Content &other) const {
  return hasWordsOf(other) && writes_ == other.writes_;
}

Content Content::choice(Terms &terms, Term condition, const Content &yes, const Content &no) {
  if (yes.size() == 0 || no.size() == 0 || yes == no)
    return yes.size() == 0 ? no : yes;
  if (yes.size() == 1)
    return Content(terms.choice(condition, yes.word(), no.word()));
  if (!yes.hasWordsOf(no)) {
    TermList all = yes.words(terms, yes.size());
    const TermList others = no.words(terms, yes.size());
    for (size_t i = 0; i < all.size(); ++i)
      all[i] = all[i] == others[i] ? all[i] : terms.choice(condition, all[i], others[i]);
    return Content(std::move(all));
  }
  const auto [ownOfYes, ownOfNo] = std::ranges::mismatch(yes.writes_, no.writes_);
  Content merged = yes;
  merged.writes_.resize(ownOfYes - yes.writes_.begin());
  auto left = ownOfYes;
  auto right = ownOfNo;
  // Each way keeps its own order, and where both write at one index, they do so as one.
  while (left != yes.writes_.end() || right != no.writes_.end())
    if (left != yes.writes_.end() && right != no.writes_.end() && left->index == right->index) {
      merged.writes_.push_back({terms.choice(condition, left->guard, right->guard), left->index,
                                terms.choice(condition, left->value, right->value),
                                left->increase && right->increase
                                    ? terms.choice(condition, left->increase, right->increase)
                                    : Term()});
      ++left;
      ++right;
    } else {
      const bool isLeft = left != yes.writes_.end();
      Write write = isLeft ? *left++ : *right++;
      write.guard = terms.all({write.guard, isLeft ? condition : terms.negate(condition)});
      merged.writes_.push_back(write);
    }
  return merged;
}

void Content::fingerprint(std::vector<uint32_t> &key) const {
  key.insert(key.end(), {word_.index, uint32_t(size()), uint32_t(writes_.size())});
  for (size_t i = 0; words_ && i < size(); ++i)
    key.push_back((*words_)[i].index);
  for (const Write &write : writes_)
    key.insert(key.end(), {write.guard.index, write.index.index, write.value.index});
}

Meeting meet(Terms &terms, Term first, Term second) {
  TermList shared = sharedConjuncts(terms, first, second);
  const auto own = [&](Term guard) {
    TermList rest;
    std::ranges::set_difference(terms.conjuncts(guard), shared, std::back_inserter(rest));
    return rest;
  };
  const TermList left = own(first);
  const TermList right = own(second);
  Term isFirst = right.size() == 1 ? terms.negate(right[0]) : terms.all(left);
  for (const Term each : left)
    if (std::ranges::binary_search(right, terms.negate(each)))
      isFirst = each;
  shared.push_back(terms.any({terms.all(left), terms.all(right)}));
  return {terms.all(std::move(shared)), isFirst};
}

size_t closestPair(const Terms &terms, const TermList &guards) {
  size_t best = 1;
  for (size_t second = 1, most = 0; guards.size() > 2 && second < guards.size(); ++second)
    if (const size_t shared = sharedConjuncts(terms, guards[second - 1], guards[second]).size();
        shared >= most) {
      most = shared;
      best = second;
    }
  return best;
}

} // namespace sintegrity::symbolic
