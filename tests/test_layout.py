"""The layout that docs/architecture.md describes is the layout of the code."""

import ast
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

import ordlib as ol

ROOT = Path(__file__).parents[1]
# A part may import only from itself and from those before it.
LAYERS = ["_faults", "_checks", "_table", "_engine", "_input", "_measures", "datasets"]
LAYERS += ["simulation", "", "explore"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("ordlib", "book/_ext", "classroom", "tools")
    for path in sorted((ROOT / folder).rglob("*.py"))
}
LIBRARY = [name for name in FILES if name.startswith("ordlib")]
PUBLIC_EXPLORE = [name for name in LIBRARY if ".explore" in name and "._" not in name]


def tree(module):
    return ast.parse(FILES[module].read_text(encoding="utf-8"))


def imports(module):
    """Each (module, name) of the project's that a module imports, inside functions too."""
    package = module if FILES[module].stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(tree(module)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, "") for alias in node.names if alias.name in FILES)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                if f"{base}.{alias.name}" in FILES:
                    yield f"{base}.{alias.name}", ""
                elif base in FILES:
                    yield base, alias.name


def layer(module):
    return LAYERS.index([*module.split("."), ""][1])


@pytest.mark.parametrize("module", LIBRARY)
def test_imports_run_one_way(module):
    assert [used for used, _ in imports(module) if layer(used) > layer(module)] == []


def test_the_framework_knows_nothing_of_the_chapters():
    used = {used for name in LIBRARY if "_framework" in name for used, _ in imports(name)}
    assert used
    assert [name for name in used if ".explore" in name and "_framework" not in name] == []


def test_no_imports_run_in_a_circle():
    graph = {module: {used for used, _ in imports(module)} for module in LIBRARY}
    assert set(TopologicalSorter(graph).static_order()) == set(LIBRARY)


@pytest.mark.parametrize("module", FILES)
def test_no_module_uses_the_underscore_names_of_another(module):
    nodes = list(ast.walk(tree(module)))
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.id for node in nodes if isinstance(node, ast.Name)}
    own |= {"_replace", "_asdict"}  # a named tuple's public methods
    used = {name for _, name in imports(module)} | {
        node.attr
        for node in nodes
        if isinstance(node, ast.Attribute)
        and node.attr not in own
        and getattr(node.value, "id", None) != "self"
    }
    assert [name for name in used if name.startswith("_") and not name.endswith("__")] == []


@pytest.mark.parametrize("module", PUBLIC_EXPLORE)
def test_each_public_explore_module_says_what_it_offers(module):
    imported = import_module(module)
    assert imported.__all__
    assert [name for name in imported.__all__ if not hasattr(imported, name)] == []


def test_no_module_shares_a_name_with_an_exported_function():
    functions = {name for name in ol.__all__ if callable(getattr(ol, name))}
    names = {module.rpartition(".")[2] for module in LIBRARY if module not in PUBLIC_EXPLORE}
    assert not names & functions
