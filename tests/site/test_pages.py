"""Every built page: its text, its links, its maths, its layout and its accessibility."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import yaml
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import ordlib
from tests.site import harness
from tests.site.forms import forms, pages_with_explorers, without_python

TOC = yaml.safe_load((harness.PROJECT / "_toc.yml").read_text(encoding="utf-8"))
CHAPTERS = [entry for part in TOC["parts"] for entry in part["chapters"]]
PAGES = [TOC["root"], *(e["file"] for top in CHAPTERS for e in (top, *top.get("sections", [])))]
WITH_EXPLORERS = pages_with_explorers().values()
each_page = pytest.mark.parametrize("name", PAGES, ids=lambda name: Path(name).name)

# Our own content, not the theme's or MathJax's. Code keeps one sample of each highlighting colour,
# since thousands of them are slow. Preloading would ask for style sheets at wrong paths.
AXE = """async runOnly => {
  const seen = new Set();
  for (const token of document.querySelectorAll("article pre span")) {
    if (seen.has(token.className)) token.replaceWith(token.textContent);
    seen.add(token.className);
  }
  document.querySelectorAll("article pre").forEach(code => code.normalize());
  const results = await axe.run(
    {include: ["article"], exclude: ["mjx-container"]},
    {preload: false, resultTypes: ["violations"], ...(runOnly && {runOnly})},
  );
  return results.violations;
}"""
# The rules whose outcome depends on the colours or the width.
LAYOUT_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]


@cache
def parse(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


@cache
def ids_in(path):
    return {element["id"] for element in parse(path).find_all(id=True)}


def visit(page, address):
    """Open a page with its maths typeset, and leave Python unstarted."""
    without_python(page)
    page.goto(address)
    page.evaluate("window.MathJax?.startup.promise.then(() => {})")


def unfold(page):
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    # Halfway through a fade, the contrast would be measured wrongly.
    page.add_style_tag(content="* { animation: none !important; transition: none !important }")


def test_every_page_of_the_book_is_in_the_contents():
    sources = harness.sources(".md", ".ipynb")
    names = {path.relative_to(harness.PROJECT).with_suffix("").as_posix() for path in sources}
    assert names <= set(PAGES)


@each_page
def test_a_page_holds_no_traceback_or_raw_markup(site, name):
    article = parse(site / f"{name}.html").article
    assert not article.select(".traceback, .stderr, .problematic, .system-message")
    assert "Traceback (most recent call last)" not in article.get_text()
    prose = [text for text in article.strings if not text.find_parent(["pre", "code", "script"])]
    prose = [text for text in prose if not text.find_parent(class_="sig")]  # which has **options
    assert not [text for text in prose if re.search(r"\*\*\w|\]\(\.|\$\\|\$\$", text)]


@each_page
def test_no_figure_is_described_in_words_that_the_dark_theme_makes_false(site, name):
    article = parse(site / f"{name}.html").article
    texts = [x.get("alt") or x.get_text() for x in article.select("figcaption, img, output")]
    shades = re.compile(r"\b(black|white|(dark|pale?)(er|est)?|light(er|est))\b", re.IGNORECASE)
    assert [text for text in texts if shades.search(text)] == []


@each_page
def test_links_within_the_site_reach_their_targets(site, name):
    path, dead = site / f"{name}.html", []
    for element in parse(path).article.select("a[href], img[src]"):
        link = urlsplit(element.get("href") or element["src"])
        if link.scheme:
            continue
        target = (path.parent / unquote(link.path)).resolve() if link.path else path
        if not target.is_file() or (link.fragment and link.fragment not in ids_in(target)):
            dead.append(link.geturl())
    assert not dead


def test_the_reference_covers_the_public_names(site):
    documented = {term["id"] for term in parse(site / "book/appendix/api.html").select("dt[id]")}
    public = {f"ordlib.{name}" for name in ordlib.__all__} - {
        "ordlib.datasets",
        "ordlib.simulation",
    }
    public |= {f"ordlib.simulation.{name}" for name in ordlib.simulation.__all__}
    assert public - documented == set()


def serious_findings(page, rules=None):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(AXE, rules)
    return [
        f"{rule['id']}: {node['html'][:120]} {node['failureSummary']}"
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"][:5]
    ]


def check_controls_are_labelled_and_fit(phone):
    assert forms(phone)
    for form in forms(phone):
        assert form.element.locator("output").get_attribute("aria-live") == "polite"
        assert form.element.locator("img").get_attribute("alt") == form.explorer.description
        offered = form.element.locator(".explorer-field:not([hidden])")
        for field in offered.locator("input, select").evaluate_all(
            "all => all.map(f => [f.ariaLabel ?? f.labels[0]?.innerText, f.offsetHeight])"
        ):
            assert field[0] and field[1] > 0
        assert form.element.evaluate("form => form.scrollWidth <= form.clientWidth")
        box = form.element.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 375


@each_page
def test_a_page_is_typeset_and_accessible_on_a_dark_phone_and_a_desktop(phone, site_url, name):
    """One test, since typesetting a page takes most of the time."""
    phone.emulate_media(color_scheme="dark")
    visit(phone, f"{site_url}{name}.html")
    if f"{name}.html" in WITH_EXPLORERS:
        check_controls_are_labelled_and_fit(phone)
    unfold(phone)
    expect(phone.locator("html")).to_have_attribute("data-theme", "dark")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 375
    box = phone.locator(".bd-article-container")
    assert box.evaluate("box => box.scrollWidth - box.clientWidth") <= 1
    assert serious_findings(phone, LAYOUT_RULES) == []

    phone.emulate_media(color_scheme="light")
    phone.set_viewport_size(harness.DESKTOP["viewport"])
    expect(phone.locator("html")).to_have_attribute("data-theme", "light")
    formulas = phone.locator("article .math")
    assert formulas.locator("mjx-container").count() == formulas.count()
    assert phone.locator("mjx-merror, mjx-mtext[style*='red']").all_text_contents() == []
    assert serious_findings(phone) == []


def test_the_phone_menu_opens_and_leads_to_a_page(phone, site_url):
    phone.goto(site_url + "book/appendix/bibliography.html")
    menu = phone.locator(".bd-sidebar-primary")
    expect(menu).not_to_be_in_viewport()
    phone.locator(".primary-toggle:visible").tap()
    expect(menu).to_be_in_viewport(ratio=0.99)
    menu.get_by_role("link", name="Glossary").tap()  # The menu is long, so this may scroll it.
    expect(phone.locator("article h1")).to_contain_text("Glossary")


def test_the_front_door_and_the_search_work(page, site_url):
    page.goto(site_url)
    page.wait_for_url("**/book/intro.html")
    page.goto(site_url + "search.html?q=midrank")
    page.locator("#search-results").get_by_role("link", name="Glossary").first.wait_for()


def test_a_solution_is_folded_until_it_is_asked_for(page, site_url):
    harness.without_maths(page)
    page.goto(site_url + "book/chapters/rank-biserial.html")
    solution = page.locator("details.solution").first
    expect(solution.locator("p").first).to_be_hidden()
    solution.locator("summary").first.click()
    expect(solution.locator("p").first).to_be_visible()


def test_a_question_is_answered_by_keyboard(page, site_url):
    harness.without_maths(page)
    without_python(page)
    page.goto(site_url + "book/foundations.html")
    first, second = page.locator(".check").first.locator("details").all()[:2]
    first.locator("summary").focus()
    page.keyboard.press("Tab")
    expect(second.locator("p").first).to_be_hidden()
    page.keyboard.press("Enter")
    expect(second.locator("p").first).to_be_visible()
    expect(first.locator("p").first).to_be_hidden()


def test_a_link_to_a_section_that_moved_arrives_at_it(page, site_url):
    page.goto(site_url + "book/chapters/superiority.html#the-same-number-as-an-area")
    page.wait_for_url("**/further/superiority.html#the-same-number-as-an-area")
    expect(page.get_by_role("heading", name="The same number as an area")).to_be_in_viewport()
