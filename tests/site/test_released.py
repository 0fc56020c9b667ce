"""Links into a released site still arrive. tests/released/README.md says what is promised."""

from functools import cache
from importlib import import_module
from urllib.parse import parse_qsl, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from tests.released.release import RELEASES, STORED, load

SITES = {release: load(release, "surface.json")["site"] for release in RELEASES}
SECTIONS = {release: load(release, "sections.json") for release in RELEASES}
ADDRESSES = sorted({address for site in SITES.values() for address in site})
PAGES = [(release, address) for release in RELEASES for address in SECTIONS[release]]
EXPLORERS = [
    (release, address, name)
    for release, site in SITES.items()
    for address, explorers in site.items()
    for name in explorers
]


@cache
def article(path):
    return BeautifulSoup(path.read_bytes(), "html.parser").article


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_page_or_notebook_is_at_its_address(site, address):
    if address.endswith(".ipynb"):
        assert any(cell.cell_type == "code" for cell in nbformat.read(site / address, 4).cells)
    else:
        assert article(site / address).h1


@pytest.mark.parametrize(("release", "address", "name"), EXPLORERS)
def test_an_explorer_is_on_its_page_with_its_controls(site, release, address, name):
    (form,) = article(site / address).select(f"form#explorer-{name}[data-name={name}]")
    if name != "analyse":  # no link leads to its controls
        controls = {field["data-name"] for field in form.select(".explorer-field")}
        assert set(SITES[release][address][name]) - controls == set()


@pytest.mark.parametrize(("release", "address"), PAGES)
def test_the_id_of_every_section_is_on_its_page(site, release, address):
    ids = {element["id"] for element in article(site / address).select("[id]")}
    assert [name for name in SECTIONS[release][address] if name not in ids] == []


def test_every_setting_in_a_link_to_an_explorer_is_still_accepted(site):
    links = (STORED / "5753171/links.txt").read_text(encoding="utf-8").split()
    assert links
    for link in map(urlsplit, links):
        form = article(site / link.path).find("form", id=link.fragment)
        assert form, link.geturl()
        explorer = getattr(import_module(form["data-module"]), form["data-name"])
        for key, text in parse_qsl(link.query, strict_parsing=True):
            explorer.controls[key.removeprefix(f"{explorer.name}.")].parse(text)
