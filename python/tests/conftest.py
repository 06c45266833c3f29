"""The tests run the package in the checkout with bin/query, which `make build` writes."""
import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import ROOT


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    os.environ["QUADL_QUERY"] = str(ROOT / "bin/query")
    os.environ.pop("QUADL_DB", None)
    os.chdir(tmp_path_factory.mktemp("cwd"))


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    made = subprocess.run(["make", "-s", "--no-print-directory", "wheel", f"DIST={tmp_path_factory.mktemp('dist')}",
                           f"PYTHON={sys.executable}"], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    return Path(made.stdout.strip())
