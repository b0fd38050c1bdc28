"""Write the reference pages from the models' declarations: `python tools/reference.py`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from halieut.core.messages import language
from halieut.core.model import Model
from halieut.core.outputs import Kept, Ratio, unit_text
from halieut.core.parameters import LARGEST
from halieut.core.policies import KINDS, supported_kinds
from halieut.core.settings import Change, Settings
from halieut.core.shapes import Shape, shape_of
from halieut.models import REGISTRY, model_named
from halieut.reports.wording import shortened, value_text

FOLDER = Path(__file__).parent.parent / "docs" / "reference"
PAGES = (*REGISTRY, "scenario")
_SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
_KEPT = {
    Kept.MAIN: "step",
    Kept.BREAKDOWN: "year",
    Kept.YEARLY: "year, always",
    Kept.ON_REQUEST: "on request",
}


def _kind(shape: Shape) -> str:
    bounds = [
        f"{_SIGNS[k]} {v:g}" for k, v in shape.bounds.items() if k in _SIGNS and abs(v) < LARGEST
    ]
    least, most = shape.bounds.get("min_length"), shape.bounds.get("max_length")
    count = f"{most} " if most and least == most else f"up to {most:,} " if most else ""
    match shape.kind:
        case "either":
            return "; or ".join(map(_kind, shape.parts))
        case "choice":
            return ", ".join(f"`{choice}`" for choice in shape.choices)
        case "list" | "keyed":
            holder = "list" if shape.kind == "list" else "table"
            return f"{holder} of {count}{'× ' * bool(count)}{_kind(shape.parts[0])}"
    word = {"section": "table", "switch": "true or false"}.get(shape.kind, shape.kind)
    return " ".join([word, ", ".join(bounds)]).strip()


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "or") for cell in cells) + " |"


def _keys(heading: str, root: Shape) -> Iterator[str]:
    yield f"## {heading}\n"
    yield "| name | meaning | unit | value | default |\n|---|---|---|---|---|"
    for path, shape in root.declared():
        declared = shape.declaration
        assert declared is not None
        meaning = f"{declared.label}. {declared.meaning}"
        meaning += f" Only when {declared.when}." if declared.when else ""
        meaning += " Cannot change in mid-run." if declared.at_start else ""
        is_plain = shape.default not in (None, [], {}) and not isinstance(shape.default, dict)
        default = shortened(value_text(shape.default), 30) if is_plain else ""
        yield _row(
            f"`{'.'.join(path)}`", meaning, unit_text(declared.unit, "money"), _kind(shape), default
        )


def _scenario_lines() -> Iterator[str]:
    yield "# Scenario reference\n"
    yield from _keys("Top-level keys", shape_of(Settings))
    yield ""
    yield from _keys("Timed changes", shape_of(Change))
    for kind, policy in KINDS.items():
        yield ""
        yield from _keys(f"Policy `{kind}`", shape_of(policy))


def _lines(model: Model[Any, Any, Any]) -> Iterator[str]:
    yield f"# `{model.name}` reference\n"
    kinds = ", ".join(f"`{kind}`" for kind in supported_kinds(model.policies))
    yield f"{model.title}. Policies: {kinds}.\n"
    yield from _keys("Parameters", model.shape)
    yield "\n## Outputs\n\n| name | meaning | unit | by | over a year | kept by |"
    yield "|---|---|---|---|---|---|"
    for name, output in model.results.items():
        over_year = "ratio" if isinstance(output.over_year, Ratio) else output.over_year
        unit = unit_text(output.unit, "money")
        yield _row(
            f"`{name}`", output.label, unit, ", ".join(output.dims), over_year, _KEPT[output.kept]
        )


def page(name: str) -> str:
    with language("en"):
        lines = _scenario_lines() if name == "scenario" else _lines(model_named(name))
        return "\n".join(
            ["<!-- Written by tools/reference.py from the declarations. -->", *lines, ""]
        )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in PAGES:
        (FOLDER / f"{name}.md").write_text(page(name), encoding="utf-8", newline="\n")
