"""With all but the interface's labels erased, a program keeps its errors in place.

Takes files and folders, and plants two mistakes in each program in the first of them. An accepted
program stays accepted. Of those that `ifc` or `sync` rejects and that stay rejected, four in five
have an error or a note on a line where the full form has an error, and none has more than two.
"""
import itertools
import random
import re
import sys
from pathlib import Path

from tool import diagnostics, run

BRACKETS = r"\[[^\]]*\]"
CALL_TERMS = BRACKETS + r"(?=\s*\()"
# Each mistake is a copy of the text, and a program with values may have a long full form.
LONGEST_PLANTED = 600


def blank(pattern, text):
    """Keeps the lines."""
    return re.sub(pattern, lambda match: "\n" * match[0].count("\n"), text, flags=re.S)


def erased(text):
    front, procs, main = re.fullmatch(r"(.*proc signature)(.*)(\bexec .*)",
                                      blank(r"\(\*.*?\*\)", text), re.S).groups()
    name = re.match(r"exec ([^\s\[]+)", main)[1]

    def definition(text):
        if not text.startswith("proc "):
            return text
        header, equals, body = blank(r"\bat\s*" + BRACKETS, text).partition("=")
        kept = re.match(rf"proc {re.escape(name)}[\s\[]", header)
        return (header if kept else blank(BRACKETS, header)) + equals + blank(CALL_TERMS, body)

    return front + "".join(map(definition, re.split(r"(?=\bproc )", procs))) + main


def errors(text):
    return [entry for entry in diagnostics(text) if entry["severity"] == "error"]


def is_insecure(found):
    return all(entry["pass"] in ("ifc", "sync") for entry in found)


def mistakes(text):
    """A step swapped with the next, left out or done twice; or a call with its channels swapped."""
    lines = text.splitlines(keepends=True)
    for i, line in enumerate(lines):
        before, after = "".join(lines[:i]), "".join(lines[i + 1:])
        if re.match(r" +(select|send|wait) ", line):
            yield before + after
            yield before + line + line + after
            yield before + lines[i + 1] + line + "".join(lines[i + 2:])
        if "instantiate" in line:
            yield before + re.sub(r"\((\w+), (\w+)", r"(\2, \1", line) + after
        if "select" in line:
            for channel in sorted(set(re.findall(r"select (\w+ \w+)", text))):
                yield before + f"select {channel};\n" + line + after


def planted(file, count):
    """The full form of an accepted program, with one mistake each that `ifc` or `sync` finds."""
    dump = run(str(file), "--dump-ir")
    text = blank(r"\(\*.*?\*\)", dump.stdout.decode())
    if dump.returncode != 0 or text.count("< (") == 1 or text.count("\n") > LONGEST_PLANTED:
        return []
    candidates = sorted(set(mistakes(text)))
    random.Random(1).shuffle(candidates)
    wrong = (text for text in candidates if (found := errors(text)) and is_insecure(found))
    return list(itertools.islice(wrong, count))


def main(paths):
    rejected, missed = 0, []
    for file in (file for path in paths for file in sorted(path.rglob("*.sint")) or [path]):
        texts = file.read_text(encoding="utf-8").split("(* ----- *)")
        for text in texts + planted(file, 2 * file.is_relative_to(paths[0])):
            full = errors(text)
            if not is_insecure(full):
                continue
            short = errors(erased(text))
            assert len(short) <= (2 if full else 0), (file, short)
            lines = {place["line"] for entry in short for place in (entry, *entry["notes"])}
            rejected += bool(short)
            if short and lines.isdisjoint(entry["line"] for entry in full):
                missed.append(str(file))
    print(f"{rejected - len(missed)} of {rejected} keep their line; not", *missed)
    assert rejected > 0 and 5 * len(missed) <= rejected


if __name__ == "__main__":
    main([Path(path) for path in sys.argv[1:]])
