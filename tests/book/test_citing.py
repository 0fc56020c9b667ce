"""The citation and the footer, in a book of two small pages with and without the settings."""

import re
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qs, urljoin

import pytest
import yaml
from bs4 import BeautifulSoup
from sphinx.cmd.build import build_main
from sphinx.errors import ConfigError

from book._ext import citing
from ordlib import __version__

PROJECT = Path(__file__).parents[2]
CONFIG = yaml.safe_load((PROJECT / "_config.yml").read_bytes())
TITLE, YEAR = CONFIG["title"], CONFIG["copyright"]
REFERENCE = f"{TITLE} (Version {__version__}). ({YEAR})."
SITE, REPOSITORY = "https://example.org/stats/", "https://example.org/owner/name"
CONF = f"""
extensions = ["myst_parser", "book._ext.citing"]
html_theme, root_doc = "sphinx_book_theme", "book/intro"
html_title, copyright = {TITLE!r}, {YEAR!r}
"""
PAGES = {
    "book/intro.md": "# Front\n## How to cite\n```{book-citation}\n```\n```{toctree}\none/two\n```",
    "book/one/two.md": '# τc & "A" < 1?',
}


def build(root, site, repository):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BOOK_REPOSITORY", repository)
        options = ["-q", "-D", f"html_baseurl={site}", "-D", "smartquotes=0"]
        assert build_main([*options, str(root / "source"), str(root / "html")]) == 0
    return {
        name: BeautifulSoup((root / f"html/{name}.html").read_bytes(), "html.parser")
        for name in ("book/intro", "book/one/two", "search")
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The second build is made over the first, and must leave nothing of it."""
    root = tmp_path_factory.mktemp("citing")
    (root / "source/book/one").mkdir(parents=True)
    for name, text in (PAGES | {"conf.py": CONF}).items():
        (root / "source" / name).write_text(text, encoding="utf-8")
    return {"set": build(root, SITE, f"{REPOSITORY}.git/"), "unset": build(root, "", "")}


def test_the_reference_has_an_address_only_if_one_is_set(built):
    with_address, without = (pages["book/intro"].blockquote for pages in built.values())
    assert with_address.get_text().strip() == f"{REFERENCE} {SITE}"
    assert with_address.a["href"] == SITE
    assert without.get_text().strip() == REFERENCE


@pytest.mark.parametrize(
    ("name", "title"),
    [("book/intro", "Front"), ("book/one/two", 'τc & "A" < 1?'), ("search", "search")],
)
def test_a_report_names_the_page_and_the_version(built, name, title):
    address, _, query = (
        built["set"][name].find("a", string="Report a mistake")["href"].partition("?")
    )
    assert address == f"{REPOSITORY}/issues/new"
    assert parse_qs(query)["title"] == [f"Mistake in “{title}”"]
    assert parse_qs(query)["body"][0].startswith(f"Page: {SITE}{name}.html\nVersion: {__version__}")


def test_without_the_settings_a_page_leads_only_to_the_citation(built):
    for name, page in built["unset"].items():
        (link,) = page.select(".extra_footer a")
        assert urljoin(f"{SITE}{name}.html", link["href"]) == f"{SITE}book/intro.html#how-to-cite"
        assert "example.org" not in str(page)


@pytest.mark.parametrize("value", ["owner/name", "git@example.org:owner/name.git", "https://"])
def test_a_repository_that_is_no_web_address_is_refused(value):
    with pytest.raises(ConfigError, match="BOOK_REPOSITORY must be"):
        citing.check_repository(None, SimpleNamespace(book_repository=value))


def test_the_citation_file_agrees_with_the_book_and_the_licence():
    file = yaml.safe_load((PROJECT / "CITATION.cff").read_bytes())
    licence = (PROJECT / "LICENSE").read_text(encoding="utf-8")
    holder = re.search(r"Copyright \(c\) \S+ (.+)", licence)[1]
    for work in (file, file["preferred-citation"]):
        assert (work["title"], work["version"]) == (TITLE, __version__)
        assert work["authors"] == [{"name": holder}]
    assert file["preferred-citation"]["year"] == int(YEAR)


def test_the_front_page_has_the_citation():
    front = (PROJECT / f"{citing.FRONT_PAGE}.md").read_text(encoding="utf-8")
    assert "{book-citation}" in front.partition("\n## How to cite\n")[2]
