"""One tab of the browser: it runs the user's actions in their language, and keeps their jobs."""

import asyncio
import inspect
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar

from nicegui import Client, background_tasks, context, ui

import halieut
from halieut.app.draft import Draft
from halieut.app.jobs import CancelledError, Job
from halieut.app.session import Session
from halieut.core.errors import InputError, KeyPath
from halieut.core.messages import _, language
from halieut.core.result import Result

T = TypeVar("T")
Handler = Callable[..., object]

_log = logging.getLogger(__name__)


class Tab:
    """It outlives a reload, which only brings it a new client."""

    def __init__(self, client: Client, session: Session) -> None:
        self.client, self.session = client, session
        self.jobs: list[Job] = []
        self.redraw: Callable[[], None] = lambda: None  # the shell sets it
        self._edits: dict[KeyPath, Any] = {}
        self._last_edit: tuple[list[KeyPath], Draft] | None = None
        self._editing = asyncio.Lock()

    def attach(self, client: Client) -> None:
        if self.client is not client and self.client.id in Client.instances:
            self.client.content.clear()
        self.client = client
        client.storage["tab"] = self
        client.on_delete(lambda: self.cancel() if self.client is client else None)

    async def act(self, handler: Handler, *arguments: Any, waits: bool = True) -> None:
        """Every handler goes through here. Whatever goes wrong, the user is told."""
        if waits and self._editing.locked():
            async with self._editing:  # the click that ends some typing must see its value
                pass
        with self.client, language(self.session.language):
            try:
                if inspect.isawaitable(outcome := handler(*arguments)):
                    await outcome
            except CancelledError:
                pass
            except InputError as error:
                self._complain(str(error))
            except OSError as error:
                self._complain(_("A file could not be read or written: {reason}", reason=error))
            except Exception as error:
                _log.exception("An action failed")
                self._complain(_("Halieut has met a fault of its own: {error}", error=repr(error)))

    def start(self, handler: Callable[[], Awaitable[None]]) -> None:
        background_tasks.create(self.act(handler, waits=False))

    def go(self, page: str) -> None:
        self.session.page = page
        self.redraw()

    def redraw_if_on(self, page: str) -> None:
        """The user may have gone elsewhere while the work was done."""
        if self.session.page == page:
            self.redraw()

    def tell(self, message: str) -> None:
        with self.client:
            ui.notify(message, type="positive")

    def _complain(self, message: str) -> None:
        with self.client:
            ui.notify(message, type="negative", close_button=_("Close"), timeout=20_000)

    async def work(self, task: str, work: Callable[[], T], topic: str = "") -> T:
        self.jobs.append(job := Job(task, topic))
        try:
            return await job.run(work)
        finally:
            self.jobs.remove(job)

    def cancel(self, topic: str | None = None, older_than: float = 0) -> None:
        for job in self.jobs:
            if topic in (None, job.topic) and job.seconds >= older_than:
                job.cancel()

    async def edit(self, path: KeyPath, value: Any) -> None:
        """Edits that arrive while one is being checked are checked together."""
        self._edits[path] = value
        async with self._editing:
            edits, self._edits, before = self._edits, {}, self.session.draft
            if not edits:
                return
            draft = await self.work(_("Checking"), lambda: before.edited(edits))
            if self.session.draft is not before:
                return  # another scenario was opened meanwhile
            if self._last_edit == (list(edits), before) and not isinstance(value, list | dict):
                self.session.drafts.pop()  # a slider's whole move is undone at once
            self._last_edit = list(edits), draft
            self.session.push(draft)

    async def result(self) -> Result:
        """Of the options shown. It is worked out again only when they change."""
        session = self.session
        options, scenario = session.shown(), session.to_run()
        if session.computed and list(map(id, session.computed[0])) == list(map(id, options)):
            return session.computed[1]

        def run() -> Result:
            result = halieut.compare(scenario)
            result.data  # noqa: B018 - gathered here, on one thread
            return result

        result = await self.work(_("Simulating"), run, "results")
        session.computed = options, result
        return result


def this_tab() -> Tab:
    tab: Tab = context.client.storage["tab"]
    return tab


def action(handler: Handler, *, waits: bool = True) -> Callable[..., Coroutine[Any, Any, None]]:
    tab = this_tab()
    return lambda *arguments: tab.act(handler, *arguments, waits=waits)
