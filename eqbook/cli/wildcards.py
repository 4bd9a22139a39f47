"""Expanding `*` and `?` in paths, which Windows' shells leave to the program.

Click's own expansion is turned off. It also reads `[1]` as a pattern, so that `rec[1].xlsx` would
become `rec1.xlsx`, and it expands arguments that are not paths.
"""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

import click

from eqbook.problems import short_list


def expand(paths: Iterable[Path]) -> list[Path]:
    """Replace each pattern with the files that match it. One that matches nothing is kept."""
    return [match for path in paths for match in _matches(path) or [path]]


def many_paths(_context: click.Context, _: click.Parameter, paths: Iterable[Path]) -> list[Path]:
    """Click's callback for a parameter that takes any number of files."""
    return expand(paths)


def one_path(_context: click.Context, _: click.Parameter, path: Path) -> Path:
    """Click's callback for a parameter that takes one file."""
    first, *others = expand([path])
    if others:
        raise click.BadParameter(
            f"{path} matches {short_list([first, *others])}. Name one of them."
        )
    return first


def two_paths(_context: click.Context, _: click.Parameter, paths: Iterable[Path]) -> list[Path]:
    """Click's callback for a parameter that takes two files, which one pattern may name."""
    if len(found := expand(paths)) != 2:
        raise click.BadParameter(f"Name two files, not {len(found)}: {short_list(found)}.")
    return found


def _matches(path: Path) -> list[Path]:
    """Return the files that a path with wildcards matches, unless a file has that very name."""
    if not set(str(path)) & set("*?") or os.path.lexists(path):
        return []
    pattern = str(path).replace("[", "[[]")
    return sorted(map(Path, glob.glob(pattern, recursive=True)))  # noqa: PTH207
