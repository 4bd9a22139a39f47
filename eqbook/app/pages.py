"""The page's addresses, and the answer to each."""

from collections.abc import Callable
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from typing import Any

from flask import (
    Blueprint,
    Flask,
    Response,
    abort,
    current_app,
    redirect,
    render_template,
    request,
    send_file,
    send_from_directory,
    url_for,
)
from flask.typing import ResponseReturnValue as Reply
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from eqbook.app import choices, uploads
from eqbook.app.guards import Gate
from eqbook.app.jobs import Job, Jobs
from eqbook.app.paging import paged
from eqbook.app.uploads import Stored
from eqbook.app.work import auditing, calculating, results
from eqbook.app.worker import Task
from eqbook.examples import EXAMPLES
from eqbook.problems import InputError, counted, printable, short_list
from eqbook.record.templates import TEMPLATES, template_bytes
from eqbook.record.warning_lists import answer_line
from eqbook.reporting import PAPERS
from eqbook.version import __version__
from eqbook.xlsx.values import show

routes = Blueprint("pages", __name__)
SECTIONS = {"calculate": "Calculate", "verify": "Verify", "compare": "Compare", "list": "List"}
_SECTION = f"<any({', '.join(SECTIONS)}):section>"
_SHORT_WAIT_SECONDS = 1.5
_LIMITS = f"{uploads.MOST_MEGABYTES} MB and {uploads.MOST_FILES:,} files at a time"
# Flask would take these from Windows' registry, where other programs often leave wrong ones.
_CONTENT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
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
    flask.jinja_env.filters.update(reworded=choices.reworded, counted=counted, show=show)
    flask.jinja_env.globals.update(
        sections=SECTIONS,
        version=__version__,
        limits=_LIMITS,
        most_bytes=uploads.MOST_BYTES,
        most_files=uploads.MOST_FILES,
        controls=choices.CONTROLS,
        answer_line=answer_line,
        paged=paged,
    )
    gate.guard(flask)
    flask.register_blueprint(routes)
    return flask


def _static_file(filename: str) -> Reply:
    content_type = _CONTENT_TYPES.get(Path(filename).suffix) or abort(404)
    return send_from_directory("static", filename, mimetype=content_type)


def _attachment(content: Path | BytesIO, name: str) -> Reply:
    """Send a file for the browser to save."""
    content_type = _CONTENT_TYPES[Path(name).suffix]
    return send_file(content, content_type, as_attachment=True, download_name=name)


def _as_text(value: Any) -> Any:
    """Remove control characters from a text before a template prints it."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _jobs() -> Jobs:
    jobs: Jobs = current_app.config["JOBS"]
    return jobs


def _job(name: str) -> Job:
    return _jobs().by_name.get(name) or abort(404)


def _outcome(name: str, part: str) -> Any:
    """Return one part of a job's outcome, or answer 404 if it has none."""
    return getattr(_job(name).outcome, part, None) or abort(404)


def _begin(job: Job, task: Task, subject: Any = None) -> Reply:
    """Start a job, and send the browser to its page."""
    return redirect(url_for(".job", name=_jobs().start(job, task, subject).name), 303)


def _received(field: str = "files") -> list[Stored]:
    """Store the files that were uploaded in one form field."""
    if len(request.files.getlist(field)) > uploads.MOST_FILES:
        abort(413)
    return uploads.receive(request.files.getlist(field), _jobs().home)


def _one_file(field: str) -> Stored:
    """Return the file that was uploaded in one box, and refuse any other number of files."""
    if len(files := _received(field)) != 1:
        raise InputError("Choose one file for each box, and then press the button.")
    return files[0]


def _title_for(files: list[Stored]) -> str:
    """Return a job's title from the names of its files. Having no file is refused."""
    if not files:
        raise InputError("Choose a file, or drop one on the page, and then press the button.")
    return short_list((file.name for file in files), 3)


@routes.get("/")
@routes.get(f"/{_SECTION}")
def start(section: str = "calculate") -> Reply:
    """Show the first screen of a section."""
    earlier = _jobs().started_in(section)
    return render_template(
        f"start/{section}.html",
        section=section,
        earlier=earlier,
        templates=TEMPLATES,
        examples=EXAMPLES,
    )


@routes.get("/<any(template, example):kind>/<name>")
def workbook(kind: str, name: str) -> Reply:
    """Send a blank template, or the input of a worked example."""
    if name not in (TEMPLATES if kind == "template" else EXAMPLES):
        abort(404)
    data = template_bytes(TEMPLATES[name]) if kind == "template" else EXAMPLES[name].to_bytes()
    return _attachment(BytesIO(data), f"{name}.xlsx")


