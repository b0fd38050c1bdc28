"""The look of every chart, and its export as a picture."""

import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from halieut.core.drawing import GREY, INK, WIDTH
from halieut.core.errors import require_known
from halieut.core.messages import N_, current_language

FORMATS = ("png", "svg", "pdf")
# After Okabe and Ito, whose colours stay distinct for colour-blind readers.
COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#8c6d31",
    "#7b4fb3",
    "#999999",
    "#b5bd00",
)
_FRENCH_NUMBERS = {
    "decimal": ",",
    "thousands": "\N{NO-BREAK SPACE}",
    "grouping": [3],
    "currency": ["", ""],
}
_altair_settings = threading.RLock()  # they are global to the process


@dataclass(frozen=True)
class Chart:
    name: str  # of its file
    title: str
    spec: dict[str, Any]  # Vega-Lite
    caption: str = ""

    @property
    def is_wide(self) -> bool:
        return bool(self.spec.get("width", 2 * WIDTH) > WIDTH)


def colours(count: int) -> list[str]:
    """The palette, then hues a golden angle apart."""
    extra = (f"hsl({137 * i % 360}, 55%, {35 + 10 * (i % 3)}%)" for i in range(len(COLOURS), count))
    return [*COLOURS[:count], *extra]


def themed(name: str, title: str, drawing: Any, caption: str = "") -> Chart:
    """Turn an Altair chart into a spec with our look and the user's way of writing numbers."""
    import altair as alt

    text = {"labelFontSize": 12, "titleFontSize": 12, "labelColor": INK, "titleColor": INK}
    config: dict[str, Any] = {
        "font": "sans-serif",
        "view": {"stroke": None},
        "axis": text | {"titleFontWeight": "normal", "gridColor": "#e6ebee", "domainColor": GREY},
        "axisX": {"grid": False},
        "legend": text | {"orient": "bottom", "labelLimit": 260, "symbolLimit": 40},
        "header": text | {"labelFontWeight": "bold", "labelLimit": 240},
        "title": {"anchor": "start", "fontSize": 15, "color": INK},
        "range": {"category": list(COLOURS)},
    }
    if current_language() == "fr":
        config["locale"] = {"number": _FRENCH_NUMBERS}
    spec = drawing.to_dict(validate=False)
    spec |= {"$schema": alt.SCHEMA_URL, "config": config, "description": title}
    return Chart(name, title, spec, caption)


def figure_formats(figures: str | Sequence[str]) -> list[str]:
    """Read "png,svg" or ["png", "svg"]."""
    words = [figures] if isinstance(figures, str) else figures
    formats = [word.strip().lower() for text in words for word in text.split(",")]
    for word in formats:
        require_known(word, FORMATS, N_("The format"), ("figures",))
    return formats


def export(charts: Sequence[Chart], folder: Path, formats: Sequence[str], subtitle: str) -> None:
    """Write each chart in each format, with no browser and no network.

    The subtitle says what the figure is of, once it has left its report.
    """
    import vl_convert

    folder.mkdir()
    for chart in charts:
        spec = chart.spec | {
            "title": {
                "text": chart.title,
                "subtitle": [subtitle, *textwrap.wrap(chart.caption, 75)],
            },
            "background": "white",
        }
        svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
        for kind in formats:
            if kind == "png":
                content = vl_convert.svg_to_png(svg, scale=2)
            else:
                content = vl_convert.svg_to_pdf(svg) if kind == "pdf" else svg.encode()
            (folder / f"{chart.name}.{kind}").write_bytes(content)


@contextmanager
def drawing_quickly() -> Iterator[None]:
    """Skip Altair's check of every object, which takes seconds, and its limit on rows."""
    import altair as alt
    from altair.utils.schemapi import debug_mode

    with (
        _altair_settings,
        debug_mode(False),
        alt.data_transformers.enable("default", max_rows=None),
    ):
        yield
