"""Nested tables and lists, as a scenario file holds them, and the dotted paths into them."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from halieut.core.errors import InputError, KeyPath, shown, suggestion
from halieut.core.messages import _

Document = dict[str, Any]

_MAX_DEPTH = 20
_KEY = r'"[^"]+"|[^."]+'


def plain(value: Any, depth: int = 0) -> Any:
    """Copy a value into dicts, lists and Python's own numbers."""
    if depth > _MAX_DEPTH:
        raise InputError(_("Tables and lists are nested too deeply."))
    if isinstance(value, Mapping):
        return {str(key): plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item, depth + 1) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def split(name: str) -> tuple[str, ...]:
    """Cut `gears."St. Louis".price` into its keys."""
    if not re.fullmatch(rf"({_KEY})(\.({_KEY})){{0,{_MAX_DEPTH}}}", name):
        raise InputError(_("{name} is not a parameter's name.", name=shown(name)))
    return tuple(key.strip('"') for key in re.findall(_KEY, name))


def expand(node: Any, keys: tuple[str, ...], path: KeyPath = ()) -> list[KeyPath]:
    """The paths that `keys` stand for: `*` is every entry, and a number is a place in a list."""
    if not (paths := list(_expand(node, keys, path))):
        raise InputError(_("There is no entry here for * to stand for."), (*path, *keys))
    return paths


def places(node: Any, keys: tuple[str, ...]) -> list[KeyPath]:
    """Those of the paths that have a value. There must be at least one."""
    found, missing = [], []
    for path in expand(node, keys):
        try:
            value_at(node, path)
            found.append(path)
        except InputError as error:
            missing.append(error)
    if not found:
        raise missing[0]
    return found


def _expand(node: Any, keys: tuple[str, ...], path: KeyPath) -> Iterator[KeyPath]:
    if not keys:
        yield path
        return
    key, rest = keys[0], keys[1:]
    if key == "*":
        if not isinstance(node, dict | list):
            return
        for entry in list(node) if isinstance(node, dict) else range(len(node)):
            yield from _expand(node[entry], rest, (*path, entry))
    elif isinstance(node, list):
        if not (re.fullmatch("[0-9]{1,9}", key) and 1 <= int(key) <= len(node)):
            cause = _("Give a place in this list, from 1 to {count}.", count=len(node))
            raise InputError(cause, (*path, key))
        yield from _expand(node[int(key) - 1], rest, (*path, int(key) - 1))
    else:
        yield from _expand(node.get(key) if isinstance(node, dict) else None, rest, (*path, key))


def value_at(node: Any, path: KeyPath) -> Any:
    for depth, key in enumerate(path):
        if isinstance(key, str) and not (isinstance(node, dict) and key in node):
            hint = suggestion(key, node if isinstance(node, dict) else ())
            raise InputError(f"{_('This key has no value.')} {hint}", path[: depth + 1])
        node = node[key]
    return node


def found_at(node: Any, path: KeyPath) -> Any:
    """The value at a path, or None."""
    for key in path:
        if isinstance(node, dict):
            node = node.get(key)
        elif isinstance(node, list | tuple) and isinstance(key, int) and key < len(node):
            node = node[key]
        else:
            return None
    return node


def merged(old: Any, new: Any, path: KeyPath = ()) -> Any:
    """`old` with `new` put at `path`. Tables merge by key; anything else replaces."""
    if path:
        key, rest = path[0], path[1:]
        if isinstance(key, int):
            return [*old[:key], merged(old[key], new, rest), *old[key + 1 :]]
        table = old if isinstance(old, dict) else {}
        return {**table, key: merged(table.get(key), new, rest)}
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: merged(old.get(key), item) for key, item in new.items()}
    return new


def without(node: Any, path: KeyPath) -> Any:
    """`node` less the entry at `path`."""
    node = node.copy()
    if len(path) == 1:
        del node[path[0]]
    else:
        node[path[0]] = without(node[path[0]], path[1:])
    return node


def leaves(node: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Every value that is not a table with entries, and its path. A list is one value."""
    if isinstance(node, dict) and (node or not path):
        for key, item in node.items():
            yield from leaves(item, (*path, key))
    else:
        yield path, node


def overlaid(document: Document, values: Document) -> tuple[Document, set[KeyPath]]:
    """Put values, whose names may be dotted paths, over a document. Also return where they went."""
    written: set[KeyPath] = set()
    for name, value in values.items():
        for path in expand(document, split(name)):
            document = merged(document, value, path)
            written.update(leaf for leaf, _value in leaves(value, path) if _value != {})
    return document, written


def alike(one: Any, other: Any) -> bool:
    """Equal to the 15 digits that a spreadsheet keeps."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-14)
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(alike(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(alike, one, other))
    return bool(one == other)


def overlap(pattern: KeyPath, path: KeyPath) -> bool:
    """Whether one path lies within the other. A `*` in the pattern matches any key."""
    return all(key in ("*", other) for key, other in zip(pattern, path, strict=False))


def changes_between(old: Document, new: Document) -> tuple[Document, list[KeyPath]]:
    """What to merge into `old`, and which paths to take out of it, to get `new`."""
    different: Document = {}
    removed: list[KeyPath] = [(key,) for key in old if key not in new]
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            kept = [name for name in old[key] if name in value]
            if list(value)[: len(kept)] != kept:
                # A merge keeps the old order, and order sets the axes of the results.
                removed.append((key,))
                different[key] = value
                continue
            inner, gone = changes_between(old[key], value)
            removed += [(key, *path) for path in gone]
            if inner:
                different[key] = inner
        elif key not in old or old[key] != value:
            different[key] = value
    return different, removed
