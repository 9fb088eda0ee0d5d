"""An error names its cause, once, and a fix helps."""
import json

from tool import as_json, diagnostics, run
from workloads import each, program

TYPES = "stype source = +{a -> source | b -> source} stype sink = &{a -> sink | b -> sink}"


def process(used, body, start="#guest", types=TYPES, **parts):
    return program(types, f"proc P[T] provide (x : 1[#bank]) using ({used}) at [{start}] = {body}",
                   **parts)


def only(text, *flags):
    [error] = diagnostics(text, *flags)
    return error


# A list that is cut keeps the item that matters.
wide = each(30, "op@ -> 1", " | ")
error = only(program(f"stype s = +{{{wide} | left -> 1}} stype t = +{{{wide} | right -> 1}}",
                     "proc P[T] provide (x : s[#bank]) using (y : t[#bank]) at [#bank] ="
                     " forward y to x"))
assert "only the first has 'right'; only the second has 'left'" in error["label"]
assert "sends 'right', 'op0'" in error["notes"][0]["message"]
menu = f"y : &{{{wide} | withdraw -> 1}}[#guest]"
assert "allows 'withdraw'" in only(process(menu, "select y witdraw; wait y; close x"))["help"]
asks = process(menu.replace("&", "+"), "case y { _ -> }; wait y; close x", main="P")
assert b"only 'withdraw'" in run("run", "-", "--input=y=witdraw", text=asks).stderr
levels = "#bank < () " + each(30, "#l@ < (#bank)") + " #manager < (#bank)"
assert b"has #manager" in run("run", "-", "--observer=manger", text=program(levels=levels)).stderr

# The help speaks of a receive only if there is one.
error = only(process("l : sink[#guest]", "select l a; instantiate x = P[](l)", "#bank"))
assert "'at [#bank]'" in error["help"] and "receive" not in error["help"]
assert error["label"].startswith("confidentiality and integrity fail")
error = only(process("", "instantiate x = Q[]() proc Q[T] provide (x : 1[#bank]) using ()"
                     " at [#guest] = close x", "#bank"))
assert "'at [#bank]'" in error["help"] and "receive" not in error["help"]

idle = " instantiate x = Q[](l) proc Q[T] provide (x : 1[#bank]) using (l : sink[{0}]) at [#bank]" \
       " = instantiate x = Q[](l)"
for half, heard, told in (("integrity", "#bank", "#bank, #guest"),
                          ("confidentiality", "#bank, #guest", "#guest")):
    error = only(process(f"h : 1[{heard}], l : sink[{told}]",
                         "wait h; select l a;" + idle.format(told)))
    assert error["label"].startswith(f"{half} fails: needs #bank <= #guest"), error

# One mistake gives the error of the earlier pass.
both = "h : source[#bank, #guest], l : sink[#guest]"
mistake = process(both, "case h { a -> select l a | b -> }; instantiate x = P[](h, l)")
assert only(mistake)["code"] == "insecure-send"
assert only(mistake, "--check-sync")["code"] == "unsynchronized-branches"
two = process(both + ", g : sink[#bank, #guest]", "case h { a -> select g a | b -> };"
              " case h { _ -> }; select l a; instantiate x = P[](h, l, g)")
assert len(diagnostics(two)) == 2

# No fix moves the error elsewhere, nor into a new copy of the steps after a case.
uneven = "y : +{a -> 1 | b -> +{c -> 1}}[#guest]"
assert not only(process(uneven, "case y { a -> }; wait y; close x"))["fixes"]
leak = program(TYPES, "proc P[Two] provide (x : 1[#bank]) using (h : 1[s], l : &{a -> 1}[p])"
               " at [#guest] = wait h; select l a; wait l; close x",
               "theory Two[s, p] #guest <= s <= #bank; #guest <= p <= #bank end")
assert "add 's <= p'" in only(leak)["fixes"][0]["message"]
error = only(leak.replace("exec Stop[]", "exec P[#bank, #guest]"))
assert error["fixes"] == [] and "this 'exec' would break it" in error["notes"][-1]["message"]
error = only(process("door1 : 1[#guest], door2 : 1[#guest]", "wait door1; wait door; close x"))
assert error["fixes"] == [], "two names are equally near"
assert "order2" not in json.dumps(only(program("stype order2 = order3")))

# A report that stops says so.
many = program(each(5, "stype t@ = u@"))
assert as_json("-", "--max-errors=4", text=many)["truncated"] is True
assert "truncated" not in as_json("-", "--max-errors=5", text=many)
assert as_json("-", text=program() + "(* \u202e *)\n" * 200)["truncated"] is True
