"""The one table reader."""

from halieut.files.tables.reader import SUFFIXES, Table, read_table

__all__ = ["SUFFIXES", "Table", "read_table"]
