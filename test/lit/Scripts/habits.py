"""Each habit of another language gets one error, and a fix where there is one."""
from tool import diagnostics, run

PROGRAM = """secrecy #a < () end stype signature {} end proc signature
proc P provide (o : int * 1[#a]) using (i : int * 1[#a]) =
  a = receive i; wait i; x = 0;
  {};
  send x to o; close o
end exec P"""
STEPS = {
    "let x = a": "x = a", "var x = a": "x = a", "int x = a": "x = a", "let mut x = a": "x = a",
    "x := a": "x = a", "x++": "x += 1", "x--": "x -= 1", "x = 0x1f": "x = 31", "x = 0b11": "x = 3",
    "if a > 1 { x = 1 } elif a > 0 { x = 2 }": "if a > 1 { x = 1 } else if a > 0 { x = 2 }",
    "if a > 1 { x = 1 }; else { x = 2 }": "if a > 1 { x = 1 } else { x = 2 }",
    "b = a > 1 and a < 5 or a == 9": "b = a > 1 && a < 5 || a == 9",
    "if not a == 1 and not true { x = 1 }": "if !(a == 1) && !true { x = 1 }",
    "if not (a == 1) { x = 1 }": "if !(a == 1) { x = 1 }",
    "x = a mod 2": "x = a % 2", "x *= 2": "x = x * 2", "x /= a + 1": "x = x / (a + 1)",
    "t = [0; 5]": "t = [0 for i in 1..5]", "t = [a + 1; 5]": None, "declassify a to r": None,
    "if a ≥ 1 { x = 1 }": "if a >= 1 { x = 1 }", "if a ≠ 1 { x = 1 }": "if a != 1 { x = 1 }",
    "for (k in 0..8) { x += k }": "for k in 0..8 { x += k }",
    "for (int k = 0; k < 9; k++) { x += k }": "for k in 0..9 - 1 { x += k }",
    "for k in range(9) { x += k }": "for k in 0..8 { x += k }",
    "for k in range(1, a) { x += k }": "for k in 1..a - 1 { x += k }",
    "for k in 0..=9 { x += k }": "for k in 0..9 { x += k }",
    "for k in 0..9 { if k == a { continue }; x += k }": None,
    "for (k = 9; k > 0; k--) { x += k }": None,
    "if receive i > 1 { x = 1 }": None, "while receive i > 1 { x = 1 }": None,
    "send receive i to o": None, "for k in 1..receive i { }": None, "x += receive i": None,
    "x = if a > 4 { 1 } else { 0 }": "x = a > 4 ? 1 : 0", "x = 1_000": "x = 1000", "x = 1.5": None,
    "t = [1, a]; t[x] *= 3": "t = [1, a]; t[x] = t[x] * 3", "a, x = x, a": None,
    "x = a & 1": None, "x = a >> 1": None, "x = 1 << a": None, "x = a ** 2": None,
    "t = [k for k in [1, a] if k > 1]": None, "t = [1 if a > 0 else 2]": None,
}
CASES = {PROGRAM.format("", wrong): right and PROGRAM.format("", right)
         for wrong, right in STEPS.items()}
CASES[PROGRAM.format("enum E { l, r }", "x = 1")] = PROGRAM.format("enum E = l | r", "x = 1")
CALLER = PROGRAM.format("", "x = f(a)")
for function in ("fn f(n : int) = n", "fn f(n) -> int { return n }", "fn f(n) { m = n + 1 }"):
    CASES[CALLER.replace("proc P", function + " proc P")] = None
for result in ("m", "m + 1", "2 * m", "max(m, 2)", "[m, n][0]", "(m + 1) * 2"):
    function = "fn f(n) { m = n * n; %s } proc P"
    CASES[CALLER.replace("proc P", function % result)] = CALLER.replace(
        "proc P", function % ("return " + result))
for wrong, right in CASES.items():
    found = diagnostics(wrong)
    assert len(found) == 1 and ("help" in found[0] or found[0]["fixes"]), (wrong, found)
    assert run("fix", "-", text=wrong).stdout.decode() == (right or wrong), (wrong, found)

# No fix stands that leaves its step broken, and no guess is taken unasked.
for step in ("x = a b = = 1", "y = 1; x = yy", "x = mx(a, 1)"):
    text = PROGRAM.format("", step)
    assert run("fix", "-", text=text).stdout.decode() == text, step
assert b"x = max(a, 1)" in run("fix", "--change-behaviour", "-", text=text).stdout
tied = PROGRAM.format("", "bat = 1; cat = 2; x = hat")
assert [error["fixes"] for error in diagnostics(tied)] == [[]]
unfinished = PROGRAM.format("", "x = 1").replace("proc P", "fn f(n) { m = n + } proc P")
assert "'return'" not in diagnostics(unfinished)[0]["message"]
