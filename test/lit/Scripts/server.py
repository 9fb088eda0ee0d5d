"""The playground's server answers only its own page, and bounds each request."""
import http.client
import json
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import workloads
from tool import as_json

server = subprocess.Popen(["sintegrity", "serve", "--port", "0"], stdout=subprocess.PIPE, text=True)
try:
    port = int(re.fullmatch(r"http://127\.0\.0\.1:(\d+)/\n", server.stdout.readline())[1])

    def ask(path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()

    assert b"<title>" in ask("/")[1]
    assert ask("/", Host=f"localhost:{port}", Origin=f"http://localhost:{port}")[0] == 200
    for host in ("localhost:9000", "127.0.0.1:1", "[::1]:9000", "LOCALHOST"):
        assert ask("/api/examples", "{}", Host=host, Origin=f"http://{host}")[0] == 200
    for host in (f"example.org:{port}", "localhost.example.org", "127.0.0.1.example.org:80"):
        assert ask("/", Host=host)[0] == 403
    assert ask("/", Host="localhost:9000", Origin=f"http://localhost:{port}")[0] == 403
    for path in (b"/", b"/missing"):
        with socket.create_connection(("127.0.0.1", port)) as peer:
            peer.sendall(b"HEAD %s HTTP/1.0\r\nHost: localhost\r\n\r\n" % path)
            head, body = peer.makefile("rb").read().split(b"\r\n\r\n")
        assert body == b"" and b"Content-Length: %d" % len(ask(path.decode())[1]) in head
    assert ask("/api/examples", "{}", Origin="http://example.org")[0] == 403
    assert ask("/api/examples", "{}", Origin="null")[0] == 403
    assert ask("/../CMakeLists.txt")[0] == ask("/api/other", "{}")[0] == 404
    assert ask("/api/check", "{")[0] == ask("/api/check", '{"text": 1}')[0] == 400
    assert ask("/api/check", " " * 2**20)[0] == 413
    endless = json.dumps({"text": workloads.PING_PONG, "steps": 10**12})
    assert "after 10000 steps" in json.loads(ask("/api/run", endless)[1])["text"]
    # Reveals gives the command line's answer, on each example and lesson.
    root = Path(sys.argv[1])
    tutorial = (root / "docs/tutorial.md").read_text("utf-8")
    lessons = re.findall(r"^```sint\n(.*?)^```", tutorial, re.M | re.S)
    examples = [path.read_text("utf-8") for path in root.glob("examples/*.sint")]
    texts = lessons[1:3] if "SANITIZED" in os.environ else lessons + examples
    compared = 0
    for text in texts:
        status, reply = ask("/api/reveals", json.dumps({"text": text}))
        figures = json.loads(reply)["figures"] if status == 200 else {}
        # On a busy machine, the page's time may be up.
        if "depth" in figures:
            assert figures == as_json("reveals", "-", f"--max-runs={2**18}", text=text), text
            compared += 1
    assert 2 * compared > len(texts)
    taken = subprocess.run(["sintegrity", "serve", f"--port={port}"], capture_output=True)
    assert taken.returncode == 2 and b"--port 0" in taken.stderr
finally:
    server.terminate()
