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
from .form import Form
from .opening import faults_or_warnings
from .progress import draw_progress
from .rendering import render
from .screens import STUDIES, draw_screen, status_document
from .workbench import Workbench

_STATIC = Path(__file__).parent / "static"
_MOST_ACTION_BYTES = 10_000
_MOST_NAME_LETTERS = 100
_SHUTDOWN_WAIT_S = 20
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_REPORT_HEADERS = {"Content-Security-Policy": "frame-ancestors 'self'"}
"""These let the page frame a report, to print it. The report itself carries a stricter policy."""
_log = logging.getLogger("trawlplan")


class _TooLargeError(Exception):
    """A request's body is longer than its limit."""


async def _body(request: Request, most_bytes: int) -> AsyncIterator[bytes]:
    """Yield the body in chunks, and refuse it as soon as it is announced, or found, to be too long."""
    announced = request.headers.get("content-length", "0")
    if not announced.isdecimal() or int(announced) > most_bytes:
        raise _TooLargeError
    received = 0
    async for chunk in request.stream():
        received += len(chunk)
        if received > most_bytes:
            raise _TooLargeError
        yield chunk


def _case_name(file_name: str) -> str:
    """Name a case after an uploaded file, without its folders, whichever way their slashes lean."""
    printable = "".join(filter(str.isprintable, PureWindowsPath(file_name).stem))
    return printable[:_MOST_NAME_LETTERS] or "case"


def _json(content: object) -> Response:
    return Response(json.dumps(content), media_type="application/json")


def _download(content: bytes, name: str) -> Response:
    name = quote(f"{name}.xlsx", safe="", errors="replace")
    return Response(content, media_type=_XLSX, headers={"Content-Disposition": f"attachment; filename*=UTF-8''{name}"})


def _report_page(html: str) -> Response:
    return HTMLResponse(html.encode(errors="replace"), headers=_REPORT_HEADERS)


