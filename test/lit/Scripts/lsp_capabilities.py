"""The server keeps to what a client declares and asks for."""
import sys
from pathlib import Path

from lsp_client import URI, Client


def started(capabilities):
    client = Client("sintegrity")
    reply = client.request("initialize", {"capabilities": capabilities})
    client.open(Path(sys.argv[1]).read_text(encoding="utf-8"))
    return client, reply["result"]["capabilities"]


def actions(client, *only):
    whole = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}
    return client.request("textDocument/codeAction", {
        "textDocument": {"uri": URI}, "range": whole, "context": {"only": only}})["result"]


for prepares, provider in ((False, True), (True, {"prepareProvider": True})):
    client, offered = started({"textDocument": {"rename": {"prepareSupport": prepares}}})
    assert offered["renameProvider"] == provider
    assert actions(client, "quickfix") and not actions(client, "quick")
    assert client.stop() == 0

client, _ = started({"workspace": {"applyEdit": False}})
assert actions(client) == []
assert "error" in client.request("workspace/executeCommand",
                                 {"command": "sintegrity.applyEdit", "arguments": [{}]})
assert client.stop() == 0
