"""The cell that each value of a scenario came from, for its errors to name."""

from collections.abc import Iterator, Mapping

from halieut.core.errors import KeyPath
from halieut.files.workbooks.cells import Cell


class Places(Mapping[KeyPath, str]):
    """A table or a list that has no cell of its own is at the first of its values."""

    def __init__(self) -> None:
        self._cells: dict[KeyPath, Cell] = {}
        self._firsts: dict[KeyPath, Cell] = {}
        self._patterns: dict[KeyPath, Cell] = {}  # paths with a *

    def note(self, path: KeyPath, cell: Cell) -> None:
        """A blank cell counts too, since an error may be that its value is missing."""
        if "*" in path:
            self._patterns[path] = cell
        if path not in self._cells or not cell.is_blank:
            self._cells[path] = cell
        for length in range(len(path) - 1, 1, -1):
            first = self._firsts.get(path[:length])
            if first and (cell.is_blank or not first.is_blank):
                break
            self._firsts[path[:length]] = cell

    def __getitem__(self, path: KeyPath) -> str:
        matches = (
            cell
            for pattern, cell in self._patterns.items()
            if len(pattern) == len(path)
            and all(key in ("*", other) for key, other in zip(pattern, path, strict=True))
        )
        found = [cell for cell in (self._cells.get(path), self._firsts.get(path), *matches) if cell]
        if not found:
            raise KeyError(path)
        return min(found, key=lambda cell: cell.is_blank).place

    def __iter__(self) -> Iterator[KeyPath]:
        return iter(self._firsts | self._cells)

    def __len__(self) -> int:
        return len(self._firsts | self._cells)