class _Handlers:
    """Answers the requests for one workbench."""

    def __init__(self, bench: Workbench) -> None:
        self.bench = bench

    def _language(self, request: Request) -> Language:
        """Return the language that the planner chose, or else the browser's."""
        if chosen := self.bench.store.index["language"]:
            return chosen
        return "ru" if request.headers.get("accept-language", "").lower().startswith("ru") else "en"

    def locked(self, handler: Callable[[Request, Form], Response]) -> Callable[..., Awaitable[Response]]:
        """Make an endpoint that runs the handler on a thread, with the workbench locked and its language in force."""

        def run(request: Request, form: Form) -> Response:
            with self.bench.lock, speaking(self._language(request)):
                try:
                    return handler(request, form)
                except TrawlplanError as error:
                    return PlainTextResponse(str(error).encode(errors="replace"), 409)
                except Exception as error:
                    _log.exception("A request failed.")
                    return PlainTextResponse(_("trawlplan met a fault of its own: {error}", error=repr(error)), 500)

        async def endpoint(request: Request, form: Form | None = None) -> Response:
            return await run_in_threadpool(run, request, form or Form(dict(request.query_params)))

        return endpoint

    def index(self, request: Request, _form: Form) -> Response:
        if not self.bench.store.index["language"]:
            self.bench.store.write_index(language=self._language(request))
        return HTMLResponse(render("index", key=request.query_params["key"]))

    def _pulse(self) -> dict[str, object]:
        job = self.bench.job
        progress = draw_progress(job, self.bench.desk.case, time.monotonic() - job.started) if job else ""
        return {"revision": self.bench.revision, "progress": progress, "saved_anew": self.bench.is_saved_anew}

    def pulse(self, _request: Request, _form: Form) -> Response:
        """Answer the page's regular question whether anything has changed."""
        return _json(self._pulse())

    def screen(self, request: Request, form: Form, change: Callable[[], None] = lambda: None) -> Response:
        """Make the change, if there is one, and draw the screen. A refused change is explained on it."""
        refusal = ""
        try:
            change()
        except TrawlplanError as error:
            refusal = str(error)
        language = self._language(request)  # the change may have been of language
        with speaking(language):
            tab, html = draw_screen(self.bench, form, request.query_params["key"])
            return _json(self._pulse() | {"tab": tab, "html": html, "language": language, "refusal": refusal})

    async def _change_and_draw(self, request: Request, form: Form, change: Callable[[], None]) -> Response:
        endpoint = self.locked(partial(self.screen, change=change))
        return await endpoint(request, form)

    async def act(self, request: Request) -> Response:
        try:
            chunks = [chunk async for chunk in _body(request, _MOST_ACTION_BYTES)]
            form = Form(json.loads(b"".join(chunks)))
        except (_TooLargeError, ValueError, RecursionError, ClientDisconnect):
            return Response(status_code=400)
        return await self._change_and_draw(request, form, lambda: self.bench.act(form))

    async def upload(self, request: Request) -> Response:
        form = Form(dict(request.query_params))
        with self.bench.store.scratch() as path:
            try:
                with path.open("wb") as file:
                    async for chunk in _body(request, data.FILE_BYTES):
                        file.write(chunk)
            except (_TooLargeError, ClientDisconnect):
                with speaking(self._language(request)):
                    text = _("The file is larger than the limit of {most:,} MB.", most=data.FILE_BYTES // 1_000_000)
                return PlainTextResponse(text, 413, headers={"Connection": "close"})

            def open_upload() -> None:
                self.bench.check_turn(form)
                self.bench.open(path, _case_name(form.text("name")))
                self.bench.note_change()

            return await self._change_and_draw(request, form, open_upload)

    def template(self, request: Request, form: Form) -> Response:
        """Send the blank template, or an example."""
        example = form.one_of("example", ["", *data.EXAMPLES])
        with self.bench.store.scratch() as path:
            written = data.write_template(path, example or None, self._language(request))
            return _download(written.read_bytes(), example or "trawlplan")

    def marked(self, _request: Request, _form: Form) -> Response:
        """Send a copy of the workbook with its faulty cells marked."""
        desk = self.bench.desk
        store = self.bench.store
        source = store.folder / desk.given_file if desk.given_file else self.bench.path
        if source is None:
            raise UsageError(msg("Open a workbook first."))
        with store.scratch() as path:
            written = data.annotate(source, faults_or_warnings(source), path)
            return _download(written.read_bytes(), f"{desk.name}-marked")

    def case(self, request: Request, _form: Form) -> Response:
        """Send the case with its marks, and without the plan."""
        case = self.bench.desk.case
        with self.bench.store.scratch() as path:
            written = data.write_case(case, path, self._language(request))
            return _download(written.read_bytes(), case.name)

    def _plan_document(self) -> reports.Document:
        return reports.report(self.bench.desk.case, self.bench.desk.result_for_report)

    def workbook(self, _request: Request, form: Form) -> Response:
        """Send the workbook of the plan, or of the study that the form names."""
        name = self.bench.desk.name
        if not form.text("study"):
            return _download(self._plan_document().workbook(), f"{name}-plan")
        if form.text("study") == "status":
            return _download(status_document(self.bench.desk).workbook(), f"{name}-status")
        kind = form.one_of("study", filter(self.bench.current_study, STUDIES))
        return _download(self.bench.studies[kind].document().workbook(), f"{name}-{kind}")

    def page(self, _request: Request, form: Form) -> Response:
        """Send the page of the plan, or that of the season so far."""
        if form.text("study") == "status":
            return _report_page(status_document(self.bench.desk).page())
        return _report_page(self._plan_document().page())

    def orders(self, _request: Request, form: Form) -> Response:
        vessel = form.vessel(self.bench.desk.case) if form.text("vessel") else None
        return _report_page(self._plan_document().orders(vessel, changed_only=bool(form.text("changed"))))


def _static(name: str) -> str:
    return (_STATIC / name).read_text(encoding="utf-8")


def _style_sheet(_request: Request) -> Response:
    report_css, _report_script = reports.page_assets()
    return Response("\n".join([report_css, _static("workbench.css")]), media_type="text/css")


def _script(_request: Request) -> Response:
    _report_css, report_script = reports.page_assets()
    scripts = [report_script, _static("calendar.js"), _static("workbench.js")]
    return Response("\n".join(scripts), media_type="text/javascript")


def application(bench: Workbench) -> Starlette:
    @asynccontextmanager
    async def lifespan(_app: Starlette) -> AsyncIterator[None]:
        """On shutdown, give a running job the time to keep its best plan."""
        yield
        await run_in_threadpool(bench.stop, _SHUTDOWN_WAIT_S)

    handlers = _Handlers(bench)
    locked = handlers.locked
    routes = [
        Route("/", locked(handlers.index)),
        Route("/pulse", locked(handlers.pulse)),
        Route("/screen", locked(handlers.screen)),
        Route("/template", locked(handlers.template)),
        Route("/marked", locked(handlers.marked)),
        Route("/case", locked(handlers.case)),
        Route("/workbook", locked(handlers.workbook)),
        Route("/page", locked(handlers.page)),
        Route("/orders", locked(handlers.orders)),
        # These two read their bodies first, and only then take the lock.
        Route("/act", handlers.act, methods=["POST"]),
        Route("/upload", handlers.upload, methods=["POST"]),
        Route("/workbench.css", _style_sheet),
        Route("/workbench.js", _script),
    ]
    return Starlette(routes=routes, lifespan=lifespan)
