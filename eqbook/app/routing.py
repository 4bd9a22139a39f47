"""What the modules that answer the page's addresses have in common."""

from io import BytesIO
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, current_app, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue as Reply

from eqbook.app import uploads
from eqbook.app.jobs import Job, Jobs
from eqbook.app.uploads import Stored
from eqbook.app.worker import Task
from eqbook.problems import InputError, short_list

routes = Blueprint("pages", __name__)
SECTIONS = {
    "calculate": "Calculate",
    "verify": "Verify",
    "archive": "Archive",
    "compare": "Compare",
    "list": "List",
}
# Flask would take these from Windows' registry, where other programs often leave wrong ones.
CONTENT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
    ".zip": "application/zip",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def attachment(content: Path | BytesIO, name: str) -> Reply:
    """Send a file for the browser to save."""
    content_type = CONTENT_TYPES[Path(name).suffix]
    return send_file(content, content_type, as_attachment=True, download_name=name)


def all_jobs() -> Jobs:
    jobs: Jobs = current_app.config["JOBS"]
    return jobs


def job_named(name: str) -> Job:
    return all_jobs().by_name.get(name) or abort(404)


def outcome_of(name: str, part: str) -> Any:
    """Return one part of a job's outcome, or answer 404 if it has none."""
    return getattr(job_named(name).outcome, part, None) or abort(404)


def begin(job: Job, task: Task, subject: Any = None) -> Reply:
    """Start a job, and send the browser to its page."""
    return redirect(url_for(".job", name=all_jobs().start(job, task, subject).name), 303)


def received(field: str = "files", *, with_folders: bool = False) -> list[Stored]:
    """Store the files that were uploaded in one form field."""
    if len(request.files.getlist(field)) > uploads.MOST_FILES:
        abort(413)
    return uploads.receive(request.files.getlist(field), all_jobs().home, with_folders=with_folders)


def one_file(field: str) -> Stored:
    """Return the file that was uploaded in one box, and refuse any other number of files."""
    if len(files := received(field)) != 1:
        raise InputError("Choose one file for each box, and then press the button.")
    return files[0]


def title_for(files: list[Stored]) -> str:
    """Return a job's title from the names of its files. Having no file is refused."""
    if not files:
        raise InputError("Choose a file, or drop one on the page, and then press the button.")
    return short_list((file.name for file in files), 3)
