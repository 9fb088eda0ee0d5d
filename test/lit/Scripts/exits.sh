#!/usr/bin/env bash
# exits STATUS COMMAND...: fails unless the command exits with exactly that status.
wanted=$1
shift
"$@"
got=$?
((got == wanted)) || { echo "exit status $got, not $wanted" >&2; exit 1; }
