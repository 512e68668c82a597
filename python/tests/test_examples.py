"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import codeword

DOCS = Path(__file__).parents[2] / "docs"
NAMES = {name: getattr(codeword, name) for name in codeword.__all__}
MODULES = ["codeword", *(module.name for module in pkgutil.iter_modules(codeword.__path__, "codeword."))]


def test_the_docstrings():
    results = [doctest.testmod(importlib.import_module(name), globs=NAMES) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 40


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.failed == 0
    assert result.attempted > 30


def test_the_cluster_run_in_a_process_of_its_own(tmp_path):
    script = re.search(r"```python\n(.*?)```", (DOCS / "cluster.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "run.py").write_text(script, "utf-8")
    output = subprocess.check_output([sys.executable, "run.py"], cwd=tmp_path, text=True, timeout=300)
    assert output.splitlines()[-1] == "4324"
    assert (tmp_path / "fer.svg").exists()


@pytest.mark.parametrize("name", codeword.__all__)
def test_every_public_name_is_documented(name):
    assert NAMES[name].__doc__
    assert f"`{name}" in (DOCS / "python.md").read_text("utf-8")
