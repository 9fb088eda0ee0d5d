"""Completion offers the words of the examples, and a missing ';' changes no rename."""
import os
import re
import sys
from pathlib import Path

from lsp_client import URI, Client

# The sanitizers are slow, so there it is every fifth place.
STRIDE = 5 if "SANITIZED" in os.environ else 1
client = Client("sintegrity")
client.request("initialize")


def ask(method, text, offset, **params):
    lines = text[:offset].split("\n")
    position = {"line": len(lines) - 1, "character": len(lines[-1])}
    reply = client.request("textDocument/" + method,
                           {"textDocument": {"uri": URI}, "position": position, **params})
    return reply.get("result", reply.get("error"))


def is_definition(text, word):
    """A label of a type is its own definition too."""
    place = ask("definition", text, word.start())
    own = ask("prepareRename", text, word.start())
    return place is not None and place["range"] == own


places, misses, items = 0, [], 0
for path in sorted(Path(sys.argv[1]).rglob("*.sint")):
    text = re.sub(r"\(\*.*?\*\)", lambda comment: re.sub(r".", " ", comment[0]),
                  path.read_text(encoding="utf-8"), flags=re.S)
    words = list(re.finditer(r"(?<![-\w])#?[^\W\d_][\w']*", text))
    client.open(text)
    for word in words[::STRIDE]:
        if not is_definition(text, word):
            labels = [item["label"] for item in ask("completion", text, word.start())]
            places, items = places + 1, items + len(labels)
            if word[0] not in labels:
                misses.append(f"{path.name}: {text[word.start() - 20:word.end()]!r}")

    for gap in list(re.finditer(r";(?! \w+\])", text))[::STRIDE]:
        near = sorted(words, key=lambda word: abs(word.start() - gap.start()))[:5]
        answers = []
        for version in (text, text[:gap.start()] + " " + text[gap.end():]):
            client.open(version)
            answers.append([ask("rename", version, word.start(), newName="fresh") for word in near])
        assert answers[0] == answers[1], (path.name, text[gap.start() - 30:gap.end() + 30], answers)

print(f"{places - len(misses)} of {places} places, with {items / places:.1f} items on average")
assert len(misses) <= places / 20 and items <= places * 10, misses
assert client.stop() == 0
