"""Has Coq check the certificates of many programs, against a proof that is compiled once.

Usage: certificates.py SINTEGRITY PROOF-FOLDER FILE-OR-FOLDER...
An accepted program's must hold, and that of a program marked `leaks: leak` must not.
"""
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import cpu_count
from pathlib import Path

OWN_PART = "(** * The core of this program *)"
IMPORTS = "From Sintegrity Require Import Noninterference Words.\n"
CLOSED = "Closed under the global context"
THEOREM = "the_program_is_noninterferent"
BATCH = 40


@dataclass
class Case:
    name: str
    leaks: bool
    # What a certificate has after the proof. Empty if the program got none.
    own_part: str
    complaint: str


def certify(binary: str, name: str, text: bytes) -> Case:
    leaks = b"(* leaks: leak" in text
    made = subprocess.run([binary, "certify", *["--unchecked"] * leaks, "-"], input=text,
                          capture_output=True, check=False)
    assert made.returncode == 0 or (made.returncode == 1 and not leaks), (name, made.stderr)
    return Case(name, leaks, made.stdout.decode().split(OWN_PART)[-1],
                made.stderr.decode(errors="replace"))


def coq_errors(cases: list[Case], proof: Path) -> str:
    """Empty if each theorem holds, but for those of the programs that leak, which must fail."""
    text = IMPORTS
    theorems = "I"
    for number, case in enumerate(cases):
        part = case.own_part.removesuffix(f"Print Assumptions {THEOREM}.\n")
        if case.leaks:
            part = part.split("\nQed.")[0] + "\nFail Qed. Abort.\n"
        else:
            theorems += f", M{number}.{THEOREM}"
        text += f"Module M{number}.\n{part}End M{number}.\n"
    # To list assumptions walks the whole proof, so it is done once for all the theorems.
    text += f"Definition theorems := ({theorems}).\nPrint Assumptions theorems.\n"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Own.v").write_text(text, encoding="utf-8")
        done = subprocess.run(["coqc", "-noglob", "-Q", str(proof), "Sintegrity", "Own.v"],
                              cwd=folder, capture_output=True, text=True, check=False)
    closed = done.stdout.strip() == CLOSED
    return "" if done.returncode == 0 and closed else done.stderr + done.stdout


def outcomes(cases: list[Case], proof: Path) -> list[str]:
    if not (errors := coq_errors(cases, proof)):
        return [f"{'refused' if case.leaks else 'holds'} {case.name}" for case in cases]
    if len(cases) == 1:
        return [f"FAULT {cases[0].name}: {errors}"]
    return outcomes(cases[:len(cases) // 2], proof) + outcomes(cases[len(cases) // 2:], proof)


def main() -> int:
    binary, proof, *places = sys.argv[1:]
    cases = [certify(binary, f"{path}:{number}", part)
             for place in map(Path, places) for path in sorted(place.rglob("*.sint")) or [place]
             for number, part in enumerate(path.read_bytes().split(b"(* ----- *)"), 1)]
    lines = [f"too large {case.name}" for case in cases if "gets no certificate" in case.complaint]
    cases = [case for case in cases if case.own_part]
    batches = [cases[i:i + BATCH] for i in range(0, len(cases), BATCH)]
    with ThreadPoolExecutor(cpu_count()) as pool:
        lines += sum(pool.map(lambda batch: outcomes(batch, Path(proof).resolve()), batches), [])
    print(*lines, sep="\n")
    return int(any(line.startswith("FAULT") for line in lines))


if __name__ == "__main__":
    sys.exit(main())
