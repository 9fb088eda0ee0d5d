#include "sintegrity/tools/command.h"

#include <cstdio>
#include <cstdlib>

#if defined(__GLIBC__) && __has_include(<sys/mman.h>)
#include <malloc.h>
#include <sys/mman.h>
#endif

#if defined(M_TOP_PAD) && defined(MADV_POPULATE_WRITE)
/// ANTLR's tables fill this much heap in every run, some of it before `main`. One call maps it
/// faster than a fault for each page does: most of a millisecond on a virtual machine.
[[gnu::constructor(101)]] static void mapHeapAhead() {
  constexpr size_t page = 4 << 10;
  constexpr int ahead = 800 << 10;
  mallopt(M_TOP_PAD, ahead);
  mallopt(M_MMAP_THRESHOLD, 2 * ahead);
  void *start = std::aligned_alloc(page, ahead);
  madvise(start, ahead, MADV_POPULATE_WRITE);
  std::free(start);
}
#endif

int main(int argc, char **argv) {
  const int code = sintegrity::runCommandLine({argv + 1, argv + argc});
#ifdef SINTEGRITY_QUICK_EXIT
  // To free ANTLR's tables is a tenth of a small check.
  std::fflush(nullptr);
  std::_Exit(code);
#endif
  return code;
}
