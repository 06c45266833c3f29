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
STAGES = {"a": "a", "alpha": "a", "b": "b", "beta": "b", "rc": "rc", "pre": "rc", "preview": "rc", "dev": ".dev"}

METADATA = """\
Metadata-Version: 2.2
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
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout.strip()


def python_version(described: str) -> str:
    """PEP 440 for what `git describe` says: v1.2.0-3-gabc is 1.2.0+3.gabc, v1.2.0-beta.1 is 1.2.0b1, and abc is 0+abc.

    A prerelease that PEP 440 has no name for becomes .dev0, so that it too comes before its release.
    """
    match = re.fullmatch(r"(?:v(\d+(?:\.\d+)*))?(.*?)((?:-\d+-g[0-9a-f]+)?(?:-dirty)?(?:\+.*)?)", described.lower())
    assert match
    release, prerelease, since = match.groups("")
    stage = re.fullmatch(r"[-.]?([a-z]+)[-.]?(\d*)", prerelease)
    if not release:
        public, since = "0", described.lower()
    elif stage and stage[1] in STAGES:
        public = f"{release}{STAGES[stage[1]]}{int(stage[2] or 0)}"
    else:
        public, since = release + (prerelease and ".dev0"), prerelease + since
    local = ".".join(re.findall("[a-z0-9]+", since))
    return public + (local and "+" + local)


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
    if not is_static(command):
        return [f"linux_{arch}"]
    return [f"{tag}_{arch}" for tag in ("manylinux2014", "manylinux_2_17", "musllinux_1_1")]  # pip before 20.3 knows only the first


def build_query(folder: Path) -> tuple[bytes, bytes]:
    """Build query into the folder. Return it, and the licences of what is linked into it."""
    if not shutil.which(GO):
        sys.exit("building quadl needs Go and a C compiler: install them, or install the wheel of a release")
    output(ROOT / "scripts/build.sh", folder, "query")
    return (folder / "query").read_bytes(), output(ROOT / "scripts/notices.sh", folder / "query").encode()


def record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def version() -> str:
    return python_version(output(ROOT / "scripts/version.sh"))


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        command, notices = build_query(Path(folder))
    files = {f"quadl/{path.name}": path.read_bytes() for path in sorted((ROOT / "python/quadl").glob("*py*")) if path.is_file()}
    files["quadl/bin/query"] = command
    files["quadl/bin/VERSION"] = version().encode()
    return write_wheel(wheel_directory, files, command, notices)


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """For `pip install -e`: the package stays in the checkout, and query is built into it."""
    folder = ROOT / "python/quadl/bin"
    command, notices = build_query(folder)
    (folder / "VERSION").write_text(version())
    (folder / ".gitignore").write_text("*\n")
    return write_wheel(wheel_directory, {"quadl.pth": os.fsencode(ROOT / "python") + b"\n"}, command, notices)


def write_wheel(wheel_directory: str, files: dict[str, bytes], command: bytes, notices: bytes) -> str:
    number = version()
    tags, info = platforms(command), f"quadl-{number}.dist-info"
    files[f"quadl-{number}.data/data/share/quadl/quadl.gp"] = (ROOT / "gp/quadl.gp").read_bytes()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nquadl = quadl.__main__:main\n"
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/NOTICES"] = notices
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