@routes.post("/calculate")
def calculate() -> Reply:
    """Start a calculation. With `again`, new files replace an earlier job's files by name."""
    options, files = choices.options_from(request.form), _received()
    if again := request.form.get("again"):
        new = {file.name: file for file in files}
        earlier = enumerate(_outcome(again, "files"))
        kept = (upload for at, upload in earlier if str(at) in request.form.getlist("keep"))
        files = list(({upload.name: upload for upload in kept} | new).values())
    job = Job(_title_for(files), "calculated", "calculate")
    return _begin(job, partial(calculating.calculate, files, options, _jobs().home))


@routes.post("/verify")
def verify() -> Reply:
    """Start to verify the uploaded files."""
    files, fingerprint = _received(), request.form.get("fingerprint", "").strip() or None
    job = Job(_title_for(files), "verified", "verify")
    return _begin(job, partial(auditing.verify, files, fingerprint, _jobs().home))


@routes.post("/compare")
def compare() -> Reply:
    """Start to compare two uploaded records."""
    old, new = _one_file("old"), _one_file("new")
    job = Job(f"{old.name} to {new.name}", "compared", "compare")
    return _begin(job, partial(auditing.compare, old, new, _jobs().home))


@routes.post("/list")
def list_formulas() -> Reply:
    file = _one_file("files")
    job = Job(file.name, "listed", "list")
    return _begin(job, partial(auditing.list_formulas, file, _jobs().home))


@routes.get("/job/<name>")
def job(name: str) -> Reply:
    """Show a job's outcome. Wait a moment first, so that a quick job shows no progress page."""
    job = _job(name)
    has_ended = job.ended.wait(max(0, _SHORT_WAIT_SECONDS - job.seconds))
    is_stopped = job.is_cancelled or job.problems
    last_page = "stopped" if is_stopped else f"outcome/{job.page}"
    page = last_page if has_ended else "progress"
    return render_template(f"{page}.html", job=job, section=job.section, outcome=job.outcome)


@routes.get("/job/<name>/progress")
def progress(name: str) -> Reply:
    """Tell the browser whether a job has ended, and which step it has reached."""
    job = _job(name)
    return {"ended": job.ended.wait(0.5), "step": job.step, "seconds": job.seconds}


@routes.post("/job/<name>/cancel")
def cancel(name: str) -> Reply:
    _jobs().cancel(_job(name))
    return redirect(url_for(".job", name=name), 303)


@routes.get("/job/<name>/download")
def download(name: str) -> Reply:
    file = _outcome(name, "download")
    return _attachment(file.path, file.name)


@routes.get("/job/<name>/chart/<int:number>")
def chart(name: str, number: int) -> Reply:
    """Send one of a job's charts as SVG."""
    figures = _outcome(name, "details").figures
    return Response(
        figures[number].drawing if number < len(figures) else abort(404), mimetype="image/svg+xml"
    )


def _from_record(name: str, title: str, page: str, work: Callable[..., Any], *about: Any) -> Reply:
    """Start a job that works on the record of an earlier calculation."""
    job = Job(title, page, "calculate", parent=_job(name))
    return _begin(job, partial(work, _outcome(name, "record"), *about), (name, page, *about))


@routes.get("/job/<name>/item")
def item(name: str) -> Reply:
    """Start to gather the results of one item."""
    wanted = request.args["item"]
    return _from_record(name, wanted, "item", results.of_item, wanted)


@routes.get("/job/<name>/working")
def working(name: str) -> Reply:
    """Start to explain one result of an item."""
    wanted, quantity = request.args["item"], request.args["quantity"]
    return _from_record(name, wanted, "working", results.working, wanted, quantity)


@routes.get("/job/<name>/report")
def report(name: str) -> Reply:
    """Start to typeset the report of a job's record."""
    paper = request.args["paper"] if request.args.get("paper") in PAPERS else abort(404)
    return _from_record(name, "The report", "report", results.report, paper)


@routes.post("/quit")
def quit_() -> Reply:
    """Stop the server, after asking if there is work that would be lost."""
    if _jobs().started_in() and "sure" not in request.form:
        return render_template("quit.html", earlier=_jobs().started_in())
    current_app.config["STOP"]()
    return render_template("ended.html")


@routes.app_errorhandler(InputError)
def refused(error: InputError) -> Reply:
    """Show the problems with the user's input."""
    return render_template("error.html", problems=error.problems), 400


@routes.app_errorhandler(HTTPException)
def failed(error: HTTPException) -> Reply:
    """Show an HTTP error in plain words."""
    status = error.code or 500
    return render_template("error.html", problems=[_ERRORS.get(status, _ERRORS[404])]), status
