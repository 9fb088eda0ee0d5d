"""Hovers over the last of many variables, each with a step of its own, in a small server."""
import os
import resource

import workloads
from lsp_client import URI, Client

# The sanitizers reserve terabytes of address space, and are slow.
SANITIZED = "SANITIZED" in os.environ
if not SANITIZED:
    resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
text, place = workloads.many_variables(500 if SANITIZED else 10_000)
client = Client("sintegrity")
client.request("initialize")
assert client.open(text) == []
reply = client.request("textDocument/hover", {"textDocument": {"uri": URI}, "position": place})
assert "int[#hi]" in str(reply["result"]), reply
assert client.stop() == 0
