"""The sheet that shows life against service temperature, for the shortest few lives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.notation.units import convert
from eqbook.layout.axes import decades_axis, linear_axis
from eqbook.layout.model import Block, Chart, Formula, Kind, Look, Quantity, Role, Series, Sheet
from eqbook.methods.service.equations import HORIZON_YEARS
from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import follow, numbers_of, per_owner, row_ranges
from eqbook.methods.shared.display import drawn_rows, row_range
from eqbook.methods.shared.equations import acceleration_factor, meets
from eqbook.methods.shared.formulas.columns import ABSOLUTE_ZERO, WHOLE, link
from eqbook.methods.shared.formulas.sections import equations, titled
from eqbook.methods.shared.formulas.verdicts import would_meet
from eqbook.problems import drop_noise
from eqbook.result_names import SUPERSEDED_BY

TITLE = "Life against service temperature"
_STEPS = pd.DataFrame({"step": [-20.0, -10.0, -5.0, 0.0, 5.0, 10.0, 20.0]})
_MOST_CURVES, _MOST_RECORDS = 8, 50
_LIVES_DRAWN, _COLDEST_KELVIN = (1e-6, 1e9), 150
_FROM_KELVIN = {"°C": "%s - {Kelvin_offset}", "°F": "(%s) * 1.8 - {Rankine_offset}", "K": "%s"}
_ABOUT = (
    "The thermal life is multiplied by exp(s (1/T − 1/T service)), and radiation or wear still "
    "limits it. The temperature is the effective one, with any heat rise. Only the shortest few "
    "lives are shown, and no result depends on them."
)
_STEP = Quantity("step", "Change", "K", look=Look("+0;-0;0", role=Role.LINK))


@dataclass(frozen=True)
class LifeCurves:
    """The lives of one method's rows, which stand in the record's table `name`.

    life, thermal, limits: the columns of the final life, the thermal life, and the other lives.
    cases: for parts, the table that has a thermal life for each library record, and its rows.
    """

    sheet: str
    label: str
    table: InputTable
    name: str
    rows: pd.DataFrame
    life: str
    thermal: str
    limits: Sequence[str]
    cases: tuple[str, pd.DataFrame] | None = None

    def sheets(self) -> list[Sheet]:
        """Declare the sheet, unless no life can be drawn."""
        if (chosen := self._chosen()).empty:
            return []
        points = chosen.merge(_STEPS, how="cross")
        lines = self._lines(points)
        points = self._with_lives(points, lines)
        charts = (self._chart(curve) for _, curve in points.groupby("owner", sort=False))
        table = drawn_rows(self.sheet, points, self.label, self._columns(points))
        shown = ("item", "temperature", "life", "required", "meets")
        blocks: list[Block] = [
            *charts,
            *equations(_ABOUT),
            replace(table, exhibit=shown, topic=TITLE),
        ]
        if self.cases:
            columns = [link("case", "Row in Thermal life"), _STEP, self._thermal_life()]
            blocks += equations("Each library record is tried at each temperature.")
            blocks.append(drawn_rows(f"{self.sheet} by record", lines, self.label, columns))
        return [titled(self.sheet, TITLE, blocks, portrait=True, kind=Kind.CHARTS)]

    @property
    def _unit(self) -> str:
        return self.table.units.get("service", "°C")

    @property
    def _of_lines(self) -> tuple[str, pd.DataFrame]:
        """The table in which each row has one slope, one temperature and one thermal life."""
        return self.cases or (self.name, self.rows)

    def _chosen(self) -> pd.DataFrame:
        """Return the first few lives that end within the horizon, or else the shortest one."""
        rows = self.rows.assign(owner=numbers_of(self.rows))
        if not self.cases:
            rows = rows.assign(
                case=rows["owner"], first_case=rows["owner"], last_case=rows["owner"]
            )
        rows["kelvin"] = follow(self._of_lines[1]["service_kelvin"], rows["case"])
        rows["years"] = rows[self.life].astype(float).map(drop_noise)
        is_drawn = rows["years"].between(*_LIVES_DRAWN) & (rows["kelvin"] > _COLDEST_KELVIN)
        is_drawn &= rows["last_case"] - rows["first_case"] < _MOST_RECORDS
        is_drawn &= rows["years"] <= max(HORIZON_YEARS, rows["years"][is_drawn].min())
        rows = rows[is_drawn & rows[SUPERSEDED_BY].isna()].nsmallest(_MOST_CURVES, "years")
        kept = ["item", "owner", "case", "first_case", "last_case", "kelvin", "required_years"]
        return rows[[*kept, *self.limits]].sort_index()

    def _lines(self, points: pd.DataFrame) -> pd.DataFrame:
        """Return the thermal life of each point under each of its library records."""
        ends = zip(points["first_case"].astype(int), points["last_case"].astype(int), strict=True)
        pairs = [
            (at, case)
            for at, (first, last) in enumerate(ends, 1)
            for case in range(first, last + 1)
        ]
        lines = pd.DataFrame(pairs, columns=["point", "case"])
        lines = lines.join(follow(points[["item", "step"]], lines["point"]))
        case = follow(self._of_lines[1][["slope", "service_kelvin", "thermal_life"]], lines["case"])
        kelvin = case["service_kelvin"]
        factor = acceleration_factor(case["slope"], kelvin + lines["step"], kelvin)
        return lines.assign(thermal=case["thermal_life"] * factor)

    def _with_lives(self, points: pd.DataFrame, lines: pd.DataFrame) -> pd.DataFrame:
        thermal = life = per_owner(lines["thermal"], lines["point"], "min")
        for limit in self.limits:
            life = pd.Series(np.fmin(life, pd.to_numeric(points[limit], errors="coerce")))
        settings = self.table.settings
        kelvin, required = points["kelvin"] + points["step"], points["required_years"]
        return points.join(row_ranges(lines["point"], len(points), "line")).assign(
            temperature=[convert(it, "temperature", "K", self._unit, settings) for it in kelvin],
            thermal=thermal,
            life=life,
            required=required,
            meets=either(meets(life, required)).where(required.notna()),
        )

    def _thermal_life(self) -> Formula:
        row = "case" if self.cases else "owner"
        slope, kelvin, life = (
            f"{{{self._of_lines[0]}.{name}@{row}}}"
            for name in ("slope", "service_kelvin", self.thermal)
        )
        text = f"{life} * EXP({slope} * (1 / ({kelvin} + {{step}}) - 1 / {kelvin}))"
        return Formula("thermal", "Thermal life", "yr", text)

    def _columns(self, points: pd.DataFrame) -> list[Quantity]:
        """Declare the columns of the points, with a requirement only if some curve has one."""
        row = "case" if self.cases else "owner"
        kelvin = f"{{{self._of_lines[0]}.service_kelvin@{row}}} + {{step}}"
        limits = [
            f"{{{self.name}.{name}@owner}}" for name in self.limits if points[name].notna().any()
        ]
        lives = ", ".join(
            ["{thermal}", *(f"IF(ISNUMBER({it}), {it}, {{thermal}})" for it in limits)]
        )
        columns = [
            link("owner", f"{self.label} no."),
            _STEP,
            *self._thermal_columns(),
            Formula(
                "temperature",
                "Service temperature",
                self._unit,
                _FROM_KELVIN[self._unit] % kelvin,
                look=Look("0.0"),
                scale=2 * ABSOLUTE_ZERO,
            ),
            Formula(
                "life",
                "Life",
                "yr",
                f"MIN({lives})" if limits else lives,
                look=Look(role=Role.RESULT),
            ),
        ]
        if points["required"].notna().any():
            required = Formula(
                "required", "Required life", "yr", f"{{{self.name}.required_years@owner}}"
            )
            columns += [required, would_meet("{life}", "{required}")]
        return columns

    def _thermal_columns(self) -> list[Quantity]:
        if not self.cases:
            return [self._thermal_life()]
        least = f"MIN({{{self.sheet} by record.thermal@first_line:last_line}})"
        return [
            Formula("case", "Governing row", "", f"{{{self.name}.case@owner}}", look=WHOLE),
            link("first_line", "First row below"),
            link("last_line", "Last row below"),
            Formula("thermal", "Thermal life", "yr", least),
        ]

    def _chart(self, curve: pd.DataFrame) -> Chart:
        def series(label: str, column: str, look: str, rows: pd.DataFrame = curve) -> Series:
            across, upwards = (f"{self.sheet}.{name}" for name in ("temperature", column))
            return Series(label, across, upwards, look, row_range(rows))

        drawn = [series("Life", "life", "line")]
        if curve["required"].notna().any():
            drawn.append(series("Required life", "required", "dashes"))
        drawn.append(series("In service", "life", "points", curve[curve["step"] == 0]))
        return Chart(
            f"{TITLE}: {curve['item'].iloc[0]}",
            linear_axis(f"Effective service temperature ({self._unit})", curve["temperature"]),
            decades_axis("Life (yr)", [*curve["life"], *curve["required"]]),
            drawn,
        )
