"""The one table reader: text files, workbooks and DataFrames, as people really save them."""

from halieut.files.tables.numbers import Decimal
from halieut.files.tables.reader import SUFFIXES, TableSource, Upload, read_table, read_tables
from halieut.files.tables.table import AmbiguityError, Table

__all__ = [
    "SUFFIXES",
    "AmbiguityError",
    "Decimal",
    "Table",
    "TableSource",
    "Upload",
    "read_table",
    "read_tables",
]
