"""A .sint file is a case: see Scripts/case.py. A .test file has RUN lines of its own."""
import os
import resource
import sys
from pathlib import Path

import lit.formats

config = globals()["config"]
params = globals()["lit_config"].params
here = Path(__file__).resolve().parent
root = here.parents[1]
build = Path(params["build"]).resolve()

config.name = "sintegrity"
config.test_format = lit.formats.ShTest(
    execute_external=True, preamble_commands=['[[ "%s" != *.sint ]] || %scripts/case.py "%s"'])
config.suffixes = [".sint", ".test"]
config.excludes = ["Inputs", "Scripts"]
config.test_source_root = str(here)
config.test_exec_root = str(build / "test" / "lit")
config.environment.update(
    PATH=os.pathsep.join([str(build / "bin"), params["llvm"], os.environ["PATH"]]),
    PYTHONPATH=str(root / "utils" / "python"), PYTHONDONTWRITEBYTECODE="1", LC_ALL="C.UTF-8",
    HOME=os.environ.get("HOME", "/tmp"), UPDATE_GOLDEN=params.get("update", ""),
    # So that a sanitizer's report is never taken for a rejected program.
    ASAN_OPTIONS=f"exitcode=99:{os.environ.get('ASAN_OPTIONS', '')}",
    UBSAN_OPTIONS="exitcode=99")
config.substitutions += [
    ("%scripts/", f'"{sys.executable}" "{here}/Scripts"/'),
    ("%python", f'"{sys.executable}"'),
    ("%exits", f'bash "{here}/Scripts/exits.sh"'),
    ("%golden", f'bash "{here}/Scripts/golden.sh"'),
    ("%examples", f'"{root}/examples"'),
    ("%root", f'"{root}"'),
    ("%build", f'"{build}"'),
]
if params.get("packages") == "1":
    config.available_features.add("packages")
if params.get("site") == "1":
    config.available_features.add("site")
if params.get("proof"):
    config.available_features.add("coq")
    config.environment["SINTEGRITY_PROOF"] = params["proof"]
if params["sanitized"] == "1":
    config.available_features.add("sanitized")
    config.environment["SANITIZED"] = "1"
    # Instrumented, unoptimized frames are many times larger, and tests nest to the limit.
    resource.setrlimit(resource.RLIMIT_STACK, (2**26, resource.getrlimit(resource.RLIMIT_STACK)[1]))
