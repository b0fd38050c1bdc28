"""The examples that ship with Halieut: a folder each, of data alone."""

import tomllib
from functools import cache
from pathlib import Path

from halieut.core.documents import Document
from halieut.core.messages import PACKAGE

FOLDER = PACKAGE / "examples"
SCENARIO_FILE = "scenario.toml"


@cache
def example_names() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in FOLDER.glob(f"*/{SCENARIO_FILE}")))


def example_file(name: str) -> Path:
    return FOLDER / name / SCENARIO_FILE


def example_data(name: str, file: str) -> Document:
    """The content of one of an example's other TOML files; empty if it has none."""
    path = FOLDER / name / file
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
