"""The charts that a model asks for in its report. `reports/charts.py` draws them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    import altair as alt
    import pandas as pd
    import xarray as xr

    from halieut.core.result import Result


@dataclass(frozen=True)
class Trend:
    """An output by year: a line for each option, with a band if there are replicates."""

    output: str


@dataclass(frozen=True)
class Season:
    """An output through the last year, step by step: a line for each option."""

    output: str


@dataclass(frozen=True)
class Split:
    """An output by year along one of its dimensions, in bars or lines: a panel for each option."""

    output: str
    by: str
    stacked: bool = True


class Easel(Protocol):
    """What a model's own drawing gets, so that it looks like the other charts."""

    result: "Result"

    def label(self, dim: str, name: object) -> str:
        """How the report writes an option (`dim` is "variant"), a gear or the like."""

    def table(self, values: "xr.DataArray") -> "tuple[pd.DataFrame, str]":
        """An output as rows with labels and a scaled `value`, and the title of its axis."""

    def colour(self, dim: str, names: Sequence[object] | None = None) -> "alt.Color":
        """The colours and legend of a column of such a table."""


@dataclass(frozen=True)
class Drawing:
    """A chart that only one model has. `draw` returns an Altair chart, or None to leave it out."""

    name: str  # of its file
    title: str
    draw: Callable[[Easel], Any]
    caption: str = ""


View = Trend | Season | Split | Drawing
