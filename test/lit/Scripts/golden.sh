#!/usr/bin/env bash
# golden FILE: standard input must equal the file. utils/update-golden rewrites the file instead.
if [[ -n $UPDATE_GOLDEN ]]; then cat >"$1"; else diff -u "$1" -; fi
