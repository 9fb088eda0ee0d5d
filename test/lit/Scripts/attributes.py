"""fmt -i keeps extended attributes, ACLs and the group, as far as this system has them."""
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
