"""When Python starts, what that costs, and what a page does in the meantime."""

import json
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup, SoupStrainer

from ordlib.explore import spearman, tau_c
from tests.explore.catalogue import all_explorers
from tests.site import harness
from tests.site.forms import Form, forms, pages_with_explorers, without_python

PAGES = pages_with_explorers()
SAVE_DATA = "Object.defineProperty(navigator, 'connection', { value: { saveData: true } })"
STORED = """async () => {
  const outcome = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const names = (await indexedDB.databases()).map(({ name }) => name);
  const database = await outcome(indexedDB.open(names[0]));
  const records = await outcome(database.transaction("sites").objectStore("sites").getAll());
  return [names, await caches.keys(), records.flatMap(({ files }) => [...files.keys()])];
}"""
# Bytecode that this page's Python wrote has today's date, and what it was given has its source's.
COMPILED_HERE = """
import os, sys
", ".join(
    name for name, module in sys.modules.items()
    if os.path.exists(cached := getattr(module, "__dict__", {}).get("__cached__") or "")
    and os.path.getmtime(cached) != os.path.getmtime(module.__file__)
)"""


def form_of(page, explorer):
    return Form(page.locator(f"#explorer-{explorer.name}"))


@pytest.fixture(scope="module")
def host(site):
    """One that does not know what a .wasm file is."""
    with harness.Host(site, types={".wasm": "application/octet-stream"}).serving() as host:
        yield host


@pytest.fixture(scope="module")
def reading(browser, host):
    """A chapter that has been left alone at its top, in what calls itself an iPad's Safari."""
    with harness.watched_page(browser, idle=True, **harness.IPAD) as page:
        page.goto(host.address + PAGES["spearman"])
        first = forms(page)[0]
        assert first.element.bounding_box()["y"] > 900 + 800
        first.wait_for("[data-state=ready], [data-state=error]")
        yield page


def test_python_starts_unasked_even_if_the_host_mislabels_it(reading):
    assert forms(reading)[0].state == "ready"


def test_the_start_takes_under_21_megabytes(reading, host, site):
    paths = [urlsplit(path).path.removeprefix(harness.SUB_PATH) for path in host.asked]
    files = [site / path for path in paths if path.startswith(("runtime/", "_static/explorer"))]
    assert site / "runtime/pyodide.asm.wasm" in files
    assert sum(file.stat().st_size for file in set(files)) < 21_000_000


def test_webkit_is_spared_the_code_that_crashes_it(reading):
    """Pyodide leaves this pointer at 0 if it has not compiled that code. See also test_extras."""
    assert harness.in_python(reading, harness.WASM_GC_POINTER) == 0


def test_only_bytecode_is_stored_and_the_next_chapter_compiles_only_its_own(reading, host):
    first = set(harness.in_python(reading, COMPILED_HERE).split(", "))
    assert {"pyodide", "typing", "numpy", "matplotlib", "ordlib"} < first
    databases, caches, paths = reading.evaluate(STORED)
    assert (databases, caches) == (["explorer-bytecode"], [])
    assert paths and all(path.startswith("/lib/") and path.endswith(".pyc") for path in paths)

    page = reading.context.new_page()
    page.goto(host.address + PAGES["tau-c"])
    assert form_of(page, tau_c.pairs).settle().state == "ready"
    compiled = harness.in_python(page, COMPILED_HERE).split(", ")
    assert "ordlib.explore.tau_c" in compiled
    assert first.isdisjoint(compiled)


def test_presets_answer_before_python_at_either_width(page, site_url):
    without_python(page)
    harness.without_maths(page)
    page.goto(site_url + PAGES["spearman"])
    form, pictures = form_of(page, spearman.population), set()
    for name, settings in {**form.explorer.presets, "Reset": {}}.items():
        form.button(name).click()
        form.wait_for(":not(.explorer-stale)")
        assert form.sentence == form.explorer.run(**settings).sentence
        pictures.add(form.picture)
    assert len(pictures) == len(form.explorer.presets) + 1
    page.set_viewport_size(harness.PHONE["viewport"])
    page.wait_for_function(
        "image => image.naturalWidth < 375", arg=form.element.locator("img").element_handle()
    )
    assert "<svg" in unquote(form.picture)

    form.set("rho", 0.2)
    form.wait_for(".explorer-stale")


def test_every_preset_has_its_views(site):
    presets = {}
    for page in site.glob("book/**/*.html"):
        forms_only = BeautifulSoup(
            page.read_bytes(), "html.parser", parse_only=SoupStrainer("form")
        )
        for button in forms_only.select("[data-still]"):
            presets[button.find_parent("form")["data-name"], button.text] = button["data-still"]
    assert set(presets) == {
        (explorer.name, name)
        for explorer in all_explorers().values()
        for name in (*explorer.presets, "Reset")
    }
    for preset, file in presets.items():
        views = json.loads((site / "_static" / file).read_bytes())
        for width in ("wide", "narrow"):
            assert "<svg" in views[width].get("svg", ""), (preset, views[width]["sentence"])


def test_a_reader_who_saves_data_is_asked_first(browser, site_url):
    with harness.watched_page(browser, idle=True) as page:
        page.add_init_script(SAVE_DATA)
        without_python(page)
        harness.without_maths(page)
        page.goto(site_url + PAGES["tau-c"])
        form = form_of(page, tau_c.bounds)
        name, settings = next(iter(form.explorer.presets.items()))
        form.button(name).click()
        form.wait_for(":not(.explorer-stale)")
        assert form.sentence == form.explorer.run(**settings).sentence
        page.evaluate("new Promise((idle) => requestIdleCallback(idle))")
        assert (form.state, page.evaluate("moves")) == ("static", [])

        form.button("Start Python").press("Enter")
        assert "bounds" in page.evaluate("moves.map(({ name }) => name)")
        assert form.state == "loading"
        assert page.get_by_role("button", name="Start Python").count() == 0
        assert form.element.locator(":focus").count() == 1
        page.goto(site_url + PAGES["foundations"])
        page.wait_for_function("moves.length > 0")
