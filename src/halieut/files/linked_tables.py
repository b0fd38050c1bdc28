"""Bring into a scenario the tables that it keeps in files beside it.

Wherever a parameter takes a table, a list of rows or a curve, a file's name may stand for it. So
may a NetCDF file's, for a parameter that declares the units of such a field.
"""

import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from halieut.core.documents import Document, merged, split
from halieut.core.errors import (
    InputError,
    KeyPath,
    Origin,
    inside,
    require_known,
    shown,
    suggestion,
)
from halieut.core.messages import N_, _
from halieut.core.shapes import Shape
from halieut.files.tables import SUFFIXES, Table, read_table

_SWITCHES = dict.fromkeys(("true", "vrai", "yes", "oui", "1"), True)
_SWITCHES |= dict.fromkeys(("false", "faux", "no", "non", "0"), False)
_FIELD_KEYS = {
    "file": (str, N_("A text in quotes is needed, not {value}.")),
    "variable": (str, N_("A text in quotes is needed, not {value}.")),
    "repeats": (bool, N_("This must be true or false, not {value}.")),
}


@dataclass
class Linker:
    """Reads linked tables from one folder, and notes the cell that each value came from."""

    folder: Path | None  # None for an upload, which may read no file
    cells: dict[KeyPath, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # what the tables' reader skipped or assumed
    _keys: dict[int, tuple[str, ...]] = field(default_factory=dict)  # of the open table's columns

    def parameters(self, values: Any, root: Shape, path: KeyPath) -> Any:
        """`values`, whose names may be dotted, with each file's name replaced by its content."""
        if not isinstance(values, dict):
            return values
        with inside(*path):
            keys = {name: split(name) for name in values}
        return {
            name: self._inline(value, root.at(keys[name]), (*path, *keys[name]))
            for name, value in values.items()
        }

    def _file(self, name: str, path: KeyPath) -> Path:
        """Every file that a scenario links to is found here, and nowhere else."""
        if self.folder is None:
            cause = _(
                "An uploaded scenario cannot use other files, such as {name}.", name=shown(name)
            )
            raise InputError(cause, path)
        file = self.folder / name.replace("\\", "/")
        if not os.path.exists(file):  # noqa: PTH110 - unlike pathlib, never raises on a wild name
            raise InputError(_("There is no file {name}.", name=shown(str(file))), path)
        return file

    def _field(self, link: Document, units: tuple[str, ...], path: KeyPath) -> Document:
        from halieut.files.netcdf_fields import read_field  # xarray is slow to import

        for key, value in link.items():
            require_known(key, _FIELD_KEYS, N_("The key"), (*path, key))
            kind, cause = _FIELD_KEYS[key]
            if not isinstance(value, kind):
                raise InputError(_(cause, value=shown(value)), (*path, key))
        file = self._file(link["file"], path)
        self.cells[path] = str(file)
        return read_field(file, units, link.get("variable"), link.get("repeats", False))

    def _inline(self, value: Any, shapes: tuple[Shape, ...], path: KeyPath) -> Any:
        declared = next((shape.declaration for shape in shapes if shape.declaration), None)
        if declared and declared.netcdf_units:
            link = {"file": value} if isinstance(value, str) else value
            if isinstance(link, dict) and "file" in link:
                return self._field(link, declared.netcdf_units, path)
        if isinstance(value, dict):
            return {
                key: self._inline(
                    item, tuple(s for one in shapes for s in one.at((key,))), (*path, key)
                )
                for key, item in value.items()
            }
        tables = [shape for shape in shapes if shape.kind in ("list", "keyed")]
        if not (tables and isinstance(value, str) and value.lower().endswith(SUFFIXES)):
            return value
        table = read_table(self._file(value, path))
        self.cells[path], self._keys = table.source, {}
        self.notes += table.notes
        if tables[0].kind == "keyed":
            return self._keyed_rows(table, tables[0].parts[0], path)
        columns = range(len(table.columns))
        return [
            self._row(table, row, columns, tables[0].parts[0], (*path, row))
            for row in range(len(table.rows))
        ]

    def _keyed_rows(self, table: Table, shape: Shape, path: KeyPath) -> Document:
        """The first column names each row."""
        rows: Document = {}
        for row in range(len(table.rows)):
            if (name := table.text(row, 0)) in rows:
                raise InputError(_("The same entry is given twice."), source=table.place(row, 0))
            rows[name] = self._row(table, row, range(1, len(table.columns)), shape, (*path, name))
        return rows

    def _row(self, table: Table, row: int, columns: range, shape: Shape, path: KeyPath) -> Any:
        self.cells[path] = table.place(row)
        if shape.kind == "section":
            record: Document = {}
            for column in columns:
                if column not in self._keys:
                    self._keys[column] = _column_keys(table, column, shape)
                keys = self._keys[column]
                if len(keys) > 1 and not table.text(row, column):
                    continue  # most cells of a matrix between sites are empty
                self.cells[(*path, *keys)] = table.place(row, column)
                if (value := _cell(table, row, column, shape.at(keys))) is not None:
                    record = merged(record, value, keys)
                elif len(keys) > 1:  # "NaN" in a matrix must not pass for a share of 0
                    raise InputError(_("This value is missing."), source=table.place(row, column))
            return record
        kinds = {alternative.kind for alternative in shape.alternatives()}
        is_series = bool(kinds & {"point", "list"}) and (len(columns) > 1 or len(kinds) == 1)
        width = 2 if "point" in kinds else len(columns) if is_series else 1
        if len(columns) != width:
            cause = _("This table must have {count} column(s) of values.", count=width)
            raise InputError(cause, source=table.source)
        values = []
        for column in columns:
            values.append(_cell(table, row, column, shape.at((0,) if is_series else ())))
            if values[-1] is None:
                raise InputError(_("This value is missing."), source=table.place(row, column))
        return values if is_series else values[0]


def _column_keys(table: Table, column: int, shape: Shape) -> tuple[str, ...]:
    name = table.columns[column]
    with inside(origin=Origin(table.source)):
        first, *rest = split(name)
    keys = (first.lower(), *rest)
    if not shape.at(keys):
        cause = _("The column {name} is unknown.", name=shown(name))
        raise InputError(f"{cause} {suggestion(name, shape.fields)}", source=table.source)
    if any(
        other != name and f"{other}.".lower().startswith(f"{name}.".lower())
        for other in table.columns
    ):
        raise InputError(_("Two columns give {name}.", name=shown(name)), source=table.source)
    return keys


def _cell(table: Table, row: int, column: int, shapes: tuple[Shape, ...]) -> Any:
    """A cell's value, of the kind that its parameter takes; None if it is empty."""
    text, kinds = table.text(row, column), {shape.kind for shape in shapes}
    if not text:
        return None
    if text.startswith("[") and "list" in kinds:
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            cause = _("Write a list as [0.1, 0.2], with decimal points and names in quotes.")
            raise InputError(cause, source=table.place(row, column)) from None
    if "switch" in kinds:
        return _SWITCHES.get(text.lower(), text)
    if not kinds & {"number", "integer"}:
        return text
    number = table.number(row, column)
    return (
        int(number)
        if ("number" not in kinds and number and number.is_integer()) or number == 0
        else number
    )
