#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/run.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

/// Inference leaves out the call of a process whose header `signature` rejects. The playground runs
/// such a program all the same.
TEST(Executable, ACallThatIsLeftInACopyRunsAtUnknownLevels) {
  const std::unique_ptr<Unit> unit = check("", R"(
secrecy #hi < () #lo < (#hi) end
theory T[a] end
stype signature end
proc signature
  proc Bad[T] provide (x : 1[a]) using (y : 1[#hi]) at [a] = wait y; close x
  proc Leaf provide (y : 1) = close y
  proc Middle[T] provide (x : 1) using () = instantiate y = Leaf(); instantiate x = Bad[](y)
  proc Main provide (x : 1[#hi]) = instantiate x = Middle()
end
exec Main
)");
  ASSERT_FALSE(unit->passed(Pass::Signature));
  const Executable code(*unit);
  sintegrity::Run run(code, {});
  EXPECT_EQ(run.advanceTo(100), Status::Finished);
}

} // namespace
} // namespace sintegrity
