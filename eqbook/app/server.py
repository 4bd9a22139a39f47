"""Starting the page, and leaving nothing behind when it stops."""

import html
import logging
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import create_server

from eqbook.app import folder, guards, pages
from eqbook.app.jobs import Jobs
from eqbook.app.uploads import MOST_BYTES
from eqbook.problems import InputError

_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_PATIENCE_SECONDS = 8 * 3600
_LAST_PAGE_SECONDS = 1.0


def launch() -> None:
    """From a double click. With no console to show that it runs, it ends itself when forgotten."""
    serve(0, lambda address: None, opens_browser=True, patience=_PATIENCE_SECONDS)


def serve(
    port: int,
    announce: Callable[[str], None],
    *,
    opens_browser: bool,
    patience: float = float("inf"),
) -> None:
    """Until Quit, a signal, or `patience` seconds with no request."""
    stop = threading.Event()
    for name in _ENDINGS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: stop.set())
    with _listen(port) as listener, folder.private() as home, closing(Jobs(home)) as jobs:
        gate = guards.Gate(listener.getsockname()[1], secrets.token_urlsafe(24))
        site = pages.site(gate, jobs, threading.Timer(_LAST_PAGE_SECONDS, stop.set).start)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            site, sockets=[listener], threads=8, max_request_body_size=MOST_BYTES, ident="eqbook"
        )
        threading.Thread(target=server.run, daemon=True).start()
        announce(gate.address)
        if opens_browser:
            threading.Thread(target=_open_browser, args=(gate.address, home), daemon=True).start()
        while not stop.wait(1) and gate.idle_seconds < patience:
            folder.keep(home)


def _listen(port: int) -> socket.socket:
    listener = socket.socket()
    if sys.platform == "win32":  # Otherwise another program could take the port over.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((guards.LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        raise InputError(
            f"--port {port}: it cannot be used ({error.strerror}). Leave it out for a free one."
        ) from None
    return listener


def _open_browser(address: str, home: Path) -> None:
    """On Linux every user can read a command line, so there the key goes in a private file."""
    if sys.platform == "linux":
        signpost = home / "open.html"
        signpost.write_text(
            f'<!doctype html><meta http-equiv="refresh" content="0;url={html.escape(address)}">',
            "ascii",
        )
        address = signpost.as_uri()
    webbrowser.open(address)
