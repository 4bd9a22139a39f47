"""Measure whole processes beside their baselines, and print a Markdown table.

    python benchmarks/run.py [start] [plant] [fleet] [renewal] [listed] [log] [archive] [listing]

It needs Linux or macOS for peak memory, git for earlier releases, and LibreOffice.
"""

import io
import os
import platform
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASES = {"0.1.0": "a0079f4", "0.2.0": "f68fce0"}
EQBOOK = [sys.executable, "-m", "eqbook"]
RECALCULATE = (
    "import pathlib, sys; from eqbook.xlsx.libreoffice import convert; "
    "assert all(convert([pathlib.Path(each).read_bytes() for each in sys.argv[2:]], sys.argv[1]))"
)
Command = list[object]


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float


def measure(*commands: Command, rounds: int = 1) -> list[Measured]:
    """The median time and the highest memory of each.

    They take turns, so that a drift in the machine's speed falls on all alike.
    """
    runs = zip(*([_once(command) for command in commands] for _ in range(rounds)), strict=True)
    return [
        Measured(
            statistics.median(run.seconds for run in repeats), max(run.megabytes for run in repeats)
        )
        for repeats in runs
    ]


def _once(command: Command) -> Measured:
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {command[:6]}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Measured(time.perf_counter() - start, megabytes)


def python(code: str, *arguments: object) -> Command:
    return [sys.executable, "-c", code, *arguments]


def generate(call: str) -> None:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    folder = str(ROOT / "benchmarks")
    _once(python(f"import sys; sys.path.insert(0, {folder!r}); from inputs import *; {call}"))


def compile_all(package: Path) -> None:
    """An installed package has its bytecode, and so must a checkout, to be measured fairly."""
    _once([sys.executable, "-m", "compileall", "-q", package])


def release(version: str) -> Command:
    """Return an earlier release's command, with today's libraries."""
    source = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASES[version], "eqbook"])
    with tarfile.open(fileobj=io.BytesIO(source)) as archive:
        archive.extractall(version, filter="data")
    compile_all(Path(version))
    return ["env", f"PYTHONPATH={version}", *EQBOOK]


def calc(name: str, *options: object) -> Command:
    return [*EQBOOK, "calc", name, *options, "--force"]


def row(
    work: str, ours: Measured, against: str, theirs: Measured, target: float = 0, megabytes: int = 0
) -> str:
    ratio = ours.seconds / theirs.seconds
    is_met = ratio <= target and (not megabytes or ours.megabytes < megabytes)
    aim = f"{target:g}" + f", {megabytes:,} MB" * bool(megabytes)
    outcome = f"{aim}: {'met' if is_met else 'MISSED'}" if target else "none"
    cells = (
        f"{ours.seconds:.2f} s",
        f"{ours.megabytes:,.0f} MB",
        against,
        f"{theirs.seconds:.2f} s",
    )
    return f"| {work} | {' | '.join(cells)} | {ratio:.2f} | {outcome} |"


def start() -> Iterator[str]:
    _once([*EQBOOK, "example", "dc170"])
    imports, plain, reported, helping = measure(
        python("import pandas, openpyxl, xlsxwriter"),
        calc("dc170.xlsx"),
        calc("dc170.xlsx", "--report"),
        [*EQBOOK, "--help"],
        rounds=11,
    )
    yield row("`calc`, DC-170", plain, "importing pandas, openpyxl and XlsxWriter", imports, 1.5)
    yield row("`calc --report`, DC-170", reported, "the same", imports, 3)
    yield row("`--help`", helping, "the same", imports, 0.4)


