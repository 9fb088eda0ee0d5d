#!/usr/bin/env bash
# Compiles the proof into the given folder. It fails on an unfinished proof, and on any axiom.
set -euo pipefail
mkdir -p "$1"
cp --preserve=timestamps "$(dirname "$0")"/{*.v,_CoqProject} "$1"
cd "$1"

if grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjecture' -- *.v; then
  echo "The proof must assume nothing." >&2
  exit 1
fi
coq_makefile -f _CoqProject -o Makefile >/dev/null
make --silent --jobs "$(nproc)" >/dev/null

# The standard library is loaded, and not checked again.
modules=()
for file in *.v; do modules+=(-norec "Sintegrity.${file%.v}"); done
coqchk -silent -Q . Sintegrity "${modules[@]}"
coqtop -quiet -Q . Sintegrity 2>&1 <<'END' | grep 'Closed under the global context' >/dev/null
From Sintegrity Require Import Noninterference Words.
Definition whole := @noninterference words.
Print Assumptions whole.
END
