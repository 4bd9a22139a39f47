"""The addresses that start work and show its outcome."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from typing import Any

from flask import Response, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue as Reply

from eqbook.app import choices
from eqbook.app.jobs import Job
from eqbook.app.routing import (
    SECTIONS,
    all_jobs,
    attachment,
    begin,
    job_named,
    one_file,
    outcome_of,
    received,
    routes,
    title_for,
)
from eqbook.app.work import auditing, calculating, results
from eqbook.examples import EXAMPLES
from eqbook.record.templates import TEMPLATES, template_bytes
from eqbook.reporting import PAPERS

_SECTION = f"<any({', '.join(SECTIONS)}):section>"
_SHORT_WAIT_SECONDS = 1.5


@routes.get("/")
@routes.get(f"/{_SECTION}")
def start(section: str = "calculate") -> Reply:
    """Show the first screen of a section."""
    earlier = all_jobs().started_in(section)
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
    return attachment(BytesIO(data), f"{name}.xlsx")


@routes.post("/calculate")
def calculate() -> Reply:
    """Start a calculation. With `again`, new files replace an earlier job's files by name."""
    options, files = choices.options_from(request.form), received()
    if again := request.form.get("again"):
        new = {file.name: file for file in files}
        earlier = enumerate(outcome_of(again, "files"))
        kept = (upload for at, upload in earlier if str(at) in request.form.getlist("keep"))
        files = list(({upload.name: upload for upload in kept} | new).values())
    job = Job(title_for(files), "calculated", "calculate")
    return begin(job, partial(calculating.calculate, files, options, all_jobs().home))


@routes.post("/verify")
def verify() -> Reply:
    """Start to verify the uploaded files."""
    files, fingerprint = received(), request.form.get("fingerprint", "").strip() or None
    job = Job(title_for(files), "verified", "verify")
    return begin(job, partial(auditing.verify, files, fingerprint, all_jobs().home))


@routes.post("/compare")
def compare() -> Reply:
    """Start to compare two uploaded records."""
    old, new = one_file("old"), one_file("new")
    job = Job(f"{old.name} to {new.name}", "compared", "compare")
    return begin(job, partial(auditing.compare, old, new, all_jobs().home))


@routes.post("/list")
def list_formulas() -> Reply:
    file = one_file("files")
    job = Job(file.name, "listed", "list")
    return begin(job, partial(auditing.list_formulas, file, all_jobs().home))


@routes.get("/job/<name>")
def job(name: str) -> Reply:
    """Show a job's outcome. Wait a moment first, so that a quick job shows no progress page."""
    job = job_named(name)
    has_ended = job.ended.wait(max(0, _SHORT_WAIT_SECONDS - job.seconds))
    is_stopped = job.is_cancelled or job.problems
    last_page = "stopped" if is_stopped else f"outcome/{job.page}"
    page = last_page if has_ended else "progress"
    return render_template(f"{page}.html", job=job, section=job.section, outcome=job.outcome)


@routes.get("/job/<name>/progress")
def progress(name: str) -> Reply:
    """Tell the browser whether a job has ended, and which step it has reached."""
    job = job_named(name)
    return {"ended": job.ended.wait(0.5), "step": job.step, "seconds": job.seconds}


@routes.post("/job/<name>/cancel")
def cancel(name: str) -> Reply:
    all_jobs().cancel(job_named(name))
    return redirect(url_for(".job", name=name), 303)


@routes.get("/job/<name>/download")
def download(name: str) -> Reply:
    file = outcome_of(name, "download")
    return attachment(file.path, file.name)


@routes.get("/job/<name>/chart/<int:number>")
def chart(name: str, number: int) -> Reply:
    """Send one of a job's charts as SVG."""
    figures = outcome_of(name, "details").figures
    return Response(
        figures[number].drawing if number < len(figures) else abort(404), mimetype="image/svg+xml"
    )


def _from_record(name: str, title: str, page: str, work: Callable[..., Any], *about: Any) -> Reply:
    """Start a job that works on the record of an earlier calculation."""
    job = Job(title, page, "calculate", parent=job_named(name))
    return begin(job, partial(work, outcome_of(name, "record"), *about), (name, page, *about))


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
    if all_jobs().started_in() and "sure" not in request.form:
        return render_template("quit.html", earlier=all_jobs().started_in())
    current_app.config["STOP"]()
    return render_template("ended.html")
