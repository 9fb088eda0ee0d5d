"""Calls the executable under test."""
import json
import subprocess


def run(*arguments, text=b"", **options):
    data = text.encode() if isinstance(text, str) else text
    result = subprocess.run(["sintegrity", *arguments], input=data, capture_output=True,
                            check=False, **options)
    assert result.returncode in (0, 1, 2, 3, 4), result.stderr.decode(errors="replace")[-3000:]
    return result


def as_json(*arguments, text=b""):
    return json.loads(run(*arguments, "--format=json", text=text).stdout)


def diagnostics(text, *flags):
    return as_json("-", *flags, text=text)["diagnostics"]


def apply(fix, text):
    lines = text.splitlines(keepends=True)

    def offset(line, column):
        return sum(map(len, lines[:line - 1])) + column - 1

    for edit in reversed(fix["edits"]):
        text = (text[:offset(edit["line"], edit["column"])] + edit["text"]
                + text[offset(edit["endLine"], edit["endColumn"]):])
    return text
