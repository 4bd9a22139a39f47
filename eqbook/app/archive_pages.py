"""The addresses of the section Archive: the register, and the impact of a change."""

from functools import partial
from io import BytesIO

from flask import request
from flask.typing import ResponseReturnValue as Reply

from eqbook.app import choices
from eqbook.app.jobs import Job
from eqbook.app.routing import (
    all_jobs,
    attachment,
    begin,
    job_named,
    outcome_of,
    received,
    routes,
    title_for,
)
from eqbook.app.work import archive
from eqbook.archive.register_book import register_workbook
from eqbook.problems import counted


@routes.post("/archive")
def register() -> Reply:
    """Start to verify an uploaded folder, and to list what it holds."""
    files = received(with_folders=True)
    folders = {file.name.rpartition("/")[0].partition("/")[0] for file in files}
    is_one_folder = len(folders) == 1 and "" not in folders
    title = f"{min(folders)}, {counted(len(files), 'file')}" if is_one_folder else title_for(files)
    return begin(Job(title, "register", "archive"), partial(archive.register, files))


@routes.get("/job/<name>/register")
def register_download(name: str) -> Reply:
    """Send the register as a workbook, narrowed as the page shows it."""
    lists = outcome_of(name, "narrowed")(request.args.get("due"), request.args.get("uses"))
    return attachment(BytesIO(register_workbook(lists)), "register.xlsx")


@routes.post("/job/<name>/impact")
def impact(name: str) -> Reply:
    """Start to calculate an archive again. With no new file, those of the job `again` are used."""
    catalogue, options = outcome_of(name, "catalogue"), choices.options_from(request.form)
    again = request.form.get("again")
    files = received() or (outcome_of(again, "files") if again else [])
    job = Job(title_for(files), "impact", "archive", parent=job_named(name))
    return begin(job, partial(archive.impact, catalogue, files, options, all_jobs().home))
