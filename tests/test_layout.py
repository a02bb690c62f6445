"""The layout that docs/architecture.md describes is the layout of the package."""

import ast
import graphlib
import importlib.util
import re

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "mec_widget"
# A data frame that is given in place of marginals is handed to the reader, by a late import.
UPWARD = {
    ("core.containers", "tables.framed"),
    ("core.containers", "tables.words"),
}
# What other libraries have named with an underscore, and expect callers to use.
OTHER_LIBRARIES = {"_repr_html_", "_repr_mimebundle_", "_replace", "_asdict", "_fields"}


def documented_rows():
    """The folder or file in each row of the table, from the top."""
    layout = (ROOT / "docs/architecture.md").read_text().split("\n## ")[1]
    return re.findall(r"^\| `(\w+)(?:/|\.py)` \|", layout, re.MULTILINE)


@pytest.fixture(scope="module")
def modules():
    """Each module's syntax tree, by its name within the package."""
    return {
        ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_text())
        for path in PACKAGE.rglob("*.py")
        if path != PACKAGE / "__init__.py"
    }


@pytest.fixture(scope="module")
def imports(modules):
    """Each module's imports from the package, those inside functions and for types included."""
    graph = {module: set() for module in modules}
    for module, tree in modules.items():
        package = f"mec_widget.{module}".rpartition(".")[0]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                for alias in node.names:
                    member = f"{base}.{alias.name}"
                    names = (member, f"{member}.__init__", base, f"{base}.__init__")
                    names = [name.removeprefix("mec_widget.") for name in names]
                    graph[module].add(next(name for name in names if name in modules))
    return graph


def test_the_table_has_one_row_for_each_part_of_the_package(modules):
    assert sorted(documented_rows()) == sorted({name.split(".")[0] for name in modules})


def test_imports_point_down_the_table(imports):
    row = documented_rows().index
    upward = {
        (module, other)
        for module, others in imports.items()
        for other in others
        if row(other.split(".")[0]) < row(module.split(".")[0])
    }
    assert upward == UPWARD


def test_no_modules_import_each_other(imports):
    downward = {
        module: {other for other in others if (module, other) not in UPWARD}
        for module, others in imports.items()
    }
    assert len(list(graphlib.TopologicalSorter(downward).static_order())) == len(imports) > 50


def is_private(name):
    return name.startswith("_") and not name.startswith("__") and name not in OTHER_LIBRARIES


def is_attribute_of(node, owners):
    return isinstance(node, ast.Attribute) and ast.unparse(node.value) in owners


def names_defined_in(tree):
    """Its functions and classes, and the variables, fields and attributes that it assigns."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif is_attribute_of(node, ["self"]) and isinstance(node.ctx, ast.Store):
            yield node.attr


def foreign_private_names(tree):
    """A class may use what it inherits, so attributes of `self` and `super()` do not count."""
    own = set(names_defined_in(tree))
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names if is_private(alias.name))
        elif is_attribute_of(node, ["self", "cls", "super()"]):
            continue
        elif isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in own:
            yield ast.unparse(node)


def test_no_module_uses_the_private_names_of_another(modules):
    used = {name: sorted(foreign_private_names(tree)) for name, tree in modules.items()}
    assert {name: found for name, found in used.items() if found} == {}


def test_the_check_of_private_names_finds_imports_and_attributes():
    source = "from .a import _b\n_own = 1\nprices._bound + thing._own + self._inherited"
    assert sorted(foreign_private_names(ast.parse(source))) == ["_b", "prices._bound"]
