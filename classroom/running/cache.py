"""Results kept under the code that was run and the libraries that ran it."""

import hashlib
import json
import sys
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

from nbformat import NotebookNode

from .runner import STOPPED, cells_to_run

PROJECT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Result:
    """By cell id: nbgrader's scores, errors' names and messages, and printed text."""

    scores: dict[str, float | None]
    errors: dict[str, list[str]] = field(default_factory=dict)
    printed: dict[str, str] = field(default_factory=dict)
    timeout: int = 0

    @property
    def stopped(self) -> bool:
        return any(name == STOPPED for name, _ in self.errors.values())


def path(folder: Path, notebook: NotebookNode) -> Path:
    content = json.dumps([environment(), cells_to_run(notebook)], sort_keys=True)
    return folder / f"{hashlib.sha256(content.encode()).hexdigest()}.json"


def read(file: Path) -> Result | None:
    try:
        return Result(**json.loads(file.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return None


def write(file: Path, result: Result) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.with_suffix(".part").write_text(json.dumps(asdict(result)), "utf-8")
    file.with_suffix(".part").replace(file)


@cache
def environment() -> str:
    """Python and every package, since a student may import any. ordlib changes between versions."""
    packages = sorted({f"{each.name} {each.version}" for each in distributions()})
    digest = hashlib.sha256(json.dumps([sys.version, packages]).encode())
    runners = [Path(__file__).with_name(name) for name in ("autograde.py", "runner.py")]
    for file in (*runners, *sorted((PROJECT / "ordlib").rglob("*"))):
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(file.read_bytes())
    return digest.hexdigest()
