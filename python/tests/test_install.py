"""The wheel, the install from git, and `make install-commands`."""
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
    ("5e9f67b", "0+5e9f67b"), ("devel", "0+devel"),
])
def test_versions(described, version):
    assert quadl_build.python_version(described) == version
