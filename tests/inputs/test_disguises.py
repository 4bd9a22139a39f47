"""A clean log or table in several disguises at once gives the clean result, or a refusal."""

import re
from datetime import datetime, timedelta
from itertools import product

import numpy as np
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st
from pytest import approx

import eqbook
from eqbook.inputs.feedback import UNFORESEEN
from eqbook.inputs.logs.readings import chunks
from tests.helpers import AGING, K, frames, values, write_text
from tests.inputs.test_logs import weighted

START = datetime(2024, 3, 14, 18)
CLOCKS = {
    "Timestamp": "{t:%Y-%m-%d %H:%M:%S}",
    "Date Time": "{t:%m/%d/%Y %I:%M:%S %p}",
    "Time": "{t:%d.%m.%Y %H:%M:%S}:250",
    "Date|Time": "{t:%d/%m/%Y}|{t:%H:%M}",
    "DateTime": "{t:%Y/%m/%d}|{t:%H:%M}",
    "Logged": "{t:%Y-%m-%d %H:%M}",
    "Stamp": "{t:%Y%m%dT%H%M%S}Z",
    "Datum|Time": "{t:%Y%m%d|%H%M%S}",
    "time": "{unix}000000000",
    "Horodatage": "{t:%d/%m/%Y %Hh%M}",
    "Date": "{serial:.10f}",
    "Day|Time": "{t:%d.%m.%Y} 00:00|{t:%H:%M}",
    "Date|Hour|Minute": "{day}|{t:%H|%M}",
    "Year|Month|Day|Hour|Min": "{t:%Y|%m|%d|%H|%M}",
    "Time (s)": "{seconds}",
    "Elapsed (min)": "{minutes}",
    "Run time": "{hours}:{t:%M:%S}",
}
DISTRACTIONS = {
    "Humidity (%)": "{n}1.5", "LUX": "{n}0", "CO2": "54{n}", "Battery": "3.5", "No.": "{n}",
    "Dew point (°C)": "4.5", "Building": "Aux", "Set point (°C)": "45", "Note": "",
    "Feels like (°C)": "6{n}.5", "Level": "0.{n}", "Read by": "K{odd}", "Temp flag": "",
    "Duration (h)": "22", "Sent at": "2024-06-01 12:00", "Temp high": "{odd}",
    "Pump time (h)": "7{n}", "Stage": "{period}", "Time zone": "{period}",
    "Temp above ambient (°C)": "1{n}.5", "Temp (% span)": "5{n}.5",
    "Uncertainty (°C)": "0.{n}",
}  # fmt: skip
QUALITIES = {
    "Quality": ("192", "24"), "Status": ("{ok}", "{down}"), "Validity": ("1", "0"),
    "Data quality": ("Good", "Bad_Stale"),
}  # fmt: skip
many = settings(max_examples=max(150, settings().max_examples))


def joined(draw, header, rows):
    """As text, with any delimiter, a decimal comma, and notes above and below."""
    delimiter = draw(st.sampled_from(",;\t"))
    lines = [delimiter.join(cells).replace("|", delimiter) for cells in (header, *rows)]
    if delimiter != "," and draw(st.booleans()):
        lines = [re.sub(r"(?<![\d.])(\d+)\.(\d+)(?![\d.])", r"\1,\2", line) for line in lines]
    above = draw(
        st.sampled_from(
            [
                "",
                "Plant data\n\n",
                f"Date{delimiter}Note\n" + f"2024-01-15 09:00{delimiter}Set\n" * 6,
            ]
        )
    )
    text = above + "\n".join(lines) + draw(st.sampled_from(["", "\n", "\nEnd of the data\n"]))
    return write_text(text, "room.csv", draw(st.sampled_from(["utf-8", "cp1252", "utf-16", "gbk"])))


def result(path, quantity, **options):
    """Each item's, or None after a refusal."""
    try:
        calculation = eqbook.calculate(path, **options)
    except eqbook.InputError as error:
        assert UNFORESEEN not in str(error)
        return None
    return [value for key, value in values(calculation).items() if key[1] == quantity]


