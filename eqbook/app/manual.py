"""The manual, which is the project's Markdown pages, shown as part of the page."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from flask import abort, render_template, send_file, url_for
from flask.typing import ResponseReturnValue as Reply
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from eqbook.app.routing import routes

INDEX, CODES = "README.md", "methods/questions.md"
_PACKAGED = Path(__file__).with_name("manual_pages")
_FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "docs"
"""A wheel has a copy of the folder docs. A checkout has the folder itself."""

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


@cache
def _files() -> dict[str, Path]:
    found = (path for suffix in ("md", "png") for path in _FOLDER.rglob(f"*.{suffix}"))
    return {path.relative_to(_FOLDER).as_posix(): path for path in found}


@routes.get("/manual/<path:name>")
def manual(name: str) -> Reply:
    """Show one page of the manual, or send one of its pictures."""
    path = _files().get(name) or abort(404)
    if path.suffix == ".png":
        return send_file(path, "image/png")
    text = re.sub(r"\A<!--.*?-->", "", path.read_text("utf-8"))  # Generated pages start so.
    _, title, _, *tokens = _MARKDOWN.parse(text)
    tokens = list(_with_anchors(tokens))
    for token in tokens:
        token.children = token.children and list(_with_addresses(token.children, name))
    body = Markup(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))
    return render_template("manual.html", title=title.content, body=body, section="manual")


def _with_anchors(tokens: Sequence[Token]) -> Iterator[Token]:
    """Give an id to each heading, and to each code that starts a row of a table."""
    for at, token in enumerate(tokens):
        if token.type == "heading_open":
            words = re.sub(r"[^\w\- ]", "", tokens[at + 1].content.lower())
            token.attrSet("id", words.replace(" ", "-"))
        elif token.type in ("table_open", "fence"):
            token.attrSet("tabindex", "0")  # It may have to be scrolled, also by keyboard.
        elif token.type == "inline" and tokens[at - 2].type == "tr_open":
            for code in (child for child in token.children or () if child.type == "code_inline"):
                code.attrSet("id", f"code-{code.content}")
        yield token


def _with_addresses(tokens: Sequence[Token], page: str) -> Iterator[Token]:
    """Point links and pictures at this server. A link that leaves the manual becomes plain text."""
    is_left_out = False
    for token in tokens:
        attribute = {"link_open": "href", "image": "src"}.get(token.type)
        if attribute:
            target, _, anchor = str(token.attrs[attribute]).partition("#")
            name = (
                posixpath.normpath(posixpath.join(posixpath.dirname(page), target))
                if target
                else page
            )
            is_left_out = name not in _files()
            token.attrSet(attribute, url_for("pages.manual", name=name, _anchor=anchor or None))
        if not (is_left_out and (attribute or token.type == "link_close")):
            yield token


def explanation_of(code: str) -> str:
    """Return the address at which the manual explains a question or a note."""
    return url_for("pages.manual", name=CODES, _anchor=f"code-{code}")
