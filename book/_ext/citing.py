"""Say how to cite the book, and end each page with links to that and to a report of a mistake."""

import os
import re
from html import escape
from typing import Any
from urllib.parse import urlencode

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.util.docutils import SphinxDirective

from ordlib import __version__

from .handouts import site_address

FRONT_PAGE = "book/intro"


class Citation(SphinxDirective):
    """The book's reference in APA style. It names no author, so it starts with the title."""

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()  # the version and the address change, while the page does not
        reference = nodes.paragraph()
        reference += nodes.emphasis(text=self.config.html_title)
        reference += nodes.Text(f" (Version {__version__}). ({self.config.copyright}).")
        if site := site_address(self.env.app):
            reference += [nodes.Text(" "), nodes.reference(text=site, refuri=site)]
        return [nodes.block_quote("", reference)]


def check_repository(app: Sphinx, config: Config) -> None:
    if config.book_repository and not re.fullmatch(r"https?://[^\s?#]+", config.book_repository):
        raise ConfigError(
            "BOOK_REPOSITORY must be the repository's web address, such as "
            f"https://github.com/OWNER/NAME, not {config.book_repository!r}."
        )


def new_issue(app: Sphinx, page: str) -> str:
    """The address of a new issue that names the page and the version."""
    repository = app.config.book_repository.rstrip("/").removesuffix(".git")
    title = app.env.titles[page].astext() if page in app.env.titles else page
    body = (
        f"Page: {site_address(app)}{page}.html\nVersion: {__version__}\n\n"
        "What the page says:\n\nWhat it should say, and why:\n"
    )
    query = urlencode({"title": f"Mistake in “{title}”", "body": body})
    return f"{repository}/issues/new?{query}"


def add_footer(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    links = {"How to cite": app.builder.get_relative_uri(page, FRONT_PAGE) + "#how-to-cite"}
    if app.config.book_repository:
        links["Report a mistake"] = new_issue(app, page)
    parts = [f'<a href="{escape(address)}">{text}</a>' for text, address in links.items()]
    context["theme_extra_footer"] = f"<p>Version {__version__} · {' · '.join(parts)}</p>"


def setup(app: Sphinx) -> None:
    app.add_config_value("book_repository", os.environ.get("BOOK_REPOSITORY", ""), "html")
    app.add_config_value("book_version", __version__, "html")  # a new one rewrites every footer
    app.add_directive("book-citation", Citation)
    app.connect("config-inited", check_repository)
    app.connect("html-page-context", add_footer)
