"""`eqbook template`, `example` and `selftest`."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path

from eqbook.audit import selftest as installation
from eqbook.cli.terminal import DONE, FAILED, say, say_json, say_table, showing_progress
from eqbook.examples import EXAMPLES
from eqbook.files import check_destination, save
from eqbook.problems import InputError, suggest
from eqbook.record.templates import TEMPLATES, template_bytes, templates_by_question
from eqbook.version import software_versions


def template(name: str | None, output: Path | None, *, force: bool) -> None:
    """List the blank templates, or write one."""
    groups = {
        question: {key: template.about for key, template in templates.items()}
        for question, templates in templates_by_question().items()
    }
    if path := _list_or_write(
        "template", groups, name, output, force, lambda key: template_bytes(TEMPLATES[key])
    ):
        say(f"Written: {path}. Fill it in, then run: eqbook calc {_quoted(path)}")


def example(name: str | None, output: Path | None, *, force: bool) -> None:
    """List the worked examples, or write the input of one."""
    groups = {"": {key: example.title for key, example in EXAMPLES.items()}}
    if path := _list_or_write(
        "example", groups, name, output, force, lambda key: EXAMPLES[key].to_bytes()
    ):
        say(f"Written: {path}. Next, run: eqbook calc {_quoted(path)}")


def _quoted(path: Path) -> str:
    """Return a path as it must be typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)


def _list_or_write(
    noun: str,
    groups: Mapping[str, Mapping[str, str]],
    name: str | None,
    output: Path | None,
    force: bool,
    make: Callable[[str], bytes],
) -> Path | None:
    """List the templates or examples, or write the named one and return its path."""
    known = [key for group in groups.values() for key in group]
    choices = f"Choose from: {', '.join(known)}."
    if name is None and output:
        raise InputError(f"Say which {noun} to write. {choices}")
    if name is None:
        for heading, group in groups.items():
            if heading:
                say(heading)
            say_table([(key.ljust(max(map(len, known))), about) for key, about in group.items()])
        say(f"To write one: eqbook {noun} {known[0]}")
        return None
    if name.casefold() not in known:
        raise InputError(f'There is no {noun} "{name}".{suggest(name, known)} {choices}')
    output = output or Path(f"{name.casefold()}.xlsx")
    check_destination(output, [], ".xlsx")
    save(output, make(name.casefold()), force=force)
    return output


def selftest(output: Path | None, *, force: bool, as_json: bool) -> int:
    """Run the self-test, print its checks, and return the exit status."""
    if output:
        check_destination(output, [], output.suffix.lower())
    with showing_progress():
        checks = installation.run()
    if output:
        save(output, installation.report(checks, output.suffix.lower()), force=force)
    failed = [check for check in checks if not check.ok]
    if as_json:
        say_json(
            {
                "ok": not failed,
                "versions": software_versions(),
                "checks": [asdict(check) for check in checks],
            }
        )
        return FAILED if failed else DONE
    for subject in dict.fromkeys(check.subject for check in checks):
        of_subject = [check for check in checks if check.subject == subject]
        say(
            f"{'OK' if all(check.ok for check in of_subject) else 'FAILED':6}  {subject}: "
            f"{sum(check.ok for check in of_subject)} of {len(of_subject)} checks"
        )
    for check in failed:
        say(
            f"{check.subject}, {check.name}: expected {check.expected}, found {check.found}",
            indent=2,
        )
    say(
        f"{len(checks) - len(failed)} checks passed, {len(failed)} failed."
        + (f" Report: {output}" if output else "")
    )
    return FAILED if failed else DONE
