"""A file gives the same results however it was saved, and `fmt -i` keeps how it was saved."""
import shutil
import sys
import unicodedata
from pathlib import Path

from tool import as_json, diagnostics, run

GOOD = """secrecy
  #privé < ()
end

theory T[] end

stype signature
  stype réponse = +{sí -> 1 | no -> 1}
end

proc signature
  proc Écho[T] provide (x : réponse[#privé]) using (é : réponse[#privé]) at [#privé] =
    forward é to x
end

exec Écho[]
"""
BAD = GOOD.replace("é to x", "é to y")
ENCODINGS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16LE": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "UTF-16BE": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}
FORMS = ENCODINGS | {
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "ideographic spaces": lambda text: text.replace(" ", "\u3000").encode(),
    "both accents": lambda text: text.replace("é", "e\u0301", 1).encode(),
}


def errors(data):
    return [(e["code"], e["line"], e["column"], e["endColumn"]) for e in diagnostics(data)
            if e["severity"] == "error"]


folder = Path(sys.argv[1])
shutil.rmtree(folder, ignore_errors=True)
folder.mkdir()
program = folder / "odd \x1b[31m'\"é\n.sint"
inputs = folder / "inputs.json"
program.write_text(GOOD, encoding="utf-8")

assert errors(BAD) == [("unknown-channel", 13, 18, 19)]
for name, save in FORMS.items():
    assert errors(save(GOOD)) == [] and errors(save(BAD)) == errors(BAD), name
    inputs.write_bytes(save('{\n "é": ["sí", "close"]\n}\n'))
    assert as_json("run", program, "--inputs", inputs)["outputs"] == {"x": ["sí", "close"]}, name

for name, save in ENCODINGS.items():
    program.write_bytes(save(GOOD.replace(" < ", "<")))
    program.chmod(0o640)
    assert run("fmt", "-i", program).returncode == 0
    assert program.read_bytes() == save(GOOD) and program.stat().st_mode & 0o777 == 0o640, name

program.write_bytes(b"(* \xe9 *)" + GOOD.encode())
assert run("fmt", "-i", program).returncode == 2 and program.read_bytes().endswith(GOOD.encode())

program.write_text(BAD + "(* \x1b[2J \u202e *)", encoding="utf-8")
shown = run(program).stderr.decode()
assert "\x1b" not in shown and "\u202e" not in shown and "[bidi-control]" in shown
assert as_json(program)["diagnostics"][0]["file"] == str(program)
assert "[not-utf8]" in run("-", text=GOOD.encode("cp1252")).stderr.decode()
