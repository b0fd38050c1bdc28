"""One self-contained HTML page: the frame that every report shares."""

import re
import subprocess
import sys
import threading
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

_BUNDLE = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
_bundling = threading.Lock()


def _bundle() -> str:
    """Vega and its helpers. Bundling them takes seconds, so the outcome is kept on disk."""
    folder = cache_folder("scripts")
    path = folder and folder / f"vega-{version('vl-convert-python')}.js"
    with _bundling:
        if path and path.is_file():
            return path.read_text(encoding="utf-8")
        # The bundler never gives its memory back, so it gets a process of its own.
        content = subprocess.run(
            [sys.executable, "-P", "-c", _BUNDLE], capture_output=True, check=True
        ).stdout
        with suppress(OSError):
            if path:
                write_file(path, content, force=True)
    return content.decode()


def prepare_script() -> None:
    """Start bundling now, on another core, while a model compiles."""
    threading.Thread(target=chart_script, daemon=True).start()


@cache
def chart_script() -> str:
    bundle = _bundle()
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
