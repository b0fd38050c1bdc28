"""One value, as TOML writes it."""

from typing import Any

import tomlkit


def inline(value: Any, width: float = 80) -> str:
    """A list of lists or tables that is wider than `width` takes a line for each."""
    if isinstance(value, dict):
        pairs = ", ".join(
            f"{tomlkit.key(k).as_string()} = {inline(v, width)}" for k, v in value.items()
        )
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        items = [inline(item, width) for item in value]
        line = ", ".join(items)
        nested = any(isinstance(item, dict | list) for item in value)
        return (
            "[\n  " + ",\n  ".join(items) + ",\n]" if nested and len(line) > width else f"[{line}]"
        )
    return repr(value) if type(value) in (int, float) else tomlkit.item(value).as_string()
