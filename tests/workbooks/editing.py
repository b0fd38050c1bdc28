"""Edit a workbook as a user would: find a cell by its key, and type in it."""

import io
import pickle
from functools import cache

import openpyxl

from halieut.files.scenario_reader import load_upload


@cache
def _parsed(content):
    """Unpickling is many times faster than parsing again."""
    return pickle.dumps(openpyxl.load_workbook(io.BytesIO(content)))


class Editor:
    def __init__(self, content):
        self.book = pickle.loads(_parsed(content))

    def find(self, sheet, text):
        cells = (cell for row in self.book[sheet].iter_rows() for cell in row)
        return next(cell for cell in cells if cell.value == text)

    def value(self, sheet, key, heading="Value"):
        """The cell of a form."""
        return self.book[sheet].cell(self.find(sheet, key).row, self.find(sheet, heading).column)

    def cell(self, sheet, row, key):
        """The cell of a table, in the row of that name, or of that number from 1."""
        keys = self.book[sheet][self.find(sheet, "Key").row]
        heading = next(cell for cell in keys if cell.value == key)
        number = heading.row + row if isinstance(row, int) else self.find(sheet, row).row
        return self.book[sheet].cell(number, heading.column)

    def fill(self, sheet, row, values):
        """Type in a row of a table, and give the last cell."""
        for key, value in values.items():
            cell = self.cell(sheet, row, key)
            cell.value = value
        return cell

    def saved(self):
        content = io.BytesIO()
        self.book.save(content)
        return content.getvalue()

    def load(self):
        return load_upload(self.saved(), "mine.xlsx")


def place(cell):
    return f'mine.xlsx, sheet "{cell.parent.title}", cell {cell.coordinate}:'
