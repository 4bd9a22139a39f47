"""Asking about a name that nothing uses, and that is almost a name in use.

A slip in the name of one row parts it from its group, and the calculation would go on without it.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from eqbook.inputs.model import Doubt, Entry, Inputs, InputTable

_WORD = re.compile(r"[^\W\d_]+|\d+")


def similar_names(inputs: Inputs) -> Iterator[Doubt]:
    """Yield a question for each unused history, profile, material or service of that kind."""
    fields = (field for schema in inputs.tables for field in schema.fields)
    for links in dict.fromkeys(field.links for field in fields if field.links):
        tables = [table for table in map(inputs.table_named, links) if table and table.schema.group]
        rows = {
            name: (entries[0], table.schema.group[0])
            for table in tables
            for name, entries in table.grouped(table.schema.group[0]).items()
        }
        in_use = _names_in_use(inputs, tables)
        used = [name for name in rows if name.casefold() in in_use]
        for name, other in almost_equal([name for name in rows if name not in used], used):
            yield _question(name, other, *rows[name], rows[other][0])


def _question(name: str, other: str, entry: Entry, key: str, of_the_other: Entry) -> Doubt:
    """Return the question on an unused `name` that is almost the `other`."""
    message = (
        f'{name}: nothing uses this {key}, and its name is almost "{other}". If that is a slip, '
        f'its rows are missing from "{other}". Correct the name, or delete the rows.'
    )
    return Doubt("similar-names", entry.place(key).where, message, (of_the_other,), name, other)


def _names_in_use(inputs: Inputs, tables: Sequence[InputTable]) -> set[str]:
    """Return, in lower case, the names by which any row uses these tables."""
    wanted, found = {table.schema.name for table in tables}, set[str]()
    for schema, table in inputs.tables.items():
        if wanted.intersection(schema.draws_on):
            found.update(table.names(schema.fields[0].key))
        for field in (field for field in schema.fields if wanted.intersection(field.links)):
            for name in table.names(field.key):
                found.update([name, *map(name.removesuffix, field.endings)])
    return set(map(str.casefold, found))


def almost_equal(names: Iterable[str], others: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield each pair that differs in punctuation, in spaces, or in one letter of a word.

    Another digit, or another word of one letter, makes another name.

    >>> list(almost_equal(["Drywel", "Room 13", "Viton B"], ["Dry-well", "Room 12", "Viton A"]))
    [('Drywel', 'Dry-well')]
    """
    index: dict[str, list[tuple[str, int | None]]] = defaultdict(list)
    for other in others:
        for spelling, place in _spellings(other):
            index[spelling].append((other, place))
    for name in names:
        found = (
            other
            for spelling, place in _spellings(name)
            for other, its_place in index.get(spelling, ())
            # A letter that is changed has the same place. Two that are swapped are neighbours.
            if place is None or its_place is None or abs(place - its_place) <= 1
        )
        yield from ((name, other) for other in dict.fromkeys(found))


def _spellings(name: str) -> Iterator[tuple[str, int | None]]:
    """Yield a name's letters and digits, and then the same without each letter, with its place."""
    words = _WORD.findall(name.casefold())
    whole, start = "".join(words), 0
    yield whole, None
    for word in words:
        if len(word) > 1 and not word.isdigit():
            for place in range(start, start + len(word)):
                yield whole[:place] + whole[place + 1 :], place
        start += len(word)
