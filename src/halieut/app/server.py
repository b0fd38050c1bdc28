"""Serve the app to this computer alone."""

import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Response
from nicegui import Client, app, ui

from halieut.app import jobs, shell
from halieut.app.guard import Guard
from halieut.app.pages.start import examples
from halieut.app.session import Session
from halieut.app.tab import Tab
from halieut.app.widgets import WEB
from halieut.core.errors import InputError
from halieut.core.messages import _, current_language
from halieut.core.version import __version__
from halieut.reports.page import chart_script

HOST, USUAL_PORT = "127.0.0.1", 8765
_CLOSED_TABS = 10  # remembered, in case they are opened again
_PATIENCE = 120  # seconds: a busy laptop must not be taken for a closed tab


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((HOST, USUAL_PORT))
    try:
        return socket.create_server((HOST, port or 0))
    except (OSError, OverflowError):
        cause = _("Port {port} is taken or not allowed. Choose another.", port=port)
        raise InputError(cause, source="--port") from None


def _add_routes(folder: Path) -> None:
    first_language, script = current_language(), chart_script()
    tabs: dict[str, Tab] = {}  # by the browser's identifier, which a duplicated tab does not keep
    style = (WEB / "app.css").read_text(encoding="utf-8")

    @app.get("/charts.js")
    def charts() -> Response:
        return Response(
            script, headers={"Cache-Control": "max-age=86400"}, media_type="text/javascript"
        )

    @ui.page("/", response_timeout=_PATIENCE)
    async def index(client: Client) -> None:
        ui.add_head_html(f'<style>{style}</style><script src="/charts.js?{__version__}"></script>')
        ui.colors(primary="#0b4f6c", secondary="#566872", negative="#b03a00", positive="#00664a")
        await client.connected()
        if not client.tab_id:
            return
        tab = tabs.pop(client.tab_id, None) or Tab(client, Session(first_language, folder))
        tabs[client.tab_id] = tab
        tab.attach(client)
        closed = [key for key, one in tabs.items() if not one.client.has_socket_connection]
        for key in closed[:-_CLOSED_TABS]:
            del tabs[key]
        await shell.show(tab)


def serve(port: int | None, folder: Path, announce: Callable[[str], None]) -> None:
    """Run until interrupted. Runs are saved in `folder`; `announce` is told the address."""
    with _listen(port) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listener.getsockname()[1]
        examples()
        _add_routes(folder)
        site = FastAPI(openapi_url=None)
        ui.run_with(
            site,
            title="Halieut",
            favicon=(WEB / "icon.svg").read_text(encoding="utf-8"),
            binding_refresh_interval=None,
            reconnect_timeout=_PATIENCE,
            message_history_length=100,
            gzip_middleware_factory=None,
            tailwind=False,
            show_welcome_message=False,
        )
        config = uvicorn.Config(
            Guard(site, port), ws="wsproto", log_level="warning", timeout_graceful_shutdown=2
        )
        # Opening a browser may not return until it is closed. Its request waits on the socket.
        threading.Thread(
            target=copy_context().run, args=(announce, f"http://{HOST}:{port}"), daemon=True
        ).start()
        with suppress(KeyboardInterrupt), jobs.ended_on_leaving():
            uvicorn.Server(config).run([listener])
