"""The workbench's addresses. A request gives numbers, dates and labels, and never a path."""

import json
import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path, PureWindowsPath
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from .. import data, reports
from ..language import Language, _, msg, speaking
from ..model import TrawlplanError, UsageError
from .asked import Asked
from .opening import faults_in
from .screens import STUDIES, progress, render, screen
from .workbench import Workbench

_STATIC = Path(__file__).parent / "static"
_MOST_ACTION_BYTES = 10_000
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_REPORT = {"Content-Security-Policy": "frame-ancestors 'self'"}
"""A report carries a stricter policy of its own."""
_log = logging.getLogger("trawlplan")


class _TooLargeError(Exception):
    pass


async def _body(request: Request, most_bytes: int) -> AsyncIterator[bytes]:
    """Refused as soon as it is announced, or found, to be too long."""
    announced, seen = request.headers.get("content-length", "0"), 0
    if not announced.isdecimal() or int(announced) > most_bytes:
        raise _TooLargeError
    async for chunk in request.stream():
        if (seen := seen + len(chunk)) > most_bytes:
            raise _TooLargeError
        yield chunk


def _json(content: object) -> Response:
    return Response(json.dumps(content), media_type="application/json")


def _download(content: bytes, name: str) -> Response:
    name = quote(f"{name}.xlsx", safe="", errors="replace")
    return Response(content, media_type=_XLSX, headers={"Content-Disposition": f"attachment; filename*=UTF-8''{name}"})


