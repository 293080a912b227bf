"""Starts the workbench on the loopback address."""

import os
import secrets
import socket
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Thread

import uvicorn

from ..language import Language, msg
from ..model import UsageError
from .guard import Guard
from .routes import application
from .store import opened_store
from .workbench import Workbench

_LOOPBACK = "127.0.0.1"


def _listen_on(port: int) -> socket.socket:
    listener = socket.socket()
    # On Windows the usual option would let another program take over the port.
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
    try:
        listener.bind((_LOOPBACK, port))
    except OSError as error:
        listener.close()
        raise UsageError(msg("Port {port} cannot be used. Leave out --port, or give another.", port=port)) from error
    listener.listen()
    return listener


def serve(
    case_path: str | Path | None = None,
    *,
    port: int = 0,
    open_browser: bool = True,
    language: Language | None = None,
    on_ready: Callable[[str], None] = print,
) -> None:
    """Run until Ctrl-C. ``on_ready`` is given the address, with its key."""
    path = None if case_path is None else Path(case_path).absolute()
    if path and not os.path.exists(path):
        raise UsageError(msg("There is no file {path}. Check the name and the path.", path=case_path))
    with _listen_on(port) as listener, opened_store(path) as store:
        bench = Workbench(store, path, language)
        key = secrets.token_urlsafe(24)
        _host, bound_port = listener.getsockname()
        app = Guard(application(bench), key, bound_port)
        address = f"http://{_LOOPBACK}:{bound_port}/?key={key}"
        # No log of requests: each holds the key.
        config = uvicorn.Config(
            app, log_level="error", access_log=False, proxy_headers=False, ws="none", timeout_graceful_shutdown=2
        )
        with suppress(KeyboardInterrupt):
            on_ready(address)
            if open_browser:
                Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            uvicorn.Server(config).run([listener])
