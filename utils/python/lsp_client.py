"""A small client of `sintegrity lsp`, for the tests and the benchmark."""
import json
import subprocess
from typing import Any

URI = "file:///test.sint"


class Client:
    def __init__(self, executable: str) -> None:
        self.process = subprocess.Popen([executable, "lsp"], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)
        self.count = 0
        self.shown: list[str] = []

    def write(self, body: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def read(self) -> Any:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(length))

    def notify(self, method: str, params: Any = None, **fields: Any) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params, **fields}
        self.write(json.dumps(message).encode())

    def request(self, method: str, params: Any = None) -> Any:
        self.count += 1
        self.notify(method, params, id=self.count)
        while (reply := self.read()).get("method") == "window/showMessage":
            self.shown.append(reply["params"]["message"])
        return reply

    def open(self, text: str) -> Any:
        """Gives the diagnostics."""
        self.notify("textDocument/didOpen", {"textDocument": {"uri": URI, "text": text}})
        return self.read()["params"]["diagnostics"]

    def change(self, change: Any) -> Any:
        """Gives the diagnostics."""
        self.notify("textDocument/didChange",
                    {"textDocument": {"uri": URI}, "contentChanges": [change]})
        return self.read()["params"]["diagnostics"]

    def stop(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        return self.process.wait()
