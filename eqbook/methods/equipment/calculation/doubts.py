"""The warnings about which rows make up a piece of equipment, and what they lack."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from eqbook.inputs.model import Doubt, Entry, Inputs
from eqbook.inputs.tables.headers import key_of
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to


def without_requirement(check: Checker) -> list[Doubt]:
    """Warn about each member that has no required life."""
    text = (
        "no required life is given, so the record says how long it lasts, but not whether that is "
        "long enough."
    )
    return check.warn("no-required-life", check.rows["lacks_requirement"], "required_life", text)


def similar_equipment(rows: pd.DataFrame, members: pd.DataFrame, inputs: Inputs) -> Iterator[Doubt]:
    """Ask about nearly equal names. A typing slip could part a failed test from its equipment."""
    asked = {
        frozenset((doubt.subject, doubt.cause))
        for doubt in inputs.warnings
        if isinstance(doubt, Doubt) and doubt.code == "similar-names"
    }
    first: dict[str, tuple[str, Entry]] = {}
    for name, entry in zip(rows["item"], follow(members["entry"], rows["first"]), strict=True):
        other, its_entry = first.setdefault(key_of(name), (name, entry))
        if other != name and frozenset((name, other)) not in asked:
            message = (
                f'{name}: it has a separate conclusion from "{other}". If they are the same '
                "equipment, spell their names the same."
            )
            where = entry.place("component").where
            yield Doubt("similar-names", where, message, (its_entry, entry), name, other)


def left_out(items: FinalResults, rows: pd.DataFrame, members: pd.DataFrame) -> Iterator[Doubt]:
    """Ask about each item that has no aging test, and so is not a member of its equipment."""
    owner = items.table.frame["component"].fillna(items.rows["item"])
    link = links_to(rows["item"], owner).fillna(
        links_to(rows["item"].str.lower(), owner.str.lower())
    )
    is_left = items.rows["life"].isna() & link.notna()
    text = (
        "it has no aging test, so it does not count in the conclusion on {owner}. It could be the "
        "first to fail. Give its aging temperature and time."
    )
    check = Checker(items.table.entries, items.rows)
    doubts = check.warn("not-aged", is_left, "aging_time", text, owner=owner)
    of_the_equipment = follow(members["entry"], follow(rows["first"], link))[is_left]
    for doubt, entry in zip(doubts, of_the_equipment, strict=True):
        yield replace(doubt, concerns=(entry,))
