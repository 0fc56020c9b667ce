"""Publishing again, while readers' browsers and Pythons still hold the site as it was."""

import subprocess
import sys
import venv

import ordlib
from book._ext import runtime
from tests.site import harness
from tests.site.deploying import EARLIER, MAX_AGE, app_for, install_earlier
from tests.site.forms import Form

PAGE = "book/foundations.html"
EVICT = "url => fetch(url, { cache: 'reload' }).then(({ status }) => status)"


def bundle_of(site):
    return {part.name for part in site.glob("runtime/hashed/bundle-*")}


def library_of(page):
    assert Form(page.locator("form.explorer").first).settle().state == "ready"
    return harness.in_python(page, "import ordlib; ordlib.__version__")


def test_cached_pages_and_bytecode_give_way_to_the_new_library(browser, site, earlier_site):
    with (
        harness.Host(earlier_site, headers=MAX_AGE).serving() as host,
        browser.new_context() as context,
    ):
        context.set_default_timeout(90_000)
        page = context.new_page()
        page.goto(host.address + PAGE)
        assert library_of(page) == EARLIER

        # The worst case: the browser keeps the page and the worker, but not the largest files.
        host.folder = site
        (gone,) = bundle_of(earlier_site) - bundle_of(site)
        assert page.evaluate(EVICT, f"{host.address}runtime/hashed/{gone}") == 404
        page = context.new_page()
        page.goto(host.address + PAGE)
        assert library_of(page) == ordlib.__version__
        assert len(host.asked_for(PAGE)) == 1


def test_pip_replaces_an_earlier_library_from_an_address_that_does_not_change(tmp_path):
    site, python = tmp_path / "site", tmp_path / "python"
    venv.create(python, symlinks=sys.platform != "win32")

    def installed_by(*what):
        pip = [sys.executable, "-m", "pip", "--python", python, "--isolated", "install"]
        offline = ["--no-index", "--no-deps", "--no-cache-dir", "--disable-pip-version-check"]
        subprocess.run([*pip, *offline, "--no-compile", *what], check=True, capture_output=True)
        (source,) = python.glob("[lL]ib/**/ordlib/__init__.py")
        return source.read_text(encoding="utf-8")

    with harness.Host(site, headers=MAX_AGE).serving() as host:
        app = app_for(site, "off", host.address)
        requirements = ["-r", f"{host.address}runtime/requirements.txt"]
        install_earlier(app)
        assert f'"{EARLIER}"' in installed_by(*requirements)
        runtime.install(app)
        assert f'"{EARLIER}"' not in installed_by(*requirements)


def test_the_same_library_keeps_its_name_and_its_released_address(site, tmp_path):
    (tmp_path / "runtime").mkdir()
    (tmp_path / "runtime/pyodide.js").write_text("from a build with the runtime")
    app = app_for(tmp_path, "off")
    runtime.install(app)
    assert runtime.hashed_wheel(app).name == runtime.hashed_wheel(app_for(site)).name
    assert runtime.hashed_wheel(app).name.startswith(f"ordlib-{ordlib.__version__}+h")
    released = tmp_path / "runtime/ordlib-0.1.0-py3-none-any.whl"
    assert set(tmp_path.rglob("*.*")) == {released, runtime.hashed_wheel(app)}
