"""Put Python for the browser in the site: Pyodide, its packages, ordlib and the explorers' worker.

`BOOK_RUNTIME=off` builds without Pyodide. `BOOK_RUNTIME_FOLDER` names a folder to take it from.

Whatever changes with the book has a hash in its name. The wheel and the worker are also at
addresses that never change, for notebooks that were downloaded and pages that were cached.
"""

import json
import os
import shutil
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError

from . import bundle, pyodide_cache, wheels

FOLDER, HASHED = "runtime", "hashed"
LITE_LOADER, REQUIREMENTS = "pyodide-lite.js", "requirements.txt"
# A wheel's name holds its version, so the one whose address never changes keeps its first.
LINKED_VERSION = "0.1.0"
PROJECT = Path(__file__).resolve().parents[2]
CACHE = PROJECT / ".cache" / f"pyodide-{pyodide_cache.VERSION}"
SCRIPTS = Path(__file__).with_name("worker")


def enabled(app: Sphinx) -> bool:
    return app.config.browser_runtime == "on" and app.builder.name in ("html", "dirhtml")


def hashed_wheel(app: Sphinx) -> Path:
    return next(Path(app.outdir, FOLDER, HASHED).glob("ordlib-*.whl"))


def worker(app: Sphinx) -> Path:
    return next(Path(app.outdir, "_static").glob("explorer-worker-*.js"))


def install(app: Sphinx) -> None:
    target = Path(app.outdir, FOLDER)
    shutil.rmtree(target, ignore_errors=True)
    for old in Path(app.outdir, "_static").glob("explorer-worker*.js"):
        old.unlink()
    if app.builder.format != "html":
        return
    # Downloaded notebooks install from the wheel too, so it is there even without Pyodide.
    plain = wheels.build_library(PROJECT, target, LINKED_VERSION)
    version = f"{wheels.version_of(PROJECT)}+h{wheels.digest(plain.read_bytes())}"
    library = wheels.build_library(PROJECT, target / HASHED, version)
    if site := app.config.html_baseurl.rstrip("/"):
        address = f"{site}/{FOLDER}/{HASHED}/{quote(library.name)}"
        (target / REQUIREMENTS).write_text(f"ordlib[explore] @ {address}\n", encoding="utf-8")
    if not enabled(app):
        return
    hashes = pyodide_cache.pinned_hashes()
    places = pyodide_cache.sources(os.environ.get("BOOK_RUNTIME_FOLDER", ""))
    pyodide_cache.fill(CACHE, hashes, places)
    for name in hashes:
        shutil.copyfile(CACHE / name, target / name)
    wheels.write_lock(target, library)
    loader = _joined(SCRIPTS / "hosts.js", target / "pyodide.js", SCRIPTS / "lite.js")
    (target / LITE_LOADER).write_bytes(loader)
    _write_worker(Path(app.outdir), bundle.pack(target, library))


def _write_worker(site: Path, parts: list[bytes]) -> None:
    # Not .gz, which some hosts would unpack on the way.
    names = [f"{HASHED}/bundle-{wheels.digest(part)}.bin" for part in parts]
    for name, part in zip(names, parts, strict=True):
        (site / FOLDER / name).write_bytes(part)
    head = (
        f'"use strict";\nconst RUNTIME = new URL("../{FOLDER}/", location).href;\n'
        f"const BUNDLE = {json.dumps(names)};\n\n"
    )
    sources = (SCRIPTS / f"{name}.js" for name in ("hosts", "bytecode", "python", "moves"))
    script = head.encode() + _joined(*sources)
    (site / "_static").mkdir(exist_ok=True)
    for ending in ("", f"-{wheels.digest(script)}"):
        (site / "_static" / f"explorer-worker{ending}.js").write_bytes(script)


def _joined(*scripts: Path) -> bytes:
    return b"\n".join(script.read_bytes() for script in scripts)


def pages_with_old_names(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Pages name the hashed files, so a new hash has them all written again, though not run."""
    if app.builder.format != "html":
        return []
    names = [hashed_wheel(app).name, enabled(app) and worker(app).name]
    before, vars(env)["hashed_names"] = vars(env).get("hashed_names"), names
    return [] if names == before else sorted(env.found_docs)


def setup(app: Sphinx) -> None:
    switch = os.environ.get("BOOK_RUNTIME") or "on"
    if switch not in ("on", "off"):
        raise ConfigError(f"BOOK_RUNTIME must be 'on' or 'off', not {switch!r}.")
    app.add_config_value("browser_runtime", switch, "html")
    # Before any notebook runs, so that a failed download costs no waiting.
    app.connect("builder-inited", install)
    app.connect("env-updated", pages_with_old_names)
