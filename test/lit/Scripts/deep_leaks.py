"""The search deepens by itself, ends on a finite program, and varies any label that is paced."""
from tool import as_json, run
from workloads import each, short

HEADER = "provide (x : 1[#bank]) using (h : source[#bank], l : sink[#guest]) at [#guest] ="


def tries(count, last):
    return short(each(count, f"proc P@ {HEADER} case h {{ a -> instantiate x = P@+(h, l)"
                             " | b -> instantiate x = P0(h, l) }")
                 + f" proc P{count} {HEADER} {last} instantiate x = P0(h, l)"
                 + f" proc Main {HEADER} instantiate x = P0(h, l)")


found = as_json("leaks", "-", text=tries(20, "select l a;"))
assert found["result"] == "leak" and ["a"] * 20 in [r["inputs"].get("h") for r in found["runs"]]
assert as_json("leaks", "-", "--depth=19", text=tries(20, "select l a;"))["result"] == "none-found"
assert b"covered every state" in run("leaks", "-", text=tries(20, "")).stdout

UNEQUAL = short("""proc Main provide (x : 1[#bank])
    using (s : +{get -> 1 | put -> +{one -> 1}}[#bank, #guest], l : sink[#guest]) =
  case s { get -> select l a | put -> select l b; case s { one -> } }; wait s;
  instantiate x = Idle(l)
proc Idle provide (x : 1) using (l : sink) = instantiate x = Idle(l)""")
assert as_json("leaks", "-", text=UNEQUAL)["result"] == "leak"
