"""Measure whole processes beside their baselines, and print a Markdown table.

    python benchmarks/run.py [NAME]...

The names are start, page, plant, fleet, renewal, listed, log, archive and listing.
It needs Linux or macOS for peak memory, and git for the earlier release.
"""

import html
import io
import os
import platform
import re
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
RELEASES = {"0.2.0": "f68fce0"}
EQBOOK = [sys.executable, "-m", "eqbook"]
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
        f"{ours.megabytes:,.0f} MB" if ours.megabytes else "",
        against,
        f"{theirs.seconds:.2f} s",
    )
    return f"| {work} | {' | '.join(cells)} | {ratio:.2f} | {outcome} |"


def start() -> Iterator[str]:
    _once([*EQBOOK, "example", "dc170"])
    earlier = [*release("0.2.0"), "calc", "dc170.xlsx", "-o", "earlier.xlsx", "--force"]
    old_plain, plain, old_reported, reported = measure(
        earlier,
        calc("dc170.xlsx"),
        [*earlier, "--report"],
        calc("dc170.xlsx", "--report"),
        rounds=11,
    )
    yield row("`calc`, DC-170", plain, "release 0.2.0", old_plain, 1.2)
    yield row("`calc --report`, DC-170", reported, "release 0.2.0", old_reported, 1.2)


def page() -> Iterator[str]:
    """Time the quick calculation from its form until its answer and all its charts have arrived."""
    typed = {"energy": 1, "aging_temperature": 125, "aging_time": 1000, "service": 50}
    pasted = {"data": "120 15400\n135 4900\n150 1700"}
    forms = {
        "typed numbers": typed,
        "pasted data": pasted,
        "a design life from pasted data": pasted | {"service": 50},
    }
    with subprocess.Popen(
        [*EQBOOK, "app", "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as app:
        address = app.stdout.readline().split()[-1].replace("/?", "/quick?")
        time.sleep(5)
        for work, form in forms.items():
            seconds = statistics.median(_answered_in(address, form) for _ in range(9))
            ours = Measured(seconds, 0)
            label = f"The page's answer and charts, for {work}"
            yield row(label, ours, "a limit", Measured(0.5, 0), 1)
        app.terminate()


def _answered_in(address: str, form: dict[str, object]) -> float:
    time.sleep(0.5)
    start, units = time.perf_counter(), {"temperature_unit": "C", "time_unit": "h"}
    browser = build_opener(ProxyHandler({}))
    with browser.open(address, urlencode(form | units).encode()) as reply:
        charts = re.findall(r'src="([^"]*/chart/[^"]*)"', reply.read().decode())
    assert charts
    for chart in charts:
        with browser.open(urljoin(address, html.unescape(chart))) as reply:
            assert b"<svg" in reply.read()
    return time.perf_counter() - start


def plant() -> Iterator[str]:
    generate("write_plant(Path('plant.xlsx'), 5000)")
    earlier, record = release("0.2.0"), "plant-record.xlsx"
    old_calc, calculated, old_verify, verified, old_report, reported = measure(
        [*earlier, "calc", "plant.xlsx", "-o", "earlier.xlsx", "--force"],
        calc("plant.xlsx"),
        [*earlier, "verify", "earlier.xlsx"],
        [*EQBOOK, "verify", record],
        [*earlier, "report", "earlier.xlsx", "--force"],
        [*EQBOOK, "report", record, "--force"],
        rounds=3,
    )
    yield row("`calc`, 5,000 parts", calculated, "release 0.2.0", old_calc, 1.2, 600)
    yield row("`verify` of that record", verified, "release 0.2.0", old_verify, 1.2, 600)
    yield row("`report` of that record", reported, "release 0.2.0", old_report, 1.2)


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
            rounds=15,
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
        for benchmark in (start, page, plant, fleet, renewal, listed, log, archive, listing)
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
