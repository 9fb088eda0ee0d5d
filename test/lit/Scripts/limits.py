"""Input within the limits is checked, and input past one is refused by name, in bounded output."""
import os
import random
import resource

import workloads
from tool import run
from workloads import each, program

# The sanitizers reserve terabytes of address space, and are slow.
SANITIZED = "SANITIZED" in os.environ
MANY = 20_000 if SANITIZED else 1_000_000


def cap_memory():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))


def outcome(text, *command):
    result = run(*command, "-", text=text, preexec_fn=cap_memory)
    assert len(result.stderr) < 100_000
    return result.returncode, result.stderr.decode()


def refused(text, words):
    for command in ("check", "fmt"):
        status, errors = outcome(text, command)
        assert status == 1 and words in errors, (words, errors[:300])


def nests(depth):
    header = "proc P[T] provide (x : s[#bank]) using () at [#bank] = "
    call = "instantiate x = P[]()"
    types = "stype s = &{a -> s}"
    yield program("stype t = " + "(" * depth + "1" + ")" * depth)
    yield program("stype t = " + "+{a -> " * depth + "1" + "}" * depth)
    yield program(types, header + "case x { a -> " * depth + call + "}" * depth)
    yield program(types, header + "(" * depth + call + ")" * depth)
    yield program(theories="theory U[] #bob <= " + "(#bob |_| " * depth + "#bob" + ")" * depth
                  + " end")


for text in nests(1_999):
    for command in (["--dump-ir"], ["fmt"]):
        assert outcome(text, *command) == (0, "")
for text in nests(MANY):
    refused(text, "limit of 2000 nested brackets [limit-exceeded]")

refused("(*" * MANY, "[unclosed-comment]")
refused("?" * MANY, "[stray-character]")
refused("secrecy end " + "proc " * MANY, "[syntax-error]")
refused("secrecy end " + "proc P " * MANY, "past the limit of --max-errors")
refused(random.Random(1).randbytes(MANY), "[binary-file]")
assert "limit of 8192 levels" in outcome(program(levels=each(MANY, "#l@+ < (#l@)")))[1]
assert outcome(program() + "(* \u202e *)\n" * MANY)[0] == 0
assert "1 error and more past the limit" in outcome(program("stype t = " + "u * " * 2000 + "1"))[1]
bad_headers = each(200, "proc P@[T] provide (x : 1[#guest]) using () at [#bank] = close x")
assert outcome(program(procs=bad_headers), "run", "--unchecked", "--verify-configuration")[0] == 0

for name, generate in workloads.GROWTH.items():
    assert outcome(generate(MANY // 20))[0] == int(generate is workloads.far_difference), name
assert outcome(program("stype t = " + "1 * " * (MANY // 4) + "1"), "--dump-ir") == (0, "")
assert outcome(workloads.CHAIN, "run", f"--max-steps={MANY}") == (0, "")
assert "limit of 1000" in outcome(program(
    "stype t = t * 1", "proc Main[T] provide (x : t[#bank]) using () at [#bank] ="
    " instantiate y = Main[](); send y to x; close x", main="Main"), "run")[1]

assert outcome(workloads.cases_in_a_row(40)) == (0, "")
assert "a 'regrade' stops the copying" in outcome(workloads.unlike_cases(40))[1]
assert "limit of 2000 cases on one path" in outcome(workloads.short(
    "proc Main provide (x : s[#bank]) = " + "case x { a -> };" * 2_001 + "instantiate x = Main()"
).replace("stype sink", "stype s = &{a -> s} stype sink"))[1]
assert outcome(workloads.cases_in_a_row(MANY // 1_000, "regrade;")) == (0, "")
assert outcome(workloads.ring(MANY // 200)) == (0, "")
assert outcome(workloads.leaking_ring(MANY // 200))[1].count("error:") == 1

if not SANITIZED:
    unrelated = program(
        theories=f"theory U[{each(40, 'v@', ', ')}] end",
        procs="proc G provide (x : 1) = close x"
              " proc P[U] provide (x : 1[#bank]) using () at [#bank] = instantiate x = G()")
    # Each of the 12! orders of the channels is a use of its own.
    header = f"using ({each(12, 'c@ : 1[#s@]', ', ')})"
    orders = workloads.short(f"""
        proc P provide (x : 1) using ({each(12, 'c@ : 1', ', ')}, h : source) = case h {{
        | a -> instantiate x = P({each(11, 'c@+', ', ')}, c0, h)
        | b -> instantiate x = P(c1, c0, {', '.join(f'c{i}' for i in range(2, 12))}, h) }}
        proc Main provide (x : 1[#bank]) {header[:-1]}, h : source[#bank]) =
          instantiate x = P({each(12, 'c@', ', ')}, h)""", workloads.subset_levels(4))
    for text, limit in ((unrelated, "unequal terms in a theory"), (orders, "steps of work")):
        status, errors = outcome(text)
        assert status == 1 and limit in errors and "no labels fit" not in errors, errors
        assert "a full header" in errors
    for name, text in workloads.MANY_VALUES.items():
        assert outcome(text) == (0, ""), name
    for name, text in workloads.TOO_MANY_VALUES.items():
        status, errors = outcome(text)
        assert status == 1 and errors.count("error:") == errors.count("[limit-exceeded]") == 1, name
    assert "'v0' (256 values)" in outcome(workloads.TOO_MANY_VALUES["four bytes live at once"])[1]
    # Pure steps are blamed where no value multiplies them, and the help for their loop works.
    assert "each call is a copy of its function" in outcome(
        workloads.HUGE_DATA["40 functions that each call the next twice"])[1]
    rounds = "fn f(a) {{ for k in 1..{} {{ a = a * 31 + k }}; return a }}"
    errors = outcome(workloads.with_data("for turn in 1..3 { send f(n) to o }; send 0 to o",
                                         rounds.format("900000")))[1]
    assert "each round of this loop is a copy" in errors and "in this call" in errors, errors
    assert outcome(workloads.with_data("send f(n) to o", rounds.format("[9000000][0]"))) == (0, "")
    assert "too long to dump" in outcome(workloads.cases_in_a_row(40), "--dump-ir")[1]
    many = each(5_000, "c@ : 1", ", ")
    status, errors = outcome(workloads.short(
        f"proc Main provide (x : 1[#bank]) = close x proc P provide (x : 1) using ({many}) ="
        + "regrade;" * 5_000 + each(5_000, "wait c@;") + "close x"))
    assert status == 1 and "steps of work" in errors
    assert outcome(workloads.short(
        "proc Main provide (x : 1[#bank]) = close x"
        f" proc P provide (x : 1) using (s : source, {many}) =" + "case s { _ -> };" * 17
        + "close x"))[1].count("[channel-left-open]") == 1
    assert outcome(workloads.short_subsets(12)) == (0, "")
    assert outcome(workloads.cases_in_a_row(12)) == (0, "")
    assert outcome(workloads.wide_level(5_000)) == (0, "")
    assert "variables in wide running levels" in outcome(workloads.wide_level(50_000))[1]
    assert outcome(workloads.subsets(12)) == (0, "")
    assert outcome(program() + " " * 2**26) == (0, "")
    assert "limit of 128 MiB" in outcome(program() + " " * 2**27)[1]