class _Routes:
    def __init__(self, bench: Workbench) -> None:
        self.bench = bench

    def _language(self, request: Request) -> Language:
        own: Language | None = self.bench.store.index["language"]
        return own or ("ru" if request.headers.get("accept-language", "").lower().startswith("ru") else "en")

    def locked(self, handler: Callable[[Request, Asked], Response]) -> Callable[..., Awaitable[Response]]:
        """On a thread, with the workbench to itself and its language in force."""

        def run(request: Request, asked: Asked) -> Response:
            with self.bench.lock, speaking(self._language(request)):
                try:
                    return handler(request, asked)
                except TrawlplanError as error:
                    return PlainTextResponse(str(error).encode(errors="replace"), 409)
                except Exception as error:
                    _log.exception("A request failed.")
                    return PlainTextResponse(_("trawlplan met a fault of its own: {error}", error=repr(error)), 500)

        async def endpoint(request: Request, asked: Asked | None = None) -> Response:
            return await run_in_threadpool(run, request, asked or Asked(dict(request.query_params)))

        return endpoint

    def index(self, request: Request, _asked: Asked) -> Response:
        if not self.bench.store.index["language"]:
            self.bench.store.write_index(language=self._language(request))
        return HTMLResponse(render("index", key=request.query_params["key"]))

    def _pulse(self) -> dict[str, object]:
        bench, job = self.bench, self.bench.job
        running = progress(job, time.monotonic() - job.started) if job else ""
        return {"revision": bench.revision, "progress": running, "saved_anew": bench.is_saved_anew}

    def pulse(self, _request: Request, _asked: Asked) -> Response:
        return _json(self._pulse())

    def screen(self, request: Request, asked: Asked, change: Callable[[], None] = lambda: None) -> Response:
        refusal = ""
        try:
            change()
        except TrawlplanError as error:
            refusal = str(error)
        with speaking(self._language(request)):
            tab, html = screen(self.bench, asked, request.query_params["key"])
            shown = {"tab": tab, "html": html, "language": self._language(request)}
            return _json(self._pulse() | shown | {"refusal": refusal})

    async def act(self, request: Request) -> Response:
        try:
            asked = Asked(json.loads(b"".join([chunk async for chunk in _body(request, _MOST_ACTION_BYTES)])))
        except (_TooLargeError, ValueError, RecursionError, ClientDisconnect):
            return Response(status_code=400)
        return await self.locked(partial(self.screen, change=lambda: self.bench.act(asked)))(request, asked)

    async def upload(self, request: Request) -> Response:
        asked = Asked(dict(request.query_params))
        name = "".join(filter(str.isprintable, PureWindowsPath(asked.text("name")).stem))[:100] or "case"
        with self.bench.store.scratch() as path:
            try:
                with path.open("wb") as file:
                    async for chunk in _body(request, data.FILE_BYTES):
                        file.write(chunk)
            except (_TooLargeError, ClientDisconnect):
                with speaking(self._language(request)):
                    text = _("The file is larger than the limit of {most:,} MB.", most=data.FILE_BYTES // 1_000_000)
                return PlainTextResponse(text, 413, headers={"Connection": "close"})

            def change() -> None:
                self.bench.check_turn(asked)
                self.bench.open(path, name)
                self.bench.changed()

            return await self.locked(partial(self.screen, change=change))(request, asked)

    def template(self, request: Request, asked: Asked) -> Response:
        example = asked.one_of("example", {"": None} | {name: name for name in data.EXAMPLES})
        with self.bench.store.scratch() as path:
            return _download(
                data.write_template(path, example, self._language(request)).read_bytes(), example or "trawlplan"
            )

    def marked(self, _request: Request, _asked: Asked) -> Response:
        desk, store = self.bench.desk, self.bench.store
        if not (source := store.folder / desk.given_file if desk.given_file else self.bench.path):
            raise UsageError(msg("Open a workbook first."))
        with store.scratch() as path:
            return _download(data.annotate(source, faults_in(source), path).read_bytes(), f"{desk.name}-marked")

    def case(self, request: Request, _asked: Asked) -> Response:
        with self.bench.store.scratch() as path:
            case = self.bench.desk.case
            return _download(data.write_case(case, path, self._language(request)).read_bytes(), case.name)

    def _document(self) -> reports.Document:
        return reports.report(self.bench.desk.case, self.bench.desk.signed)

    def workbook(self, _request: Request, asked: Asked) -> Response:
        if not asked.text("study"):
            return _download(self._document().workbook(), f"{self.bench.desk.name}-plan")
        study = asked.one_of("study", {kind: own for kind in STUDIES if (own := self.bench.current(kind))})
        return _download(reports.report(*study).workbook(), f"{self.bench.desk.name}-{asked.text('study')}")

    def page(self, _request: Request, _asked: Asked) -> Response:
        return HTMLResponse(self._document().page().encode(errors="replace"), headers=_REPORT)

    def orders(self, _request: Request, asked: Asked) -> Response:
        vessel = asked.vessel(self.bench.desk.case) if asked.text("vessel") else None
        return HTMLResponse(self._document().orders(vessel).encode(errors="replace"), headers=_REPORT)


def _asset(own: str, shared: int, media_type: str) -> Callable[[Request], Response]:
    def endpoint(_request: Request) -> Response:
        files = ((_STATIC / name).read_text(encoding="utf-8") for name in own.split())
        return Response("\n".join([reports.page_assets()[shared], *files]), media_type=media_type)

    return endpoint


def application(bench: Workbench) -> Starlette:
    @asynccontextmanager
    async def lifespan(_app: Starlette) -> AsyncIterator[None]:
        yield
        await run_in_threadpool(bench.stop, 20)

    own = _Routes(bench)
    pages = own.pulse, own.screen, own.template, own.marked, own.case, own.workbook, own.page, own.orders
    routes = [
        Route("/", own.locked(own.index)),
        *(Route(f"/{page.__name__}", own.locked(page)) for page in pages),
        Route("/act", own.act, methods=["POST"]),
        Route("/upload", own.upload, methods=["POST"]),
        Route("/workbench.css", _asset("workbench.css", 0, "text/css")),
        Route("/workbench.js", _asset("calendar.js workbench.js", 1, "text/javascript")),
    ]
    return Starlette(routes=routes, lifespan=lifespan)
