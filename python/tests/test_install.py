"""The wheel, the install from git, and `make install-commands`."""
import re
import shutil
import subprocess
import zipfile

import pytest

import quadl_build
from helpers import ROOT, Venv

ASK = "import quadl, shutil; print(quadl.L(5, 2), quadl.__file__.startswith(__import__('sys').prefix), shutil.which('go'))"
WHICH_DATABASE = "import quadl; print(quadl.database().path)"


@pytest.fixture(scope="module")
def venv(wheel, tmp_path_factory):
    return Venv(tmp_path_factory.mktemp("venv"), wheel)


def test_the_wheel_answers_without_go(wheel, venv):
    names = zipfile.ZipFile(wheel).namelist()
    assert {"quadl/bin/query", "quadl/py.typed", "quadl/sage.py"} <= set(names) and not any(".db" in name for name in names)
    assert venv.run("-c", ASK) == "-2/5 True None"
    assert venv.run("-m", "quadl", "-23", "3") == "-48"


def test_the_wheel_has_a_version_a_command_and_the_gp_functions(wheel, venv):
    assert venv.run("-c", "import quadl; print(quadl.__version__)") == wheel.name.split("-")[1]
    assert ("manylinux2014" in wheel.name) == ("manylinux_2_17" in wheel.name)
    assert venv.run(venv.folder / "bin/quadl", "-23", "3") == "-48"
    script = venv.folder / "share/quadl/quadl.gp"
    assert script.read_bytes() == (ROOT / "gp/quadl.gp").read_bytes()
    if shutil.which("gp"):
        assert subprocess.check_output([shutil.which("gp"), "-f", "-q", script], input=b"quadl(5, 2)",
                                       env={"PATH": f"{venv.folder}/bin:/usr/bin:/bin"}) == b"-2/5\n"


def check_notices(notices, command):
    built = subprocess.check_output([quadl_build.GO, "version", "-m", command], text=True)
    modules = re.findall(r"\tdep\t(\S+)\t(\S+)", built)
    assert modules and all(f"== {module} {version}: " in notices for module, version in modules)
    assert "The Go Authors" in notices and "xxhash/LICENSE.txt" in notices
    assert ("GNU LESSER GENERAL PUBLIC LICENSE" in notices) == (b"GLIBC_TUNABLES" in command.read_bytes())


def test_the_wheel_and_the_archive_have_the_licences(wheel, tmp_path):
    packed = zipfile.ZipFile(wheel)
    packed.extractall(tmp_path)
    (tmp_path / "quadl/bin/query").chmod(0o755)
    check_notices(next(tmp_path.glob("*.dist-info/NOTICES")).read_text(), tmp_path / "quadl/bin/query")
    subprocess.run(["make", "-s", "dist-commands", f"DIST={tmp_path}"], cwd=ROOT, check=True)
    subprocess.run(["tar", "-xzf", next(tmp_path.glob("*.tar.gz"))], cwd=tmp_path, check=True)
    tree = next(tmp_path.glob("*-commands"))
    for command in ("query", "gencoeffs"):
        check_notices((tree / "NOTICES").read_text(), tree / "bin" / command)


def test_the_sdist_installs_as_editable(tmp_path):
    """The sdist is the last commit, so this does not see changes since."""
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    sdist = tmp_path / quadl_build.build_sdist(str(tmp_path))
    subprocess.run(["tar", "-xzf", sdist], cwd=tmp_path, check=True)
    source = tmp_path / sdist.name.removesuffix(".tar.gz")
    assert (source / "PKG-INFO").read_text().startswith("Metadata-Version: 2.2\n")
    venv = Venv(tmp_path / "venv", f"--editable={source}")
    assert venv.run("-c", "import quadl; print(quadl.L(5, 2), quadl.__file__)") == f"-2/5 {source}/python/quadl/__init__.py"


def test_the_wheel_finds_an_installed_database(venv, tmp_path):
    prefix = tmp_path / "prefix"
    subprocess.run(["make", "-s", "install", f"PREFIX={prefix}", f"DB={tmp_path}/built.db", "KMAX=4"], cwd=ROOT, check=True)
    installed = str(prefix / "share/quadl/coeffs.db")
    assert venv.run("-c", WHICH_DATABASE, path=f":{prefix}/bin") == installed
    assert venv.run("-c", WHICH_DATABASE, XDG_DATA_HOME=f"{prefix}/share") == installed
    assert venv.run("-c", WHICH_DATABASE, path=f":{prefix}/bin", QUADL_DB=f"{tmp_path}/built.db") == f"{tmp_path}/built.db"


def test_install_from_git(tmp_path):
    """pip clones the last commit, so this does not see changes since."""
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    assert Venv(tmp_path, f"git+file://{ROOT}").run("-c", ASK) == "-2/5 True None"


def test_install_without_the_database(tmp_path):
    def make(target):
        subprocess.run(["make", "-s", target, f"PREFIX={tmp_path}", f"DB={tmp_path}/built.db"], cwd=ROOT, check=True)
        return {str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*") if path.is_file()}

    files = make("install-commands")
    assert {"bin/query", "bin/gencoeffs", "share/quadl/quadl.gp"} <= files and not any(".db" in name for name in files)
    assert make("uninstall") == set()


@pytest.mark.parametrize("described, version", [
    ("v1.2.0", "1.2.0"), ("v1.2.0-rc.1", "1.2.0rc1"), ("v1.2.0-3-gabc1234-dirty", "1.2.0+3.gabc1234.dirty"),
    ("v1.0.0-beta.1", "1.0.0b1"), ("v1.0.0-alpha", "1.0.0a0"), ("v1.0.0rc2-3-gabc1234", "1.0.0rc2+3.gabc1234"),
    ("v1.0.0-dev.4", "1.0.0.dev4"), ("v1.0.0-snapshot.2", "1.0.0.dev0+snapshot.2"), ("v1.0.0-0.3", "1.0.0.dev0+0.3"),
    ("5e9f67b", "0+5e9f67b"), ("devel", "0+devel"),
])
def test_versions(described, version):
    assert quadl_build.python_version(described) == version
