import pytest

from eqbook.layout.model import Formula, Quantity, Sheet, Table
from eqbook.layout.placing import DeclarationError
from eqbook.layout.writer import write_sheets


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        (
            "twice",
            "2 * {kelvn}",
            'S!B2: nothing is named "rooms.kelvn". Did you mean "rooms.kelvin"',
        ),
        (
            "twise",
            "2 * {kelvin}",
            'Python has no "twise" for the table "rooms". Did you mean "twice"',
        ),
    ],
)
def test_a_mistyped_name_is_explained(name, text, words):
    columns = [Quantity("kelvin", "T"), Formula(name, "2 T", "K", text)]
    table = Table("rooms", {"kelvin": [300.0], "twice": [600.0]}, columns)
    with pytest.raises(DeclarationError, match=words):
        write_sheets([Sheet("S", [table])], "")
