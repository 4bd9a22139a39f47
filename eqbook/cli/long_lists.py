"""Printing the conclusions on a long equipment list, by type and zone."""

from collections.abc import Iterator

import pandas as pd

from eqbook.cli.terminal import say
from eqbook.layout.numbers import years
from eqbook.methods.equipment.description import TONES, without_own_name
from eqbook.methods.shared.words import NONE, QUALIFIED
from eqbook.problems import short_list
from eqbook.record import overview
from eqbook.record.conclusions import tally
from eqbook.sheet_names import CONCLUSIONS

_LONGEST_SHORT_LIST, _MOST_GROUPS, _MOST_NAMED = 20, 30, 8


def is_long(rows: pd.DataFrame) -> bool:
    """Whether the equipment is from a list, and too much to print piece by piece."""
    return len(rows) > _LONGEST_SHORT_LIST and bool(rows["piece"].notna().any())


def say_by_type_and_zone(rows: pd.DataFrame) -> None:
    """Print a line for each type in each zone, the most urgent first, and under it what fails."""
    say("Conclusions, by type and zone")
    for group in _groups(overview.by_urgency(rows, "life")):
        counts = group["conclusion"].value_counts()
        found = [(f"{words} {counts[words]:,}", TONES[words]) for words in TONES if words in counts]
        text = f"{_name(group)}: {'; '.join(words for words, _ in found)}.{_soonest(group)}"
        say(text, indent=2, coloured=found[0])
        for line in _failures(group):
            say(line, indent=4)
    say(f"{tally(rows)} The record's sheet {CONCLUSIONS} has each of them.", indent=2)


def _groups(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """Group the rows by type and zone. If that gives many, a type's sound zones are one group."""
    kinds, zones = rows["type"].fillna(""), rows["zone"].fillna("")
    is_sound = (rows["conclusion"] == QUALIFIED).groupby([kinds, zones]).transform("all")
    if is_sound.groupby([kinds, zones]).ngroups > _MOST_GROUPS:
        zones = zones.mask(is_sound, "")
    return [group for _, group in rows.groupby([kinds, zones], sort=False)]


def _name(group: pd.DataFrame) -> str:
    if group["piece"].isna().all():
        return "Not in the list"
    zones = group["zone"].unique()
    return f"{group['type'].iloc[0]} in {zones[0] if len(zones) == 1 else f'{len(zones):,} zones'}"


def _soonest(group: pd.DataFrame) -> str:
    """Return the sentences on a group's shortest life and first replacement, if it has them."""
    text = f" Shortest life: {years(group['life'].min())}." if group["life"].notna().any() else ""
    if len(due := overview.earliest_due(group)):
        text += f" First to replace: {due['item'].iloc[0]}, by {due['replace_by'].iloc[0]}."
    if group["replaced_every"].notna().any():
        text += f" Only if replaced every {years(group['replaced_every'].min())}."
    if gaps := [gap for gap in group["not_assessed"].unique() if gap != NONE]:
        text += f" Not assessed: {'; '.join(gaps)}."
    return text


def _failures(group: pd.DataFrame) -> Iterator[str]:
    """Yield a line for each reason why pieces of a group fail, with their names."""
    by_reason: dict[str, list[str]] = {}
    for name, reason in zip(group["item"], group["reason"], strict=True):
        if reason != NONE:
            by_reason.setdefault(without_own_name(reason, name), []).append(name)
    return (f"{short_list(names, _MOST_NAMED)}: {reason}." for reason, names in by_reason.items())
