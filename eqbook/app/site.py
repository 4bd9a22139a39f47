"""Putting the Flask application together."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from flask import Flask, abort, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue as Reply
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from eqbook.app import choices, manual, quick_form, uploads
from eqbook.app.guards import Gate
from eqbook.app.jobs import Jobs
from eqbook.app.paging import here, paged
from eqbook.app.routing import CONTENT_TYPES, SECTIONS, routes
from eqbook.layout.numbers import number_text
from eqbook.methods.equipment.description import TONES
from eqbook.problems import InputError, counted, printable
from eqbook.record.warning_lists import answer_line
from eqbook.report.notation import plain
from eqbook.version import __version__
from eqbook.xlsx.values import show

_ROUTES = ("pages", "archive_pages", "manual")
_LIMITS = f"{uploads.MOST_MEGABYTES} MB and {uploads.MOST_FILES:,} files at a time"
_ERRORS = {
    404: "There is no such page. Choose one from the menu at the top.",
    413: f"The upload is over the limit of {_LIMITS}. Give fewer or smaller files.",
    500: "This is a fault in eqbook, or the disk is full. Please report it if it happens again.",
}


def site(gate: Gate, jobs: Jobs, stop: Callable[[], None]) -> Flask:
    """Build the Flask application. `stop` ends the server."""
    flask = Flask("eqbook.app", static_folder=None)
    flask.add_url_rule("/static/<filename>", "static", _static_file)
    flask.config.update(
        MAX_CONTENT_LENGTH=uploads.MOST_BYTES,
        MAX_FORM_PARTS=2 * uploads.MOST_FILES,
        JOBS=jobs,
        STOP=cache(stop),
    )
    flask.jinja_options = {"finalize": _as_text, "trim_blocks": True, "lstrip_blocks": True}
    flask.jinja_env.filters.update(
        reworded=choices.reworded, counted=counted, show=show, number=number_text, plain=plain
    )
    flask.jinja_env.globals.update(
        sections=SECTIONS,
        version=__version__,
        limits=_LIMITS,
        most_bytes=uploads.MOST_BYTES,
        most_files=uploads.MOST_FILES,
        controls=choices.CONTROLS,
        answer_line=answer_line,
        paged=paged,
        here=here,
        explanation_of=manual.explanation_of,
        manual_index=manual.INDEX,
        quick_numbers=quick_form.NUMBERS,
        record_labels=quick_form.OF_THE_RECORD,
        request=request,
        tones=TONES,
    )
    gate.guard(flask)
    for module in _ROUTES:  # Each adds its addresses to `routes`.
        import_module(f"eqbook.app.{module}")
    flask.register_blueprint(routes)
    return flask


def compile_templates(flask: Flask) -> None:
    """Compile every template now, so that no first answer waits for that."""
    for name in flask.jinja_env.list_templates():
        flask.jinja_env.get_template(name)


def _static_file(filename: str) -> Reply:
    content_type = CONTENT_TYPES.get(Path(filename).suffix) or abort(404)
    return send_from_directory("static", filename, mimetype=content_type)


def _as_text(value: Any) -> Any:
    """Remove control characters from a text before a template prints it."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@routes.app_errorhandler(InputError)
def refused(error: InputError) -> Reply:
    """Show the problems with the user's input."""
    return render_template("error.html", problems=error.problems), 400


@routes.app_errorhandler(HTTPException)
def failed(error: HTTPException) -> Reply:
    """Show an HTTP error in plain words."""
    status = error.code or 500
    return render_template("error.html", problems=[_ERRORS.get(status, _ERRORS[404])]), status
