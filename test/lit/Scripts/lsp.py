"""Sends the requests in a test's `> METHOD [JSON]` lines, and prints each answer on a line.

The file is opened first. `> edit OLD => NEW` changes it, and `> at TEXT^MORE` moves the cursor.
With a third argument, the client declares no capabilities.
"""
import json
import sys
from pathlib import Path

from lsp_client import URI, Client

RICH = {"publishDiagnostics": {"relatedInformation": True},
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True}},
        "codeAction": {"codeActionLiteralSupport": {}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}


def position(offset):
    lines = text[:offset].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def quoted(value):
    """Shows a range with the text that it covers."""
    if isinstance(value, list):
        return [quoted(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() != {"start", "end"}:
        return {key: quoted(item) for key, item in value.items()}
    start, end = value["start"], value["end"]
    units = text.split("\n")[start["line"]].encode("utf-16-le")
    stop = 2 * end["character"] if end["line"] == start["line"] else None
    return f"{start['line']}:{units[2 * start['character']:stop].decode('utf-16-le')}"


def show(label, value):
    print(label, json.dumps(quoted(value), ensure_ascii=False))


client = Client("sintegrity")
text = Path(sys.argv[2]).read_text(encoding="utf-8")
client.request("initialize", {"capabilities": {"textDocument": {} if sys.argv[3:] else RICH}})
show("open", client.open(text))
cursor = 0
for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
    if not line.startswith("> "):
        continue
    method, _, rest = line[2:].replace("\\n", "\n").partition(" ")
    if method == "at":
        cursor = text.index(rest.replace("^", "")) + rest.index("^")
    elif method == "edit":
        old, new = rest.split(" => ")
        begin = text.index(old)
        span = {"start": position(begin), "end": position(begin + len(old))}
        text = text.replace(old, new, 1)
        show("edit", client.change({"range": span, "text": new}))
    else:
        params = {"textDocument": {"uri": URI}, "position": position(cursor),
                  "range": {"start": position(0), "end": position(len(text))}}
        reply = client.request("textDocument/" + method, params | json.loads(rest or "{}"))
        show(method, reply.get("result", reply.get("error")))
        while client.shown:
            show("shown", client.shown.pop())
assert client.stop() == 0
