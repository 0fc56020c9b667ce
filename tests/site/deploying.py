"""An earlier deployment of the site, whose library differs from today's only in its version."""

import os
import shutil
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import ordlib
from book._ext import runtime
from tests.site.harness import PROJECT

MAX_AGE = {"Cache-Control": "max-age=600"}  # as on GitHub Pages
YEAR_2020 = 1_577_836_800
EARLIER = "0.0.0"


def app_for(site, switch="on", address=""):
    """As much of Sphinx as the runtime needs."""
    return SimpleNamespace(
        outdir=site,
        config=SimpleNamespace(browser_runtime=switch, html_baseurl=address),
        builder=SimpleNamespace(name="html", format="html"),
    )


def install_earlier(app):
    project = Path(app.outdir).with_name("project")
    for folder in ("ordlib", "LICENSES"):
        shutil.copytree(PROJECT / folder, project / folder, ignore=lambda *_: ["__pycache__"])
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / file, project)
    rewrite(project / "ordlib/__init__.py", f'"{ordlib.__version__}"', f'"{EARLIER}"')
    with patch.object(runtime, "PROJECT", project):
        runtime.install(app)


def earlier_site(site, folder):
    """A copy of the site's pages, with a runtime of its own and its lock file for JupyterLite."""
    old = folder / "site"
    for part in ("book", "_static"):
        shutil.copytree(site / part, old / part)
    (old / "_images").symlink_to(site / "_images")
    install_earlier(app_for(old))
    for page in old.glob("book/**/*.html"):
        rewrite(page, runtime.worker(app_for(site)).name, runtime.worker(app_for(old)).name)
    (old / "lite").mkdir()
    shutil.copy(old / "runtime/pyodide-lock.json", old / "lite")
    for file in old.rglob("*"):
        if not file.is_symlink():
            os.utime(file, (YEAR_2020, YEAR_2020))  # or the server would call it unmodified
    return old


def rewrite(file, old, new):
    file.write_bytes(file.read_bytes().replace(old.encode(), new.encode()))
