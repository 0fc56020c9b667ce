"""Offer each chapter's numbered figures, with its companion's, as one zip for slides.

The directive `{chapter-figures}` lists the links. The pictures are those that the pages show, and
are found in Sphinx's stored pages, so a chapter that was not run in this build has its zip too.
"""

import re
import shutil
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from docutils import nodes
from docutils.utils.math import tex2unichar
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from .runtime import PROJECT

FOLDER = "figures"
SYMBOLS = tex2unichar.mathalpha | tex2unichar.mathbin | tex2unichar.mathrel


class Figure(NamedTuple):
    name: str
    picture: Path
    caption: str
    alt: str


def plain(caption: nodes.caption) -> str:
    """A caption on one line, with symbols in place of TeX's names for them."""
    text = re.sub(r"(?:\\text|\\mathrm|(?<=_))\{(\w+)\}", r"\1", caption.astext())
    text = re.sub(r"\\([A-Za-z]+)", lambda name: SYMBOLS.get(name[1], name[0]), text)
    return " ".join(text.split())


def numbered_figures(app: Sphinx, page: str) -> list[Figure]:
    found = []
    for figure in app.env.get_doctree(page).findall(nodes.figure):
        if anchors := [anchor for anchor in figure["ids"] if anchor.startswith("figure-")]:
            image, caption = figure.next_node(nodes.image), figure.next_node(nodes.caption)
            picture = Path(app.srcdir, image["uri"])
            found.append(Figure(anchors[0] + picture.suffix, picture, plain(caption), image["alt"]))
    return found


def chapters(app: Sphinx) -> dict[str, list[Figure]]:
    """The figures of each top-level page that has any, followed by those of the pages under it."""
    under, found = app.env.toctree_includes, {}
    for chapter in under.get(app.config.root_doc, []):
        pages = [chapter, *under.get(chapter, [])]
        if figures := [figure for page in pages for figure in numbered_figures(app, page)]:
            found[chapter] = figures
    return found


def zip_path(chapter: str) -> str:
    return f"{FOLDER}/{Path(chapter).name}.zip"


def captions(app: Sphinx, chapter: str, figures: list[Figure]) -> str:
    heading = f"{app.config.html_title}\n{app.env.titles[chapter].astext()}"
    entries = [f"{figure.name}\n{figure.caption}\nAlt text: {figure.alt}" for figure in figures]
    licence = (PROJECT / "LICENSE").read_text(encoding="utf-8")
    terms = "You may use and change these figures under the book's licence:"
    return "\n\n".join([heading, *entries, terms, licence])


def write_zips(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    shutil.rmtree(Path(app.outdir, FOLDER), ignore_errors=True)
    Path(app.outdir, FOLDER).mkdir()
    for chapter, figures in chapters(app).items():
        with ZipFile(Path(app.outdir, zip_path(chapter)), "w", ZIP_DEFLATED) as archive:
            archive.writestr("captions.txt", captions(app, chapter, figures))
            for figure in figures:
                archive.writestr(figure.name, figure.picture.read_bytes())


class chapter_figures(nodes.General, nodes.Element):
    """Where the links go, once every chapter has been read."""


class ChapterFigures(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # the list changes with the chapters, while its own page does not
        return [chapter_figures()]


def link_list(app: Sphinx, page: str) -> nodes.bullet_list:
    links = nodes.bullet_list()
    for chapter, figures in chapters(app).items():
        address = "../" * page.count("/") + zip_path(chapter)
        link = nodes.reference("", app.env.titles[chapter].astext(), refuri=address, internal=True)
        noun = "figure" if len(figures) == 1 else "figures"
        count = nodes.Text(f" ({len(figures)} {noun}, zip)")
        links += nodes.list_item("", nodes.paragraph("", "", link, count))
    return links


def write_links(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for node in list(doctree.findall(chapter_figures)):
        node.replace_self(link_list(app, page) if app.builder.name == "html" else [])


def setup(app: Sphinx) -> None:
    app.add_directive("chapter-figures", ChapterFigures)
    app.connect("doctree-resolved", write_links)
    app.connect("build-finished", write_zips)
