"""Lets a request in only with the key, and only from the workbench's own page."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..language import in_each_language, msg

_POLICY = "default-src 'self'; img-src data:; style-src 'self' 'unsafe-inline'; form-action 'none'; base-uri 'none'"
_HEADERS = {
    "Content-Security-Policy": f"{_POLICY}; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def _refusal() -> PlainTextResponse:
    text = msg("Open the whole address that trawlplan printed when it started.")
    return PlainTextResponse("\n".join(in_each_language(text).values()), 403)


class Guard:
    """Wraps the application: it refuses other requests, and adds the security headers to every response."""

    def __init__(self, app: ASGIApp, key: str, port: int) -> None:
        self._app = app
        self._key = key.encode()
        port_suffix = "" if port == 80 else f":{port}"
        # Any other name may have been pointed at this machine by a page elsewhere.
        self._hosts = [f"127.0.0.1{port_suffix}", f"localhost{port_suffix}"]

    def _has_key(self, request: Request) -> bool:
        given_key = request.query_params.get("key", "").encode(errors="replace")
        return secrets.compare_digest(given_key, self._key)

    def _is_from_workbench(self, request: Request) -> bool:
        hosts = request.headers.getlist("host")
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return False
        return all(origin == f"http://{hosts[0]}" for origin in request.headers.getlist("origin"))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif scope["type"] == "http":
            request = Request(scope)
            is_admitted = self._has_key(request) and self._is_from_workbench(request)
            responder = self._app if is_admitted else _refusal()
            await responder(scope, receive, send_with_headers)
