"""What users may rely on: the public names, and the licences. Run as a script, this writes the snapshot anew."""

import ast
import importlib.metadata
import inspect
import sys
from pathlib import Path

import pytest

import codeword

SNAPSHOT = Path(__file__).with_name("interface.txt")
ROOT = Path(__file__).parents[2]
# Users get the other classes as results, and never call them.
CONSTRUCTED = {"Code", "Crc", "Field", "Polynomial", "ShardCode"}
ALIASES = {"AnyPath": codeword._arguments, "Bytes": codeword._streams, "_Format": codeword._code}


def signature(node):
    decorators = "".join(f"@{ast.unparse(decorator)} " for decorator in node.decorator_list)
    if isinstance(node, ast.ClassDef):
        return f"{decorators}class {node.name}({', '.join(map(ast.unparse, node.bases))})"
    return f"{decorators}def {node.name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}"


def members(kind):
    for node in kind.body:
        if isinstance(node, ast.AnnAssign):
            yield ast.unparse(node)
        elif isinstance(node, ast.FunctionDef):
            is_hidden = node.name.startswith("_") and not node.name.endswith("__")
            if not is_hidden and (node.name != "__init__" or kind.name in CONSTRUCTED):
                yield signature(node)


def interface():
    for name, module in ALIASES.items():
        assignments = (node for node in ast.walk(ast.parse(inspect.getsource(module))) if isinstance(node, ast.Assign))
        yield next(text for text in map(ast.unparse, assignments) if text.startswith(f"{name} ="))
    modules = [module for name, module in sys.modules.items() if name.startswith("codeword._")]
    sources = [inspect.getsource(module) for module in modules if module is not codeword._native]
    definitions = [node for source in sources for node in ast.parse(source).body if hasattr(node, "name")]
    for name in codeword.__all__:
        own = [node for node in definitions if node.name == name]
        assert own, name
        for node in own:
            yield signature(node)
            if isinstance(node, ast.ClassDef):
                yield from (f"    {member}" for member in members(node))


def test_the_interface_is_that_of_the_snapshot():
    assert list(interface()) == SNAPSHOT.read_text("utf-8").splitlines()


def test_nothing_else_is_public():
    assert {name for name in vars(codeword) if not name.startswith("_")} == set(codeword.__all__)


@pytest.mark.parametrize("original", ["LICENSE-APACHE", "LICENSE-MIT", "crates/codeword-render/LICENSE-DEJAVU"])
def test_the_installed_package_carries_its_licences(original):
    installed = importlib.metadata.distribution("codeword").read_text(f"licenses/{Path(original).name}")
    assert installed == (ROOT / original).read_text("utf-8")


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{line}\n" for line in interface()), "utf-8")
