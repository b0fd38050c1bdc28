"""The arguments of `app`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from halieut.cli import options as o
from halieut.core.messages import N_, _


def app(
    *,
    port: Annotated[
        int | None,
        Parameter(metavar="N", help=_("The port to listen on. Default: 8765, or any free one.")),
    ] = None,
    no_browser: Annotated[bool, Parameter(help=_("Print the address, and open nothing."))] = False,
    out: Annotated[
        Path | None,
        Parameter(metavar="DIR", help=_("Where runs are saved. Default: halieut-results.")),
    ] = None,
    lang: o.Lang = None,
) -> None:
    import webbrowser

    from halieut.app.server import serve
    from halieut.files.folders import DEFAULT_PARENT

    def announce(address: str) -> None:
        print(_("Halieut is at {address} (Ctrl-C stops it).", address=address), flush=True)
        if not no_browser:
            webbrowser.open(address)

    serve(port, out or DEFAULT_PARENT, announce)


COMMANDS = {app: N_("Open the workbench in your web browser. It needs no internet.")}
