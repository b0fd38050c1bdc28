"""One self-contained HTML page: the frame that every report shares."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from halieut.core.cache import cache_folder
from halieut.core.messages import _, current_language, listed, number, percent
from halieut.core.version import __version__
from halieut.files.folders import write_file
from halieut.reports.theme import Chart


@cache
def chart_script() -> str:
    """Vega and its helpers as one script. It takes seconds to bundle, so it is kept on disk."""
    folder = cache_folder("scripts")
    path = folder and folder / f"vega-{version('vl-convert-python')}.js"
    if path and path.is_file():
        bundle = path.read_text(encoding="utf-8")
    else:
        import vl_convert

        bundle = vl_convert.javascript_bundle()  # type: ignore[call-arg]
        with suppress(OSError):
            if path:
                write_file(path, bundle.encode(), force=True)
    # The bundle declares global names of its own, which break the page unless it is wrapped.
    return "(function(){" + re.sub("(?i)<(/script|!--)", r"\\x3c\1", bundle) + "\n})();"


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(_=_, number=number, percent=percent, listed=listed)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment


def render(template: str, title: str, charts: Sequence[Chart], **context: Any) -> str:
    """Fill a template, named by its path under `reports/`, that extends `templates/page.html`."""
    return (
        _templates()
        .get_template(template)
        .render(
            title=title,
            charts=charts,
            script=chart_script(),
            language=current_language(),
            version=__version__,
            **context,
        )
    )
