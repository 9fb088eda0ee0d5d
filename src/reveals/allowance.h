#pragma once

#include "digest.h"
#include "input_space.h"
#include "sintegrity/values/policy_code.h"

namespace sintegrity::reveals {

/// The expressions of `--allow`. They are the policy of a copy of the program, so that they mean
/// what they would there. Throws `BadQuestion`.
class Allowance {
public:
  Allowance(const InputSpace &space, const std::vector<std::string> &expressions, size_t depth);
  /// Equal for draws that agree on all expressions.
  Digest valueOn(const Draw &draw);

private:
  /// Where a value lies in the frame.
  struct Place {
    uint32_t address;
    uint32_t words;
  };
  /// The expressions as code, for the inputs of one shape.
  struct Compiled {
    std::vector<LinkedInstruction> code;
    std::vector<int64_t> frame;
    /// In the order of `channels_`.
    std::vector<Place> inputs;
    std::vector<Place> results;
  };

  void load(const Sequence &sequence);
  void loadAll(const Draw &draw);
  Compiled compile(const Draw &draw);

  const InputSpace &space_;
  const std::vector<std::string> &expressions_;
  size_t depth_;
  std::unique_ptr<Unit> unit_;
  /// Those that the expressions read, as positions in a draw.
  std::vector<size_t> channels_;
  std::map<std::vector<SortId>, Compiled> compiled_;
  /// The sort of each input that was loaded, with none after each channel; and their data.
  std::vector<SortId> shape_;
  std::vector<int64_t> words_;
};

} // namespace sintegrity::reveals
