"""fmt -i keeps extended attributes, ACLs and the group, as far as this system has them.

A new file gets its folder's default ACL, and a read-only folder does not protect a writable file.
"""
import os
import shutil
import struct
import sys
import tempfile
from pathlib import Path

from tool import run

ANYONE = 2**32 - 1
ACL = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in (
    (1, 6, ANYONE), (2, 4, 12345), (4, 4, ANYONE), (16, 4, ANYONE), (32, 0, ANYONE)))

for name, value in (("user.note", b"kept"), ("system.posix_acl_access", ACL)):
    shutil.copy(sys.argv[1], name)
    try:
        os.setxattr(name, name, value)
    except OSError:
        continue
    assert run("fmt", "-i", name).returncode == run("fmt", "--check", name).returncode == 0
    assert os.getxattr(name, name) == value

os.makedirs("inherits", exist_ok=True)
try:
    os.setxattr("inherits", "system.posix_acl_default", ACL)
except OSError:
    pass
else:
    Path("inherits/model").touch()
    run(sys.argv[1], "-o", "inherits/new")
    assert len({(os.stat(name).st_mode, os.getxattr(name, "system.posix_acl_access"))
                for name in ("inherits/model", "inherits/new")}) == 1

with tempfile.TemporaryDirectory(dir="/tmp") as folder:
    path = Path(shutil.copy(sys.argv[1], folder))
    path.chmod(0o666)
    own = shutil.copy(shutil.which("sintegrity"), folder)
    os.chmod(folder, 0o555)
    other = {"user": 54321} if os.geteuid() == 0 else {}
    assert run("fmt", "-i", path, executable=own, cwd=folder, **other).returncode == 0
    assert run("fmt", "--check", path).returncode == 0
    os.chmod(folder, 0o755)

if os.geteuid() == 0:
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o777)
        path = Path(shutil.copy(sys.argv[1], folder))
        os.chown(path, 12345, 777)
        path.chmod(0o664)
        own = shutil.copy(shutil.which("sintegrity"), folder)
        assert run("fmt", "-i", path, executable=own, user=54321, group=54321, extra_groups=[777],
                   cwd=folder).returncode == 0
        assert (path.stat().st_uid, path.stat().st_gid) == (12345, 777)
        assert run("fmt", "--check", path).returncode == 0
