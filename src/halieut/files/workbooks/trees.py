"""Put values that were read one cell at a time back into tables and lists."""

from typing import Any

from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import _


class Tree(dict[str | int, Any]):
    """A table, or a list if its keys are places, that is still being filled."""

    def put(self, path: KeyPath, value: Any) -> None:
        """Refuse a value that another would hide: one at the same path, above it or below it."""
        node = self
        for depth, key in enumerate(path, 1):
            is_last = depth == len(path)
            is_mixed = type(next(iter(node), key)) is not type(key)
            if is_mixed or (key in node and (is_last or not isinstance(node[key], Tree))):
                raise InputError(
                    _("This value is already given, in whole or in part. Clear one of the two.")
                )
            node = node.setdefault(key, value if is_last else Tree())

    def lacks(self, path: KeyPath) -> bool:
        """Whether a list has been begun at the path's parent, and has nothing at this place."""
        node: Any = self
        for key in path[:-1]:
            node = node.get(key) if isinstance(node, Tree) else None
        return isinstance(node, Tree) and isinstance(next(iter(node)), int) and path[-1] not in node

    def value(self, path: KeyPath = ()) -> Any:
        """A gap in a list is an error, whose path begins with `path`."""
        done = {k: v.value((*path, k)) if isinstance(v, Tree) else v for k, v in self.items()}
        if not isinstance(next(iter(done), None), int):
            return done
        for index in range(len(done)):
            if index not in done:
                raise InputError(_("This value is missing."), (*path, index))
        return [done[index] for index in range(len(done))]
