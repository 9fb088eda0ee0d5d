"""Holds a .sint file, or each part of it between (* ----- *), to all that its comments claim.

(* expected-error {{text}} *)  as for --verify-diagnostics
(* expect: reject PASS *)      each earlier pass accepts, and PASS rejects; or `expect: accept`
(* leaks: leak *)              `leaks` finds at least this; or `pacing-leak`
(* fixed: accept *)            the first fix leaves no error
(* fix gives: TEXT *)          `sintegrity fix` repairs it, and its result has this text
(* says: TEXT *)               the report has this text; or `never says`

Also, for each part: a fix removes its error, the dump has the same verdict, and an accepted program
has no leak and stays well-typed as it runs.
"""
import re
import sys
from pathlib import Path

from tool import apply, as_json, diagnostics, run

PASSES = ["parse", "lower", "lattice", "signature", "unfold", "session", "infer", "ifc", "sync"]


def verdict(found):
    errors = [entry["pass"] for entry in found if entry["severity"] == "error"]
    return "reject " + min(errors, key=PASSES.index) if errors else "accept"


def check_verdict(text, found):
    assert verdict(found) == re.search(r"\(\* expect: (.*?) \*\)", text)[1], found
    if verdict(found) != "accept":
        stage = PASSES.index(verdict(found).split()[1])
        assert run("-", "--stop-after", PASSES[stage], text=text).returncode == 1
        assert stage == 0 or run("-", "--stop-after", PASSES[stage - 1], text=text).returncode == 0


def check_fixes(text, found):
    for entry in found:
        for fix in entry["fixes"]:
            after = diagnostics(apply(fix, text))
            same = [sum(e["message"] == entry["message"] for e in each) for each in (after, found)]
            assert same[0] < same[1] or after[0]["line"] > entry["line"], (fix, after)
    if "(* fixed: accept *)" in text:
        assert diagnostics(apply(found[0]["fixes"][0], text)) == []


def check_words(text):
    def spaced(words):
        return " ".join(words.split())

    def without_claims(program):
        return spaced(re.sub(r"\(\* (expect|says|never says|fix gives).*?\*\)", "", program))

    report = run("-", text=text).stderr.decode()
    for never, words in re.findall(r"\(\* (never )?says: (.*?) \*\)", text):
        assert (words in report) != bool(never), (words, report)
    for words in re.findall(r"\(\* fix gives: (.*?) \*\)$", text, re.M):
        result = run("fix", "-", text=text)
        assert result.returncode == 0 and words in without_claims(result.stdout.decode()), result


def check_dynamics(text, accepted):
    if accepted:
        assert as_json("leaks", "-", "--max-steps=30000", text=text)["result"] == "none-found"
        result = run("run", "-", "--random-inputs", "--verify-configuration", "--max-steps=100",
                     text=text)
        assert result.returncode == 0, result.stderr
    elif wanted := re.search(r"\(\* leaks: (.*?) \*\)", text):
        assert as_json("leaks", "-", text=text)["result"] in (wanted[1], "leak")


def main(path):
    result = run(path, "--split-input-file", "--verify-diagnostics")
    assert result.returncode == 0, result.stderr.decode()
    for text in Path(path).read_text(encoding="utf-8").split("(* ----- *)"):
        found = diagnostics(text)
        check_verdict(text, found)
        check_fixes(text, found)
        check_words(text)
        if verdict(found) not in ("reject parse", "reject lower"):
            assert verdict(diagnostics(run("-", "--dump-ir", text=text).stdout)) == verdict(found)
        check_dynamics(text, verdict(found) == "accept")


main(sys.argv[1])
