"""An error that `check` has no time to mend says so, and `fix` then mends it."""
from tool import diagnostics, run
from workloads import each

ADVICE = "'sintegrity fix --change-behaviour' tries more"


def program(mistakes, padding):
    return ("secrecy #hi < () #lo < (#hi) end\n"
            "stype signature stype s = +{a | b -> s} stype t = &{tick -> t} end proc signature\n"
            + each(mistakes, "proc P@ provide (x : 1[#hi]) using (i : s[#hi, #lo], o : t[#lo]) ="
                   " v = receive i; select o tick; stop")
            + "\nend exec P0" + " " * padding)


small, large = program(5, 0), program(5, 700_000)
assert all(error["fixes"] and "untriedRepairs" not in error for error in diagnostics(small))
errors = diagnostics(large)
assert all(bool(error["fixes"]) != error.get("untriedRepairs", False) for error in errors)
assert errors[-1]["untriedRepairs"]
assert run("-", text=large).stderr.decode().count(ADVICE) == 1
assert run("fix", "--change-behaviour", "-", text=large).returncode == 0