def plant() -> Iterator[str]:
    generate("write_plant(Path('plant.xlsx'), 5000)")
    first, record = release("0.1.0"), "plant-record.xlsx"
    old_calc, old_verify, calculated, verified, reported, opened = measure(
        [*first, "calc", "plant.xlsx", "-o", "first.xlsx", "--force"],
        [*first, "verify", "first.xlsx"],
        calc("plant.xlsx"),
        [*EQBOOK, "verify", record],
        [*EQBOOK, "report", record, "--force"],
        python(RECALCULATE, "csv", record),
        rounds=3,
    )
    office = "LibreOffice opening and recalculating the record"
    yield row("`calc`, 5,000 parts", calculated, "release 0.1.0", old_calc, 0.6, 600)
    yield row("The same", calculated, office, opened)
    yield row("`verify` of that record", verified, "release 0.1.0", old_verify, 0.4, 600)
    yield row("`report` of that record", reported, "`calc`", calculated, 1.5)


def fleet() -> Iterator[str]:
    generate("write_plant(Path('plant.xlsx'), 5000); write_plant(Path('fleet.xlsx'), 50_000)")
    small, large = measure(calc("plant.xlsx"), calc("fleet.xlsx"))
    yield row("`calc`, 50,000 parts", large, "5,000 parts", small, 12, 6000)


def renewal() -> Iterator[str]:
    generate("write_renewal(Path('few.xlsx'), 500); write_renewal(Path('many.xlsx'), 5000)")
    few, many = measure(calc("few.xlsx"), calc("many.xlsx"), rounds=3)
    yield row("`calc`, 5,000 items with 10 service periods", many, "500 items", few, 12)


def listed() -> Iterator[str]:
    generate("write_list(Path('typed.xlsx'), 1000, typed_out=True)")
    generate("write_list(Path('list.xlsx'), 1000); write_list(Path('long.xlsx'), 10_000)")
    ours, theirs = measure(
        calc("list.xlsx"), [*release("0.2.0"), "calc", "typed.xlsx", "--force"], rounds=3
    )
    typed_out = "release 0.2.0, on the same 5,000 items typed out"
    yield row("`calc`, a list of 1,000 pieces with 5 items each", ours, typed_out, theirs, 1.4)
    yield row("`calc`, 10,000 pieces", *measure(calc("long.xlsx")), "1,000 pieces", ours, 12)


def log() -> Iterator[str]:
    for millions, stamps in ((10, "ISO"), (1, "day-first")):
        day_first = stamps != "ISO"
        generate(f"write_log(Path('log.csv'), {millions} * 10**6, day_first={day_first})")
        reading = f"pandas.read_csv('log.csv', parse_dates=['Time'], dayfirst={day_first})"
        ours, theirs = measure(
            calc("log.csv", "--activation-energy", 0.8),
            python(f"import pandas; assert {reading}['Time'].dtype.kind == 'M'"),
            rounds=7 if millions == 1 else 5,
        )
        work = f"`calc`, {millions} million readings with {stamps} stamps"
        yield row(work, ours, "`pandas.read_csv` parsing the dates", theirs, 1.6)


def archive() -> Iterator[str]:
    generate("write_archive(Path('archive'), 1000); write_archive(Path('few'), 250)")
    verified, listed, few = measure(
        [*EQBOOK, "verify", "archive"],
        [*EQBOOK, "register", "archive"],
        [*EQBOOK, "register", "few"],
    )
    yield row("`register`, 1,000 small records", listed, "`verify` of them", verified, 1.2)
    yield row("`register`, 250 of them", few, "1,000", listed)


def listing() -> Iterator[str]:
    generate("write_tables_workbook(Path('tables.xlsx'), 8600)")
    (ours,) = measure([*EQBOOK, "listing", "tables.xlsx"])
    work = "`listing`, 86,000 formulas that refer to an Excel table"
    yield row(work, ours, "a limit", Measured(30, 0), 1)


def main() -> None:
    benchmarks = {
        benchmark.__name__: benchmark
        for benchmark in (start, plant, fleet, renewal, listed, log, archive, listing)
    }
    machine = f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}"
    print(f"{machine}, Python {platform.python_version()}\n")
    print("| Work | Time | Peak memory | Baseline | Its time | Ratio | Target |")
    print("|---" * 7 + "|")
    compile_all(ROOT / "eqbook")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or benchmarks:
            for line in benchmarks[name]():
                print(line, flush=True)


if __name__ == "__main__":
    main()
