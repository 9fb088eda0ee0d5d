"""Generated programs for the benchmark, each accepted unless it says otherwise."""
from collections.abc import Callable

LEVELS = "#bank < () #alice < (#bank) #bob < (#bank) #guest < (#alice, #bob)"
STOP = "proc Stop[T] provide (x : 1[#bank]) using () at [#bank] = close x"


def program(types: str = "", procs: str = "", theories: str = "", levels: str = LEVELS,
            main: str = "Stop") -> str:
    return (f"secrecy {levels} end\ntheory T[] end\n{theories}\nstype signature\n{types}\nend\n"
            f"proc signature\n{STOP}\n{procs}\nend\nexec {main}[]\n")


def each(count: int, template: str, separator: str = "\n") -> str:
    """The template for each number, with @ for the number and @+ for the next."""
    return separator.join(template.replace("@+", str(i + 1)).replace("@", str(i))
                          for i in range(count))


def surveyors(count: int) -> str:
    return program(
        each(count, "  stype vote@ = &{ask -> +{yes -> vote@ | no -> vote@}}"),
        each(count, """\
  proc Surveyor@[T] provide (w : vote@[#bank,#guest]) using (u : vote@[#bank,#guest]) at [#guest] =
    case w { ask -> select u ask; case u {
    | yes -> select w yes; instantiate w = Surveyor@[](u)
    | no -> select w no; instantiate w = Surveyor@[](u) } }"""))


def under_secret(labels: str, branches: str) -> str:
    return program(
        f"stype secret = +{{{labels}}} stype ear = &{{tick -> ear}}",
        "proc P[T] provide (x : 1[#bank]) using (h : secret[#bank, #guest], l : ear[#bank, #guest])"
        f" at [#guest] = case h {{ {branches} }}")


def long_body(count: int) -> str:
    body = each(count, "select l tick;") + " instantiate x = P[](h, l)"
    return under_secret("a -> secret | b -> secret", f"a -> {body} | b -> {body}")


def wide_case(count: int) -> str:
    return under_secret(each(count, "l@ -> secret", " | "),
                        each(count, "l@ -> select l tick; instantiate x = P[](h, l)", "\n| "))


def open_channels(count: int) -> str:
    return program(procs="proc P[T] provide (x : 1[#bank]) using () at [#bank] =\n"
                   + each(count, "instantiate y@ = Stop[]();") + each(count, "wait y@;")
                   + " close x")


FORWARD = "proc P[T] provide (x : a0[#bank]) using (y : b0[#bank]) at [#bank] = forward y to x"


def two_chains(count: int, ends: str) -> str:
    return program(each(count, "stype a@ = +{l -> a@+} stype b@ = +{l -> b@+}") + ends, FORWARD)


def cycles(count: int) -> str:
    return two_chains(count - 1, f" stype a{count - 1} = +{{l -> a0}}"
                      f" stype b{count - 1} = +{{l -> c}} stype c = +{{l -> b0}}")


def far_difference(count: int) -> str:
    """Rejected, with the path to the difference."""
    return two_chains(count, f" stype a{count} = 1 stype b{count} = 1 * 1")


def long_theory(count: int) -> str:
    variables = each(count + 1, "v@", ", ")
    return program(
        theories=f"theory U[{variables}]\n{each(count, 'v@ <= v@+; v@ <= #bank;')} end",
        procs=f"proc P[U] provide (x : 1[v{count}]) using ({each(count, 'y@ : 1[v@]', ', ')})"
              f" at [v0] = {each(count, 'wait y@;')} instantiate x = Q[{variables}]()"
              f" proc Q[U] provide (x : 1[v{count}]) using () at [v{count}] = close x")


def wide_level(count: int) -> str:
    """Its running level joins all the variables. Refused from about 7,000."""
    return program(
        theories=f"theory U[{each(count, 'v@', ', ')}] {each(count, '#guest <= v@ <= #bank;')} end",
        procs=f"proc P[U] provide (x : 1[#bank]) using ({each(count, 'y@ : 1[v@]', ', ')})"
              f" at [#guest] = {each(count, 'wait y@;')} close x")


