"""A course folder as `linelab start` made it at commit 1a42278."""

import tarfile
from pathlib import Path

with tarfile.open(Path(__file__).with_name("course-1a42278.tar.xz")) as archive:
    FILES = {
        member.name.removeprefix("notebooks/"): archive.extractfile(member).read()
        for member in archive
        if member.isfile()
    }
LESSONS = sorted(name for name in FILES if name[0].isdigit())


def unpack(folder):
    for name, content in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
