import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def vectors(name):
    lines = (ROOT / "testdata" / f"{name}.tsv").read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def pages_with(language):
    """Each page that has blocks of a language, with their text joined."""
    pages = {}
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]:
        if blocks := re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S):
            pages[page.name] = "\n".join(blocks)
    assert pages
    return pages


def run_examples(name, text, namespace, prepare=str):
    test = doctest.DocTestParser().get_doctest(text, namespace, name, name, 0)
    for example in test.examples:
        example.source = prepare(example.source)
    results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(test)
    assert results.attempted > 0 and results.failed == 0


class Venv:
    """A fresh virtual environment. What runs in it has neither Go, the checkout nor the user's home in reach."""

    def __init__(self, folder, source, *flags):
        self.folder = folder
        subprocess.run([sys.executable, "-m", "venv", *flags, folder], check=True)
        inherited = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "QUADL_QUERY")}
        subprocess.run([folder / "bin/python", "-m", "pip", "install", "-q", "--no-index", "--no-cache-dir", source],
                       check=True, env=inherited)

    def run(self, *args, path="", **variables):
        environment = {"PATH": f"{self.folder}/bin{path}", "HOME": str(self.folder), **variables}
        return subprocess.run([self.folder / "bin/python", *args], cwd=self.folder, env=environment, check=True,
                              stdout=subprocess.PIPE, text=True).stdout.strip()
