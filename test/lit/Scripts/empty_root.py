"""Uses the unpacked tarball as the root of the file system, where that is allowed."""
import http.client
import shutil
import subprocess

EXAMPLES = "share/sintegrity/examples/"
rooted = [shutil.which("chroot") or "/usr/sbin/chroot", ".", "bin/sintegrity"]
probe = subprocess.run([*rooted, "--version"], capture_output=True, check=False)
# 125 is a failure of chroot itself.
command = rooted[2:] if probe.returncode == 125 else rooted
print(*command)


def output(status, *arguments):
    result = subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)
    assert result.returncode == status, result
    return result.stdout


assert "accepted" in output(0, EXAMPLES + "paper/bank.sint")
assert "w : vote[#bank, #guest]" in output(0, "--dump-ir", EXAMPLES + "survey.sint")
assert "apart on 'u2'" in output(3, "leaks", EXAMPLES + "survey-hasty.sint")
server = subprocess.Popen([*command, "serve", "--port=0"], stdout=subprocess.PIPE, text=True)
try:
    connection = http.client.HTTPConnection(server.stdout.readline().split("/")[2])
    connection.request("GET", "/")
    assert b"<title>SINTEGRITY" in connection.getresponse().read()
finally:
    server.terminate()
