"""Measure whole processes beside their baselines, and print a Markdown table.

    python benchmarks/run.py [start] [plant] [log] [verify]

It needs Linux or macOS for peak memory, and LibreOffice for two baselines.
"""

import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
EQBOOK = [sys.executable, "-m", "eqbook"]
RECALCULATE = (
    "from eqbook.xlsx.libreoffice import convert; import sys, pathlib; assert "
    "all(convert([pathlib.Path(p).read_bytes() for p in sys.argv[1:]]))"
)


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[object], repeats: int = 1) -> Measured:
    """The median time and the highest memory of some runs."""
    runs = [_once(command) for _ in range(repeats)]
    seconds = statistics.median(run.seconds for run in runs)
    return Measured(seconds, max(run.megabytes for run in runs), runs[-1].output)


def _once(command: list[object]) -> Measured:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {command[:6]}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Measured(time.perf_counter() - start, megabytes, output)


def python(code: str, *arguments: object) -> list[object]:
    return [sys.executable, "-c", code, *arguments]


def generate(call: str) -> None:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    measure(python(f"import sys; sys.path.insert(0, {str(HERE)!r}); from inputs import *; {call}"))


def calc(name: str, *options: object) -> list[object]:
    return [*EQBOOK, "calc", name, *options, "--force"]


def row(work: str, ours: Measured, against: str, seconds: float, target: float | None) -> str:
    ratio = ours.seconds / seconds
    outcome = (
        "no target" if target is None else f"{target:.3g}: {'met' if ratio <= target else 'MISSED'}"
    )
    return (
        f"| {work} | {ours.seconds:.2f} s | {ours.megabytes:,.0f} MB | {against} | {seconds:.2f} "
        f"s | {ratio:.2f} | {outcome} |"
    )


def start() -> Iterator[str]:
    measure([*EQBOOK, "example", "dc170"])
    imports = python("import pandas, openpyxl, xlsxwriter")
    # Taken in turns, so that a drift in the machine's speed falls on all three alike.
    rounds = [
        [_once(each) for each in (imports, calc("dc170.xlsx"), [*EQBOOK, "--help"])]
        for _ in range(11)
    ]
    baseline, ours, helping = (
        sorted(runs, key=lambda run: run.seconds)[5] for runs in zip(*rounds, strict=True)
    )
    yield row(
        "`calc` on DC-170", ours, "importing pandas, openpyxl and XlsxWriter", baseline.seconds, 1.3
    )
    yield row("`--help`", helping, "the same", baseline.seconds, 0.4)


def plant() -> Iterator[str]:
    generate("write_plant(Path('plant.xlsx'), 5000); write_plant(Path('unit.xlsx'), 500)")
    whole, unit = measure(calc("plant.xlsx", "--json")), measure(calc("unit.xlsx", "--json"), 3)
    work = f"5,000 parts ({json.loads(whole.output)['reconciliation']['cells']:,} formulas)"
    measure([sys.executable, HERE / "baseline.py", "extract", "plant-record.xlsx", "cells"])
    alone = float(
        measure([sys.executable, HERE / "baseline.py", "write", "cells", "alone.xlsx"]).output
    )
    yield row(work, whole, "XlsxWriter alone on the same cells", alone, 2)
    yield row(work, whole, "500 parts", unit.seconds, 12)
    opened = measure(python(RECALCULATE.replace("[1:]]", "[1:]], 'csv'"), "plant-record.xlsx"))
    yield row(work, whole, "LibreOffice opening and recalculating the record", opened.seconds, None)


def log() -> Iterator[str]:
    generate("write_log(Path('short.csv'), 10**6); write_log(Path('long.csv'), 10**7)")
    baseline = measure(
        python("import pandas; pandas.read_csv('short.csv', parse_dates=['Time'])"), 5
    )
    short = measure(calc("short.csv", "--activation-energy", 0.8), 5)
    yield row(
        "A log of 1 million readings",
        short,
        "`pandas.read_csv` with `parse_dates`",
        baseline.seconds,
        2,
    )
    yield row(
        "A log of 10 million readings",
        measure(calc("long.csv", "--activation-energy", 0.8)),
        "1 million",
        short.seconds,
        12,
    )


def verify() -> Iterator[str]:
    generate("write_archive(Path('archive'), 200)")
    baseline = measure(python(RECALCULATE, *sorted(Path("archive").iterdir())))
    yield row(
        "`verify` on 200 records",
        measure([*EQBOOK, "verify", "archive"]),
        "LibreOffice recalculating them in one call",
        baseline.seconds,
        1 / 3,
    )


def main() -> None:
    benchmarks = {each.__name__: each for each in (start, plant, log, verify)}
    print(
        f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, Python "
        f"{platform.python_version()}\n"
    )
    print(
        "| Work | Time | Peak memory | Baseline | Its time | Ratio | Target "
        "|\n|---|---|---|---|---|---|---|"
    )
    # An installed package has its bytecode, and so must a checkout, to be measured fairly.
    measure([sys.executable, "-m", "compileall", "-q", HERE.parent / "eqbook"])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or benchmarks:
            for line in benchmarks[name]():
                print(line, flush=True)


if __name__ == "__main__":
    main()
