import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eqbook.archive.revisions import follows, next_after, spelling

LABELS = st.from_regex(r"\A(Rev\.? ?|P)?([0-9]{1,2}(\.[0-9]{1,2}|[AB])?|[ABIVX]{1,2})\Z")


@pytest.mark.parametrize(
    "pair",
    ["9<10", "A<B", "Z<AA", "Rev. 2<03", "r1<Revision 2", "1<1.1", "1A<1B", "1B<2", "P9<P10"],
)
def test_a_clear_order(pair):
    earlier, later = pair.split("<")
    assert follows(later, earlier)
    assert not follows(earlier, later)


@pytest.mark.parametrize(
    "pair",
    [
        "A|0",
        "1|1A",
        "1.9|1.10",
        "P2|C1",
        "V|IV",
        "draft|final",
        "|1",
        "05/01/2024|06/01/2023",
        "1|01",
    ],
)
def test_an_order_that_is_not_clear(pair):
    first, second = pair.split("|")
    assert not follows(first, second)
    assert not follows(second, first)


@settings(max_examples=300)
@given(st.lists(LABELS, min_size=1, max_size=6))
def test_some_revision_is_always_left_that_no_other_follows(labels):
    assert any(not any(follows(other, label) for other in labels) for label in labels)


@settings(max_examples=100)
@given(LABELS)
def test_the_next_revision_follows_its_own(label):
    assert spelling(spelling(label)) == spelling(label)
    assert next_after(label) is None or follows(next_after(label), label)
