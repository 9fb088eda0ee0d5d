"""A malformed or unknown request gets the protocol's error, and the server lives on."""
from lsp_client import URI, Client

client = Client("sintegrity")
document = {"textDocument": {"uri": URI}}


def code(method, params=None):
    return client.request(method, params)["error"]["code"]


assert code("textDocument/hover") == -32002
assert client.request("initialize")["result"]["capabilities"]["hoverProvider"]
assert code("initialize") == -32600
assert code("no/such") == -32601
assert code("textDocument/hover", document) == -32602
for body, wanted in [(b"{", -32700), (b'"\xff"', -32700), (b"[" * 10**5 + b"]" * 10**5, -32700),
                     (b"[]", -32600), (b'{"id": {}, "method": "x"}', -32600)]:
    client.write(body)
    assert client.read()["error"]["code"] == wanted
client.notify("textDocument/didChange", document)
client.notify("$/unknown")
assert client.open("")[0]["code"] == "syntax-error"
assert code("textDocument/hover", document | {"position": "here"}) == -32602
far = document | {"position": {"line": 99, "character": 99}}
assert client.request("textDocument/hover", far)["result"] is None
client.notify("textDocument/didClose", document)
assert client.read()["params"]["diagnostics"] == []
assert client.stop() == 0
