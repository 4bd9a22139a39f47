"""What a worked example is: a filled-in template, and the figures that were published for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from eqbook.inputs.schema import Template
from eqbook.methods.registry import SCHEMAS
from eqbook.record.templates import TEMPLATES, Filling, template_bytes


@dataclass(frozen=True)
class PublishedFigure:
    """A published number, and where the record computes it: `table.quantity`, and the row.

    Where the publication is wrong or rounds differently, `right` is the value to meet and `why`
    gives the reason. The numbers are text, because their last digit sets the tolerance.
    """

    label: str
    printed: str
    quantity: str
    row: int = 0
    right: str = ""
    why: str = ""

    @property
    def expected(self) -> str:
        """Return the right figure, which is the printed one unless the paper has a mistake."""
        return self.right or self.printed

    def is_met_by(self, value: float) -> bool:
        """Whether a value equals the figure to within half of its last digit.

        >>> [PublishedFigure("", "0.48", "").is_met_by(value) for value in (0.4788, 0.4749)]
        [True, False]
        """
        expected = Decimal(self.expected)
        last_digit = 10.0 ** int(expected.as_tuple().exponent)
        return abs(value - float(expected)) <= 0.500001 * last_digit


@dataclass(frozen=True)
class Example:
    """A worked example. `source` names the publication, and is empty for invented data.

    Its sheets have the columns of the `template`, if that is named, and otherwise all columns.
    """

    title: str
    about: str
    source: str
    filling: Filling
    figures: Sequence[PublishedFigure] = ()
    template: str = ""

    def to_bytes(self) -> bytes:
        template = TEMPLATES[self.template] if self.template else Template("", ())
        narrowed = (*template.tables, *template.optional)
        schemas = {schema.name: schema for schema in (*SCHEMAS, *narrowed)}
        tables = [schemas[name] for name in self.filling.tables]
        return template_bytes(Template(self.title, tables), self.filling)


def identified(number: str, title: str, purpose: str, **settings: float) -> dict[str, object]:
    """Return the entries of an example's Record and Settings sheets."""
    return {
        "Calculation number": number,
        "Revision": "0",
        "Title": title,
        "Purpose": purpose,
        **settings,
    }
