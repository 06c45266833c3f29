"""Builds the wheel, for pip (PEP 517) and for `make wheel`. It needs Go and a C compiler, but no Python package.

The wheel holds the package and the query command, and serves any Python 3 of its platform.
"""
from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GO = os.environ.get("GO", "go")
OLDEST_MACOS = "12_0"  # that Go supports, and that scripts/build.sh builds for

METADATA = """\
Metadata-Version: 2.1
Name: quadl
Version: {version}
Summary: Exact values of Dirichlet L-functions at negative integers
License: MIT
Requires-Python: >=3.9
Classifier: Topic :: Scientific/Engineering :: Mathematics
Classifier: Typing :: Typed
Description-Content-Type: text/markdown

{description}"""


def output(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def python_version(described: str) -> str:
    """PEP 440 for what `git describe` says: v1.2.0-3-gabc is 1.2.0+3.gabc, and abc is 0+abc."""
    match = re.fullmatch(r"(?:v(\d+(?:\.\d+)*)(?:-?(a|b|rc)\.?(\d+))?)?(.*)", described)
    assert match
    release, stage, number, rest = match.groups("")
    local = ".".join(re.findall("[a-z0-9]+", rest.lower()))
    return (release or "0") + stage + number + (local and "+" + local)


def is_static(elf: bytes) -> bool:
    """Whether a 64-bit executable names no loader."""
    (start,), (size, count) = struct.unpack_from("=Q", elf, 32), struct.unpack_from("=HH", elf, 54)
    interpreter = 3  # PT_INTERP
    return all(struct.unpack_from("=I", elf, start + i * size)[0] != interpreter for i in range(count))


def platforms(command: bytes) -> list[str]:
    system, arch = output(GO, "env", "GOOS", "GOARCH").split()
    if system == "darwin":
        return [f"macosx_{OLDEST_MACOS}_{arch.replace('amd64', 'x86_64')}"]
    if system != "linux":
        sys.exit(f"quadl's wheel is for Linux and macOS, not {system}")
    arch = {"amd64": "x86_64", "arm64": "aarch64"}.get(arch, arch)
    return [f"manylinux_2_17_{arch}", f"musllinux_1_1_{arch}"] if is_static(command) else [f"linux_{arch}"]


def build_query() -> bytes:
    if not shutil.which(GO):
        sys.exit("building quadl needs Go and a C compiler: install them, or install the wheel of a release")
    with tempfile.TemporaryDirectory() as folder:
        output(ROOT / "scripts/build.sh", folder, "query")
        return Path(folder, "query").read_bytes()


def record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def version() -> str:
    return python_version(output(ROOT / "scripts/version.sh"))


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    command, number = build_query(), version()
    tags, info = platforms(command), f"quadl-{number}.dist-info"
    files = {f"quadl/{path.name}": path.read_bytes() for path in sorted((ROOT / "python/quadl").glob("*py*")) if path.is_file()}
    files["quadl/bin/query"] = command
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=number, description=(ROOT / "docs/python.md").read_text("utf-8")).encode()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: quadl_build\nRoot-Is-Purelib: false\n"
                              + "".join(f"Tag: py3-none-{tag}\n" for tag in tags)).encode()
    files[f"{info}/RECORD"] = ("".join(record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    name = f"quadl-{number}-py3-none-{'.'.join(tags)}.whl"
    os.makedirs(wheel_directory, exist_ok=True)
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)  # dated 1980, so that the same source gives the same wheel
            entry.external_attr = (0o100755 if data is command else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The last commit. Its file VERSION stands in for git."""
    number = version()
    name, folder = f"quadl-{number}.tar.gz", f"quadl-{number}/"
    output("git", "archive", f"--prefix={folder}", "-o", Path(sdist_directory, name).resolve(),
           f"--add-virtual-file={folder}VERSION:{output(ROOT / 'scripts/version.sh')}",
           f"--add-virtual-file={folder}PKG-INFO:{METADATA.format(version=number, description='')}", "HEAD")
    return name


if __name__ == "__main__":
    print(os.path.join(sys.argv[1], build_wheel(sys.argv[1])))
