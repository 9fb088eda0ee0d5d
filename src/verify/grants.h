// What a policy lets each observer learn: as terms, and as the values in one run.
#pragma once

#include "protocol_walk.h"
#include "sintegrity/values/policy_code.h"
#include "sintegrity/verify/verify.h"

namespace sintegrity::verify {

/// Thrown where no problem can be stated.
struct Unstated {
  std::string reason;
  std::string help;
};

/// The policy of a copy of the program, since to compile one adds to a program's tables.
class PolicyText {
public:
  /// Throws `BadQuestion`.
  PolicyText(const Unit &original, const Claim &claim);

  /// 0 if it gives none.
  size_t depth() const { return depth_; }
  bool isNoise(std::string_view channel) const;
  Unit &unit() const { return *unit_; }

private:
  std::unique_ptr<Unit> unit_;
  std::set<std::string, std::less<>> noise_;
  size_t depth_ = 0;
};

class Grants {
public:
  using WalkOf = std::function<const ProtocolWalk &(const std::string &channel)>;

  /// Throws `BadQuestion` or `Unstated`.
  Grants(const Executable &code, const PolicyText &text, const Claim &claim, size_t depth,
         WalkOf walkOf);

  /// One round of an `allow`.
  struct Round : Grant {
    Span allow;
  };
  std::vector<Round> rounds;
  /// The positions of those that an observer is granted.
  std::vector<size_t> grantedTo(const Observer &observer) const;

  /// The words of each round, on a path. Throws `Unstated`.
  std::vector<TermList> termsOn(Terms &terms, symbolic::PureRunner &runner,
                                const symbolic::Path &path) const;
  /// The values of each round, as the interpreter computes them. None if an input is missing.
  std::optional<std::vector<std::string>> valuesOn(const Inputs &inputs) const;

private:
  std::vector<SortId> sortsOf(Name channel);
  int64_t wordOf(const std::string &tag) const;
  /// The position on its channel of an input that the policy reads.
  size_t positionOf(const PolicyCode::Input &input) const;

  const Executable &code_;
  Unit &unit_;
  const Claim &claim_;
  size_t depth_;
  WalkOf walkOf_;
  Budget budget_{limits::work};
  PolicyCode policy_;
  std::optional<FrameLayout> layout_;
  std::vector<LinkedInstruction> linked_;
};

} // namespace sintegrity::verify
