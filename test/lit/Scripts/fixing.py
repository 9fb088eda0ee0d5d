"""The first fix of each file's first error makes it accepted."""
import sys
from pathlib import Path

from tool import apply, diagnostics

for path in sys.argv[1:]:
    text = Path(path).read_text(encoding="utf-8")
    assert diagnostics(apply(diagnostics(text)[0]["fixes"][0], text)) == [], path
