"""Keep other web sites away from the app, and the app away from them."""

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from halieut.files.text import MAX_MEGABYTES

MAX_UPLOAD = MAX_MEGABYTES * 1_000_000
_MAX_BODY = MAX_UPLOAD + 100_000  # files, and the form around them
# Vue and Vega compile code at run time, hence the two "unsafe" sources.
_POLICY = (
    b"default-src 'self' data: blob:; script-src 'self' 'unsafe-inline' 'unsafe-eval';"
    b" style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"
)


class Guard:
    """Checks every request and websocket.

    A foreign Host is a site whose name has been pointed at this computer. A foreign Origin is a
    site that calls it from the user's browser.
    """

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        suffix = "" if port == 80 else f":{port}"
        self._hosts = {f"127.0.0.1{suffix}", f"localhost{suffix}"}

    def _refusal(self, headers: Headers) -> int | None:
        host = headers.get("host", "").lower()
        if host not in self._hosts or set(headers.getlist("origin")) - {f"http://{host}"}:
            return 403
        if "transfer-encoding" in headers:
            return 411
        return 413 if int(headers.get("content-length", 0)) > _MAX_BODY else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                policy = (b"content-security-policy", _POLICY)
                message["headers"] = [*message.get("headers", ()), policy]
            await send(message)

        if scope["type"] == "lifespan" or not (status := self._refusal(Headers(scope=scope))):
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # before it is accepted, this is a 403
        else:
            await PlainTextResponse("", status)(scope, receive, send)
