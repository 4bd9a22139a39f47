"""The addresses that start work and show its outcome."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from typing import Any

from flask import Response, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue as Reply

from eqbook.app import choices
from eqbook.app.jobs import Job
from eqbook.app.quick_form import QuickForm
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
from eqbook.app.work import auditing, calculating, quick, results
from eqbook.app.work.versions import VersionQuestion, likely_versions
from eqbook.examples import EXAMPLES
from eqbook.record.templates import TEMPLATES, template_bytes, templates_by_question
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
        templates=templates_by_question(),
        examples=EXAMPLES,
        blank=QuickForm(),
    )


@routes.get("/<any(template, example):kind>/<name>")
def workbook(kind: str, name: str) -> Reply:
    """Send a blank template, or the input of a worked example."""
    if name not in (TEMPLATES if kind == "template" else EXAMPLES):
        abort(404)
    data = template_bytes(TEMPLATES[name]) if kind == "template" else EXAMPLES[name].to_bytes()
    return attachment(BytesIO(data), f"{name}.xlsx")


@routes.post("/example/<name>")
def example(name: str) -> Reply:
    """Start to calculate a worked example."""
    job = Job((EXAMPLES.get(name) or abort(404)).title, "calculated", "calculate")
    return begin(job, partial(calculating.example, name, all_jobs().home))


@routes.post("/quick")
def quick_answer() -> Reply:
    """Start a quick calculation or, if a paper size comes with it, make its record and report."""
    typed = {name: text.replace("\r\n", "\n") for name, text in request.form.items()}
    form = QuickForm(typed, choices.options_from(request.form))
    if (paper := request.form.get("paper")) in PAPERS:
        job = Job(form["Title"] or form.name, "calculated", "calculate")
        return begin(job, partial(quick.as_record, form, paper, all_jobs().home))
    job = Job(f"Quick calculation: {form.name}", "quick", "calculate")
    return begin(job, partial(quick.answer, form, all_jobs().home))


@routes.post("/calculate")
def calculate() -> Reply:
    """Start a calculation. With `again`, it has an earlier job's files too.

    A new file replaces one of the same name. If it only looks like another, the user is asked.
    """
    options, new, kept = choices.options_from(request.form), received(), []
    if again := request.form.get("again"):
        removed = {value for name, value in request.form.items() if name.startswith("remove")}
        names, earlier = {file.name for file in new}, enumerate(outcome_of(again, "files"))
        kept = [file for at, file in earlier if str(at) not in removed and file.name not in names]
        if not (kept or new):
            return redirect(url_for(".start"), 303)
        if pairs := likely_versions(kept, new):
            job = Job(title_for(new), "versions", "calculate", parent=job_named(again))
            return begin(job, partial(VersionQuestion, [*kept, *new], options, pairs))
        order = [file.name for file in outcome_of(again, "files")]
        new = sorted([*kept, *new], key=lambda file: [*order, file.name].index(file.name))
    job = Job(title_for(new), "calculated", "calculate")
    return begin(job, partial(calculating.calculate, new, options, all_jobs().home))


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
    if (details := getattr(job.outcome, "details", None)) and details.captions:
        _start_charts(name)  # They are drawn while the browser receives the page.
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
    """Send a job's main file, or the one that `also` names."""
    other = request.args.get("also")
    file = (
        outcome_of(name, "also").get(other) or abort(404) if other else outcome_of(name, "download")
    )
    return attachment(file.path, file.name)


@routes.get("/job/<name>/chart/<int:number>")
def chart(name: str, number: int) -> Reply:
    """Send one of a job's charts as SVG."""
    (job := _start_charts(name)).ended.wait()
    drawings = job.outcome or ()
    return Response(
        drawings[number] if number < len(drawings) else abort(404), mimetype="image/svg+xml"
    )


def _start_charts(name: str) -> Job:
    """Return the job that draws all the charts of an earlier job. It runs only once."""
    details, job = outcome_of(name, "details"), Job("Charts", "", "", parent=job_named(name))
    task = partial(results.drawings, details.record, details.items)
    return all_jobs().start(job, task, (name, "charts"))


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
