"""Runs what the manual shows, and holds it to the flags and files that exist.

A `sint` listing that starts with `(* NAME.sint *)` is saved under that name, and a `diff` listing
under such a line changes it. In a `console` listing each `$` line is run, and must print the lines
after it; `...` stands for any lines.
"""
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tool import run

root, folder = Path(sys.argv[1]), Path(sys.argv[2])
shutil.rmtree(folder, ignore_errors=True)
shutil.copytree(root / "examples", folder / "examples")


def patch(path, lines):
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    text = path.read_text(encoding="utf-8")
    assert old in text, old
    path.write_text(text.replace(old, new), encoding="utf-8")


def replay(session):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.M):
        printed = subprocess.run(["bash", "-c", command], cwd=folder, text=True, check=False,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"^\.\.\.\n", shown, flags=re.M)))
        assert re.fullmatch(pattern, printed), f"$ {command}\n{printed}"


sessions = 0
for page in [root / "README.md", *sorted((root / "docs").glob("*.md"))]:
    text = page.read_text(encoding="utf-8")
    for kind, listing in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        name = re.match(r" ?\(\* (\S+\.sint) \*\)\n", listing)
        if kind == "sint":
            (folder / name[1]).write_text(listing, encoding="utf-8")
        elif kind == "diff" and name:
            patch(folder / name[1], listing.splitlines(keepends=True)[1:])
        elif kind == "console":
            replay(listing)
            sessions += 1
    for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", text):
        assert (page.parent / target).exists(), f"{page} links to {target}"
assert sessions >= 8

reference = "".join((root / "docs" / name).read_text(encoding="utf-8")
                    for name in ("command-line.md", "verifying.md"))
for command in ("check", "explain", "run", "leaks", "reveals", "verify", "certify",
                "fmt", "fix", "lsp", "serve"):
    for flag in re.findall(r"--[a-z][a-z-]+", run(command, "--help").stdout.decode()):
        assert re.search(f"`{flag}[`= ]", reference), f"{flag} is not in the manual"
