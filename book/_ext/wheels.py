"""The wheels that Pyodide's release lacks, and a lock file that lists them beside its own.

Each has a hash of its contents in its name, so that no cache can hold an old one under that name.
"""

import json
import tomllib
from hashlib import sha256
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hatchling.builders.wheel import WheelBuilder

from . import pyodide_cache

# Pure-Python packages, with those that must be loaded with each.
REPACKED = {
    "comm": ["traitlets"],
    "ipywidgets": ["comm", "ipython", "traitlets"],
    "defusedxml": [],
    "et_xmlfile": [],
    "openpyxl": ["defusedxml", "et-xmlfile"],
}
# JupyterLite loads only what a cell itself imports, so whatever ordlib may import comes with it.
WITH_ORDLIB = ["numpy", "scipy", "matplotlib", "ipywidgets", "pandas", "openpyxl"]


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:12]


def version_of(project: Path) -> str:
    return WheelBuilder(str(project)).metadata.version


def build_library(project: Path, folder: Path, version: str) -> Path:
    """Build ordlib under this version. pip takes another version for another release."""
    config = tomllib.loads((project / "pyproject.toml").read_text(encoding="utf-8"))
    config["project"] |= {"version": version, "dynamic": []}
    builder = WheelBuilder(str(project), config=config)
    (wheel,) = builder.build(directory=str(folder), versions=["standard"])
    return Path(wheel)


def repack(name: str, folder: Path) -> Path:
    """A wheel of an installed package, so that the build downloads nothing more."""
    package, content = distribution(name), BytesIO()
    with ZipFile(content, "w") as archive:
        for file in package.files or []:
            if not {"..", "__pycache__", "tests", "RECORD"}.intersection(file.parts):
                undated = ZipInfo(file.as_posix())
                archive.writestr(undated, file.read_binary(), ZIP_DEFLATED)
    wheel = folder / f"{name}-{package.version}-0{digest(content.getvalue())}-py3-none-any.whl"
    wheel.write_bytes(content.getvalue())
    return wheel


def write_lock(folder: Path, library: Path) -> None:
    """Put the repacked wheels beside ordlib's, and list them all in the folder's lock file."""
    lock = json.loads(pyodide_cache.LOCK.read_bytes())
    needs = {repack(name, library.parent): depends for name, depends in REPACKED.items()}
    for wheel, depends in (needs | {library: WITH_ORDLIB}).items():
        entry = _lock_entry(wheel, folder, depends)
        lock["packages"][entry["name"]] = entry
    (folder / pyodide_cache.LOCK.name).write_text(json.dumps(lock), encoding="utf-8")


def _lock_entry(wheel: Path, folder: Path, depends: list[str]) -> dict[str, Any]:
    name, version = wheel.name.split("-")[:2]
    return {
        "name": name.replace("_", "-"),
        "version": version,
        "file_name": quote(wheel.relative_to(folder).as_posix()),
        "sha256": sha256(wheel.read_bytes()).hexdigest(),
        "imports": [name],
        "depends": depends,
        "install_dir": "site",
        "package_type": "package",
    }
