// The SAT solver. Only this layer sees CaDiCaL.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace sintegrity {

/// A variable or its negation. Variable 0 is always true, so the default is `Lit::yes()`.
struct Lit {
  uint32_t code = 0;

  static constexpr Lit of(uint32_t variable) { return {2 * variable}; }
  static constexpr Lit yes() { return {0}; }
  static constexpr Lit no() { return {1}; }
  uint32_t variable() const { return code / 2; }
  bool negative() const { return code % 2 != 0; }
  Lit operator~() const { return {code ^ 1U}; }
  friend bool operator==(Lit a, Lit b) { return a.code == b.code; }
  friend bool operator<(Lit a, Lit b) { return a.code < b.code; }
};

using Lits = std::vector<Lit>;

enum class Answer : uint8_t { Satisfiable, Unsatisfiable, Unknown };

/// Its effort is counted in conflicts, so that its answers are the same on every machine. No
/// literal that it is given may be a constant.
class Solver {
public:
  /// It has room for the variables below this number, and makes more as it meets them.
  explicit Solver(uint32_t variables = 0);
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;
  ~Solver();

  void add(std::span<const Lit> clause);
  /// Keeps a variable that many later clauses will use from being simplified away.
  void keep(Lit lit);
  /// Unknown after `conflicts`, or once `goOn` has given false.
  Answer solve(std::span<const Lit> assumptions, uint64_t conflicts,
               const std::function<bool()> &goOn = {});
  /// Those of the last `solve`.
  uint64_t conflicts() const;
  /// In the model that was just found.
  bool holds(Lit lit) const;
  /// Whether an assumption took part in the failure that was just found.
  bool failed(Lit assumption) const;

private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
};

} // namespace sintegrity