@st.composite
def logs(draw):
    celsius = draw(
        st.lists(st.integers(60, 110).map(lambda doubled: doubled / 2), min_size=4, max_size=14)
    )
    clock, unit = draw(st.sampled_from([*CLOCKS])), draw(st.sampled_from("CF"))
    heading = draw(st.sampled_from(["Temperature (°{})", "Temp{}", "Probe 1 [deg {}]", "temp_{}"]))
    columns = {heading.format(unit): "{value:.1f}", clock: CLOCKS[clock]}
    columns |= {
        key: DISTRACTIONS[key]
        for key in draw(st.lists(st.sampled_from([*DISTRACTIONS]), max_size=3))
    }
    quality = draw(st.none() | st.sampled_from([*QUALITIES]))
    good, bad = QUALITIES.get(quality, ("", ""))
    columns |= {quality: "{grade}"} if quality else {}
    is_long = draw(st.booleans()) and draw(st.booleans())
    has_points = not is_long and draw(st.booleans())
    columns |= {"Point": "{point}"} if has_points else {}
    if is_long:
        columns = {
            "Value": columns.pop(heading.format(unit)),
            "Unit": "{unit}",
            "Tag": "{tag}",
        } | columns
    header, rows = draw(st.permutations([*columns])), []
    extra = draw(st.sampled_from([([], []), ([], []), (["{n}"], []), ([], ["0", "0"])]))
    for n, reading in enumerate(celsius):
        readings = [(0, reading * 1.8 + 32 if unit == "F" else reading, f"°{unit}", "TE-1")]
        readings += [(0, 71.5, "%", "ME-1")] * is_long
        readings += [(20, -99, f"°{unit}", "TE-1")] * (n == 1 and draw(st.booleans()))
        readings += [(40, 99.5, f"°{unit}", "TE-1")] * (n == 2 and bool(quality))
        for (later, value, own, tag), point in product(readings, [101, 102][: 1 + has_points]):
            t = START + timedelta(minutes=(minutes := 60 * n + later))
            serial = (t - datetime(1899, 12, 30)) / timedelta(days=1)
            facts = {"t": t, "n": n + 1, "value": value, "unit": own, "tag": tag, "serial": serial}
            facts |= {"minutes": minutes, "seconds": minutes * 60, "hours": minutes // 60}
            facts |= {
                "day": int(serial),
                "period": "Early" if n < 3 or len(celsius) < 6 else "Late",
            }
            facts |= {"unix": (t - datetime(1970, 1, 1)) // timedelta(seconds=1)}
            facts |= {"odd": n % 2, "point": point, "grade": bad if later == 40 else good}
            rows.append(
                [text.format(**facts) for text in (*extra[0], *map(columns.get, header), *extra[1])]
            )
    if len(rows) > 6 and draw(st.booleans()):  # A list of events, and then the header again.
        at, times = draw(st.integers(5, len(rows) - 1)), len(extra[0]) + header.index(clock)
        event_row = [cell if index == times else "" for index, cell in enumerate(rows[at])]
        rows[at:at] = [[key if key == clock else "Event" for key in header], event_row, header]
    return celsius, header, rows, 1 + has_points


@pytest.mark.slow
@many
@given(logs(), st.data(), st.booleans())
def test_a_log(monkeypatch, log, data, in_bulk):
    celsius, header, rows, sensors = log
    monkeypatch.setattr(chunks, "_SHORT", 0 if in_bulk else 10**6)
    expected = (
        -0.8 / K / np.log(np.exp(-0.8 / K / (np.array(celsius[:-1]) + 273.15)).mean()) - 273.15
    )
    found = result(joined(data.draw, header, rows), "weighted_temperature", activation_energy=0.8)
    event("read" if found else "refused")
    assert found in (None, [approx(expected)] * sensors)


@st.composite
def channels(draw):
    """Channels side by side. Their columns take turns, or those of one kind stand together."""
    kinds = ["Value", *draw(st.sets(st.sampled_from(["Time", "Unit", "Quality"])))]
    kinds, is_named = draw(st.permutations(sorted(kinds))), draw(st.booleans())
    names = draw(st.sampled_from([["Vault", "Duct", "Pit"], ["TE-1", "TE-2", "TE-3"]]))
    stamp = draw(st.sampled_from(["{t:%Y-%m-%d %H:%M}", "{t:%d.%m.%Y %H:%M}", "{minutes}"]))
    time = "Time (min)" if stamp == "{minutes}" else "Time"
    columns, expected = {}, []
    for number, name in enumerate(names[: draw(st.integers(2, 3))]):
        unit = draw(st.sampled_from(["°C", "°F", "bar"] if number else ["°C", "°F"]))
        own = number if "Time" in kinds else 0
        minutes = [60 * n + 40 * own * n * n for n in range(8)]
        celsius = [40.5 + 5 * number + n for n in range(8)]
        bad = draw(st.integers(1, 6)) if "Quality" in kinds else None
        quantity = "pressure" if unit == "bar" else "temperature"
        cells = {
            "Time": [stamp.format(t=START + timedelta(minutes=m), minutes=m) for m in minutes],
            "Value": [f"{c * 1.8 + 32 if unit == '°F' else c:.1f}" for c in celsius],
            "Unit": [unit] * 8,
            "Quality": ["Bad" if n == bad else "Good" for n in range(8)],
        }
        for kind in kinds:
            heading = time if kind == "Time" else kind
            heading = f"{name} {heading}" if is_named else heading
            if kind == "Value":
                heading = f"{name} {quantity}" + ("" if "Unit" in kinds else f" ({unit})")
            columns[kinds.index(kind), number] = [heading, *cells[kind]]
        held = [celsius[n - (n == bad)] for n in range(7)]
        if unit != "bar":
            expected.append(weighted(list(zip(held, np.diff(minutes), strict=True))))
    order = sorted(columns, key=draw(st.sampled_from([None, lambda place: place[::-1]])))
    shared = [] if "Time" in kinds else [[time, *cells["Time"]]]
    remarks = draw(st.sampled_from([[], [["Remarks", *["checked"] * 8]]]))
    header, *rows = zip(*shared, *map(columns.get, order), *remarks, strict=True)
    return header, rows, expected


@pytest.mark.slow
@many
@given(channels(), st.data())
def test_channels_side_by_side(log, data):
    header, rows, expected = log
    path = joined(data.draw, header, rows)
    assert result(path, "weighted_temperature", activation_energy=0.8) == approx(expected)


OUTCOMES = {
    "Failed": "yes no",
    "Status": "1 0",
    "Event": "F S",
    "Censored": "0 1",
    "Cens.": "no yes",
}
SPECIMENS = [
    (130, 5040, 1),
    (130, 4200, 0),
    (150, 1512, 0),
    (150, 2520, 1),
    (170, 420, 0),
    (170, 672, 0),
]


@pytest.mark.slow
@many
@given(st.data())
def test_a_table(data):
    def choice(options):
        return data.draw(st.sampled_from(list(options)))

    oven, scale = choice({"Temperature (°C)": 0, "TempC": 0, "temp_K": 273.15}.items())
    time, size = choice({"Time (h)": 1, "Life, days": 24, "weeks": 168, "TimeH": 1}.items())
    status, marks = choice(OUTCOMES.items())
    columns = {
        oven: [f"{specimen[0] + scale:g}" for specimen in SPECIMENS],
        time: [f"{specimen[1] / size:g}" for specimen in SPECIMENS],
        status: [marks.split()[specimen[2]] for specimen in SPECIMENS],
    }
    others = {"Specimen": "123456", "Notes": "ab ab ", "Material": "MMMMMM", "Oven no.": "112233"}
    columns |= {key: others[key] for key in data.draw(st.sets(st.sampled_from([*others])))}
    header = data.draw(st.permutations([*columns]))
    rows = data.draw(st.permutations(list(zip(*map(columns.get, header), strict=True))))
    clean = [
        [*AGING[1:], "Failed"],
        *([*specimen[:2], "no" if specimen[2] else "yes"] for specimen in SPECIMENS),
    ]
    expected = result(frames({"M": clean}), "intercept")
    found = result(joined(data.draw, header, rows), "intercept")
    event("read" if found else "refused")
    assert found in (None, approx(expected))
