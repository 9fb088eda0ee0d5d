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
far_range = {"start": far["position"], "end": far["position"]}
assert client.request("textDocument/hover", far)["result"] is None


def replace(start, end, text):
    span = {"start": {"line": 0, "character": start}, "end": {"line": 0, "character": end}}
    return client.change({"range": span, "text": text})[0]["range"]["start"]["character"]


# Half a surrogate pair is a unit like any other, and joins its other half.
client.open("(*  *) end")
assert replace(3, 3, "\ud83d") == 8
assert replace(4, 4, "\ude00") == 9
assert replace(4, 5, "") == 8
client.open("secrecy \ud835 end")
replace(9, 9, "\udc00")
assert "'\U0001d400'" in client.change({"range": far_range, "text": ""})[0]["message"]
client.write(b'{"method": "textDocument/didChange", "params": {"textDocument": {"uri": "%s"},'
             b' "contentChanges": [{"range": null, "text": "(*\xe9*) end"}]}}' % URI.encode())
assert client.read()["params"]["diagnostics"][0]["range"]["start"]["character"] == 6

command = {"command": "sintegrity.applyEdit", "arguments": [{}]}
assert client.request("workspace/executeCommand", command)["method"] == "workspace/applyEdit"
assert client.read()["result"] is None
client.notify("textDocument/didClose", document)
assert client.read()["params"]["diagnostics"] == []
assert client.stop() == 0
