"""Lets a request in only with the key, and only from the workbench's own page."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..language import in_each_language, msg

OWN_PAGE = "default-src 'self'; img-src data:; style-src 'self' 'unsafe-inline'; form-action 'none'; base-uri 'none'"
_HEADERS = {
    "Content-Security-Policy": f"{OWN_PAGE}; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def _refusal() -> PlainTextResponse:
    text = msg("Open the whole address that trawlplan printed when it started.")
    return PlainTextResponse("\n".join(in_each_language(text).values()), 403)


class Guard:
    def __init__(self, app: ASGIApp, key: str, port: int) -> None:
        self._app, self._key = app, key.encode()
        # Any other name may have been pointed at this machine by a page elsewhere.
        self._hosts = [f"{name}{'' if port == 80 else f':{port}'}" for name in ("127.0.0.1", "localhost")]

    def _admits(self, request: Request) -> bool:
        hosts, origins = request.headers.getlist("host"), request.headers.getlist("origin")
        is_own = len(hosts) == 1 and hosts[0] in self._hosts and all(own == f"http://{hosts[0]}" for own in origins)
        return (
            secrets.compare_digest(request.query_params.get("key", "").encode(errors="replace"), self._key) and is_own
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif scope["type"] == "http":
            await (self._app if self._admits(Request(scope)) else _refusal())(scope, receive, with_headers)
