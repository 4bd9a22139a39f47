"""XlsxWriter alone, writing the same cells as a record.

python baseline.py extract RECORD CELLS     store the record's cells
python baseline.py write CELLS OUTPUT       write them, and print the seconds that it took
"""

import pickle
import sys
import time
from pathlib import Path

import xlsxwriter


def extract(record: Path, cells: Path) -> None:
    from eqbook.xlsx.package import Package
    from eqbook.xlsx.workbook import Workbook

    book = Workbook(Package(record.read_bytes(), record.name))
    sheets = {
        name: [
            (row, column, cell.formula, cell.value)
            for row, line in sheet.rows()
            for column, cell in line.items()
        ]
        for name, sheet in book.sheets.items()
    }
    cells.write_bytes(pickle.dumps(sheets))


def write(cells: Path, output: Path) -> None:
    """Loading the cells is not XlsxWriter's work, so the clock starts after it."""
    sheets = pickle.loads(cells.read_bytes())
    start = time.perf_counter()
    with xlsxwriter.Workbook(output) as book:
        look = book.add_format({"border": 1})
        for name, content in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, formula, value in content:
                if formula:
                    sheet.write_formula(row, column, formula, look, value)
                elif isinstance(value, str):
                    sheet.write_string(row, column, value, look)
                else:
                    sheet.write_number(row, column, value, look)
    print(time.perf_counter() - start)


if __name__ == "__main__":
    {"extract": extract, "write": write}[sys.argv[1]](*map(Path, sys.argv[2:]))
