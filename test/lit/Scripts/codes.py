"""Each code has an explanation whose programs behave as it says, and a lit case that raises it."""
import re
import sys
from pathlib import Path

from tool import as_json, diagnostics, run


def expand(listing):
    text = re.sub(r"<(\d+) times (.)>", lambda m: m[2] * int(m[1]), listing)
    text = re.sub(r"<U\+(\w+)>", lambda m: chr(int(m[1], 16)), text)
    return re.sub(rb"<([0-9A-F]{2})>", lambda m: bytes([int(m[1], 16)]), text.encode())


LEAKING = {"above-provided", "exec-breaks-theory", "secret-reaches-public", "insecure-send",
           "secret-picks-protocol", "label-mismatch", "call-breaks-theory", "regrades-too-low",
           "unsynchronized-branches", "no-labels-fit"}
root = Path(sys.argv[1])
table = (root / "include/sintegrity/support/codes.h").read_text(encoding="utf-8")
codes = re.findall(r'\w\{"([a-z0-9-]+)", "', table)
assert len(codes) > 30 and codes == run("explain").stdout.decode().split()
tests = "".join(path.read_text(encoding="utf-8") for pattern in ("*.sint", "*.test", "*.py")
                for path in (root / "test/lit").rglob(pattern))
# No program is known to raise it. test/unit/verdict_test.cpp does.
codes.remove("internal-error")
for code in codes:
    programs = run("explain", code).stdout.decode().split("breaks the rule:")[1]
    wrong, repaired = programs.split("Its repair:")
    if code.startswith("policy-"):
        logs = [run("verify", "-", "--format=sarif", text=text).stdout.decode()
                for text in (wrong, repaired)]
        assert [re.findall(r'"ruleId": "(.*)"', log) for log in logs] == [[code], []], code
        continue
    flags = ["--strict"] if code == "not-full-form" else []
    assert [entry["code"] for entry in diagnostics(expand(wrong), *flags)] == [code], code
    assert diagnostics(repaired, *flags) == [], code
    if code in LEAKING:
        assert as_json("leaks", "-", text=wrong)["result"] != "none-found", code
    assert f"[{code}]" in tests, f"no lit test raises {code}"
