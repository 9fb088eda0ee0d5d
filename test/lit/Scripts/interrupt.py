"""On a terminal a long run shows its progress, and Ctrl-C prints what happened so far."""
import os
import pty
import signal
import subprocess
import sys

terminal, errors = pty.openpty()
process = subprocess.Popen(["sintegrity", "run", sys.argv[1], f"--max-steps={10**15}"],
                           stdout=subprocess.PIPE, stderr=errors)
os.close(errors)
shown = b""
while b"Ctrl-C stops" not in shown:
    shown += os.read(terminal, 1000)
process.send_signal(signal.SIGINT)
assert process.communicate()[0].startswith(b"x: hello\nout-of-steps after ")
assert process.returncode == 0
