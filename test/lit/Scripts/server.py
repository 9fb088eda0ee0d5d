"""The playground's server answers only its own page, and bounds each request."""
import http.client
import json
import re
import socket
import subprocess

import workloads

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
    taken = subprocess.run(["sintegrity", "serve", f"--port={port}"], capture_output=True)
    assert taken.returncode == 2 and b"--port 0" in taken.stderr
finally:
    server.terminate()