def many_errors(count: int) -> str:
    """Rejected, with that many errors of the passes lower, session, ifc and sync."""
    header = "provide (x : 1[#bank]) using (h : bit[#bank, #guest], l : ear[#guest]) at [#guest] ="
    return program("stype bit = +{a -> bit | b -> bit} stype ear = &{tick -> ear}", each(
        count // 4, f"""\
  proc Name@[T] {header} instantiate x = Nam@[](h, l)
  proc Label@[T] {header} select l tock; instantiate x = Label@[](h, l)
  proc Flow@[T] {header}
    case h {{ a | b -> select l tick; instantiate x = Flow@[](h, l) }}
  proc Step@[T] {header}
    case h {{ a -> instantiate x = Step@[](h, l) | b -> instantiate x = Flow@[](h, l) }}"""))


def subset_levels(principals: int) -> str:
    everyone = (1 << principals) - 1

    def name(members: int) -> str:
        return "#bank" if members == everyone else f"#s{members}"

    def parents(members: int) -> str:
        return ", ".join(name(members | 1 << p) for p in range(principals) if not members >> p & 1)

    return "\n".join(f"{name(s)} < ({parents(s)})" for s in range(everyone, -1, -1))


def subsets(principals: int) -> str:
    return program(levels=subset_levels(principals))


def short(procs: str, levels: str = LEVELS) -> str:
    return (f"secrecy {levels} end\nstype signature stype source = +{{a -> source | b -> source}}"
            f" stype sink = &{{a -> sink | b -> sink}} end\n"
            f"proc signature\n{procs}\nend\nexec Main\n")


def ring(count: int, last: str = "case h { a -> select g a | b -> };") -> str:
    """Only the last process needs the integrity of Log's channel to rise, and Main chooses it."""
    header = "provide (x : 1) using (h : source, g : sink, l : sink) ="
    return short(each(count - 1, f"""\
  proc P@ {header}
    case h {{ a -> select g a | b -> select g b }};
    regrade;
    select l a;
    instantiate x = P@+(h, g, l)""") + f"""
  proc P{count - 1} {header} {last} instantiate x = P0(h, g, l)
  proc Log provide (g : sink) = case g {{ _ -> instantiate g = Log() }}
  proc Main provide (x : 1[#bank]) using (h : source[#bank, #guest], l : sink[#guest]) =
    instantiate g = Log(); instantiate x = P0(h, g, l)""")


def leaking_ring(count: int) -> str:
    """Rejected, with a way through every process."""
    return ring(count, "case h { a -> select l a | b -> select l b };")


def short_subsets(principals: int) -> str:
    """Each principal's secret is relayed, and all meet in one process."""
    return short(f"""
  proc Relay provide (o : source) using (i : source) =
    case i {{ a -> select o a | b -> select o b }}; instantiate o = Relay(i)
  proc Mix provide (o : source) using (i : source, j : source) =
    case i {{ _ -> }}; case j {{ a -> select o a | b -> select o b }}; instantiate o = Mix(i, j)
  proc Main provide (x : source[#bank]) using (m0 : source[#s0],
      {", ".join(f"i{p} : source[#s{1 << p}]" for p in range(principals))}) =
    {each(principals, "instantiate r@ = Relay(i@); instantiate m@+ = Mix(m@, r@);")}
    forward m{principals} to x""", subset_levels(principals))


def cases_in_a_row(count: int, between: str = "") -> str:
    return short("proc Main provide (x : 1[#bank])"
                 " using (h : source[#bank, #guest], g : sink[#bank, #guest]) =\n"
                 + each(count, f"case h {{ a -> select g a | b -> select g b }}; {between}")
                 + " instantiate x = Main(h, g)")


def unlike_cases(count: int) -> str:
    """No two paths send alike, so none can be merged."""
    return short("proc Main provide (x : 1[#bank])"
                 f" using (h : source[#bank], {each(count, 'c@ : 1[#bank]', ', ')}) =\n"
                 + each(count, "case h { a -> wait c@; instantiate c@ = Stop() | b -> };")
                 + f" instantiate x = Main(h, {each(count, 'c@', ', ')})\n"
                 "proc Stop provide (x : 1) = close x")


def with_values(body: str, types: str = "", procs: str = "") -> str:
    return f"""secrecy #hi < () #lo < (#hi) end
stype signature enum byte = 0..255 stype bytes = byte * bytes {types} end
proc signature {procs}
proc Main provide (o : bytes[#hi, #lo]) using (i : bytes[#hi, #lo]) =
{body}; instantiate o = Main(i)
end exec Main
"""


MANY_VALUES = {
    "a relay of 100 bytes in a `for`": with_values(
        "for n in 1..100 { v = receive i; send v to o }"),
    "the sum of two bytes": with_values("a = receive i; b = receive i; send (a + b) % 256 to o"),
    "60 rounds of a receive and an `if`": with_values(
        each(60, "v = receive i; if v < 100 { select o 0 } else { select o 1 }", ";\n")),
}

TOO_MANY_VALUES = {
    "four bytes live at once": with_values(
        each(4, "v@ = receive i;") + " send (v0 + v1 + v2 + v3) % 256 to o"),
    "an enum of 10¹⁵ members": with_values("select o 0", f"enum huge = 1..{10**15}"),
    "a loop of 10¹² rounds": with_values(f"for n in 1..{10**12} {{ select o 0 }}"),
    "a type whose arguments grow": with_values(
        "select o 0", "stype grows<A> = A * grows<A * 1> stype start = 1 * grows<1>"),
    "a process whose arguments grow": with_values(
        "instantiate y = Grow<1>(); wait y",
        procs="proc Grow<A> provide (x : 1) = instantiate x = Grow<A * 1>()"),
}


def with_data(body: str, procs: str = "") -> str:
    return f"""secrecy #hi < () #lo < (#hi) end
stype signature stype ints = int * ints stype ear = int -o ear end
proc signature {procs}
proc Main provide (x : 1[#hi]) using (i : ints[#hi, #lo], o : ear[#hi, #lo]) =
n = receive i; {body}; stop
end exec Main
"""


def ifs_on_data(count: int) -> str:
    return with_data(each(count, "if n > @ { send n to o } else { send @ to o }", ";\n"))


SQUARES = with_data("send f(n) to o", "fn f(n) { t = 0; for k in 1..n { t += k * k }; return t }")
PYTHON_SQUARES = """def f(n):
    t = 0
    for k in range(1, n + 1):
        t += k * k
    return t
print(f(10**6))
"""
PYTHON_AUCTION = """import collections, itertools
def count():
    outcomes = collections.Counter()
    for bids in itertools.product(range(64), repeat=4):
        best = second = winner = 0
        for i in range(4):
            if bids[i] > best:
                second, best, winner = best, bids[i], i
            else:
                second = max(second, bids[i])
        outcomes[winner, second] += 1
count()
"""
SECOND_PRICE = """secrecy #hi < () #lo < (#hi) end
stype signature enum bid = 0..40 stype bids = bid * bids stype ear = bid -o ear end
proc signature proc Main provide (m : bids[#hi]) using (h : bids[#hi, #lo], p : ear[#lo]) =
  best = 0; second = 0;
  for i in 1..5 {
    b = receive h; if b > best { second = best; best = b } else if b > second { second = b }
  };
  send second to m; LEAK instantiate m = Main(h, p)
end exec Main
"""
ENDLESS = with_data(f"t = 0; for k in 1..n + {2**62} {{ t = t ^ k }}; send t to o")
HUGE_DATA = {
    "an array of 10⁹ elements": with_data(f"a = [n for k in 1..{10**9}]; send a[n] to o"),
    "10¹² known rounds": with_data(f"for k in 1..{10**12} {{ n += k }}; send n to o"),
    "40 functions that each call the next twice": with_data(
        "send f0(n) to o", each(40, "fn f@(a) = f@+(a) + f@+(a + 1)") + " fn f40(a) = a"),
}

GROWTH: dict[str, Callable[[int], str]] = {
    "definitions": surveyors,
    "length of a body under a sync check": long_body,
    "branches of a case": wide_case,
    "channels open at once": open_channels,
    "equal types on cycles of n and n+1": cycles,
    "a chain of types that differ at the end": far_difference,
    "variables and relations of a theory": long_theory,
}

PING_PONG = program("stype ball = +{ping -> &{pong -> ball}}", """
proc Server[T] provide (y : ball[#bank]) using () at [#bank] =
  select y ping; case y { pong -> instantiate y = Server[]() }
proc Client[T] provide (x : 1[#bank]) using (y : ball[#bank]) at [#bank] =
  case y { ping -> select y pong; instantiate x = Client[](y) }
proc Main[T] provide (x : 1[#bank]) using () at [#bank] =
  instantiate y = Server[](); instantiate x = Client[](y)""", main="Main")

# Each step leaves one more process waiting for its child, until the steps run out.
CHAIN = program(procs="proc Main[T] provide (x : 1[#bank]) using () at [#bank] ="
                " instantiate y = Main[](); wait y; close x", main="Main")


def many_variables(count: int) -> tuple[str, dict[str, int]]:
    """A text in which all the variables stay live, and the place of the last one's use."""
    text = f"""secrecy #hi < () #lo < (#hi) end
stype signature stype source = int * source stype sink = int -o sink end
proc signature proc Main using (i : source[#hi, #lo], o : sink[#hi, #lo]) =
{each(count, "v@ = receive i; send v@ + 1 to o;")}
{each(count, "send v@ to o;")}
end exec Main"""
    return text, {"line": text.count("\n") - 1, "character": len("send v")}
