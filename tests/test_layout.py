"""Imports point one way: down the table in docs/architecture.md, and never in a circle."""

import ast
import graphlib
import importlib.util

from tests.support import ROOT

LAYERS = [
    ["display"],
    ["core"],
    ["solvers"],
    ["teaching", "applications", "tables", "proofs"],
    ["charts"],
    ["widget"],
    ["sequences"],
    ["magics", "course", "_moved"],
]
HEIGHT = {name: height for height, layer in enumerate(LAYERS) for name in layer}


def imports():
    """Each module's imports from the package, those inside functions and for types included."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path
        for path in (ROOT / "mec_widget").rglob("*.py")
        if path.name != "__init__.py"
    }
    graph = {}
    for module, path in paths.items():
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                relative = "." * node.level + (node.module or "")
                base = importlib.util.resolve_name(relative, module.rpartition(".")[0])
                graph[module] |= {base, *(f"{base}.{each.name}" for each in node.names)} & {*paths}
    return graph


def test_no_module_imports_from_a_layer_above_its_own():
    upward = [
        (module, other)
        for module, others in imports().items()
        for other in others
        if HEIGHT[other.split(".")[1]] > HEIGHT[module.split(".")[1]]
    ]
    assert upward == []


def test_no_modules_import_each_other():
    graph = imports()
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph) > 50
