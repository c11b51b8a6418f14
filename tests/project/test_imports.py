"""What the integration's modules may import."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
import subprocess
import sys

import pytest

from tests.support.forms import FOLDER

PACKAGE = "custom_components.ltc32xx"
# From the bottom up.
LAYERS = [
    "driver",
    "simulator",
    "wiring",
    "alerts",
    "storage",
    "rules",
    "gauges",
    "services",
    "card",
    "voice",
    "flows",
]


def folder_of(name):
    """Return the folder or top-level module that a name of ours is in."""
    if not name.startswith(f"{PACKAGE}."):
        return None
    return name.removeprefix(f"{PACKAGE}.").partition(".")[0]


def imports():
    """Return what each module imports, also just for its types."""
    found = {}
    for path in FOLDER.rglob("*.py"):
        *folders, stem = path.relative_to(FOLDER).with_suffix("").parts
        package = ".".join([PACKAGE, *folders])
        module = package if stem == "__init__" else f"{package}.{stem}"
        found[module] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), package)
                found[module] |= {base, *(f"{base}.{n.name}" for n in node.names)}
    return found


def test_no_modules_import_each_other():
    graph = imports()
    assert set(TopologicalSorter(graph).static_order()) > set(graph)


def test_no_folder_imports_one_above_it():
    folders = {path.parent.name for path in FOLDER.glob("*/__init__.py")}
    assert folders == set(LAYERS)
    upwards = []
    for module, names in imports().items():
        if folder_of(module) in LAYERS:
            above = LAYERS[LAYERS.index(folder_of(module)) + 1 :]
            upwards += [(module, name) for name in names if folder_of(name) in above]
    assert upwards == []


@pytest.mark.parametrize("folder", ["driver", "simulator"])
def test_the_lowest_folders_import_nothing_but_themselves(folder):
    inside = [
        names for module, names in imports().items() if folder_of(module) == folder
    ]
    assert inside
    for name in set().union(*inside):
        assert not name.startswith("homeassistant")
        assert folder_of(name) in (None, folder)


def test_no_test_file_imports_another():
    found = []
    for path in (FOLDER.parents[1] / "tests").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None), *(n.name for n in node.names)]
                parts = [part for name in names if name for part in name.split(".")]
                found += [
                    (path.name, part) for part in parts if part.startswith("test_")
                ]
    assert found == []


def test_the_chips_do_not_know_the_lighting():
    chips = [names for module, names in imports().items() if ".chips" in module]
    assert chips
    assert [name for names in chips for name in names if ".lighting" in name] == []


def test_the_lights_load_without_what_side_features_build_on():
    code = f"import sys, {PACKAGE}.light, {PACKAGE}.config_flow; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], cwd=FOLDER.parents[1], text=True
    ).split()
    others = [
        "automation",
        "homeassistant.scene",
        "conversation",
        "frontend",
        "repairs",
    ]
    assert [x for x in others if f"homeassistant.components.{x}" in loaded] == []


@pytest.mark.parametrize("feature", ["voice.sentences", "websocket"])
async def test_a_side_feature_fails_by_itself(bench, monkeypatch, caplog, feature):
    monkeypatch.setitem(sys.modules, f"{PACKAGE}.{feature}", None)
    rig = await bench.add()
    await rig.alert("led1", effect="off")
    assert rig.chip.code(1) == 63
    assert f"{feature} could not be set up" in caplog.text
