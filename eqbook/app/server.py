"""Starting the page's server, and cleaning up when it stops."""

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
from functools import partial
from pathlib import Path

from waitress.server import create_server

from eqbook.app import folder, guards
from eqbook.app.jobs import Jobs
from eqbook.app.site import compile_templates, site
from eqbook.app.uploads import MOST_BYTES
from eqbook.background import in_background
from eqbook.problems import InputError

_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_LAST_PAGE_SECONDS = 1.0


def serve(
    port: int,
    announce: Callable[[str], None],
    *,
    opens_browser: bool,
    idle_limit: float = float("inf"),
    on_no_browser: Callable[[str], None] = lambda message: None,
) -> None:
    """Serve the page until Quit, a signal, or `idle_limit` seconds with no request."""
    stop = threading.Event()
    for name in _ENDINGS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: stop.set())
    with _listen(port) as listener, folder.private_folder() as home, closing(Jobs(home)) as jobs:
        gate = guards.Gate(listener.getsockname()[1], secrets.token_urlsafe(24))
        application = site(gate, jobs, threading.Timer(_LAST_PAGE_SECONDS, stop.set).start)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            application,
            sockets=[listener],
            threads=8,
            max_request_body_size=MOST_BYTES,
            ident="eqbook",
        )
        threading.Thread(target=server.run, daemon=True).start()
        announce(gate.address)
        in_background(partial(compile_templates, application))
        if opens_browser:
            in_background(partial(_open_browser, gate.address, home, on_no_browser))
        while not stop.wait(1) and gate.idle_seconds < idle_limit:
            folder.mark_in_use(home)


def _listen(port: int) -> socket.socket:
    """Open a socket on the loopback address only."""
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


def _open_browser(address: str, home: Path, on_failure: Callable[[str], None]) -> None:
    """Open the page in the user's browser, or else tell the user how to open it."""
    target = address
    if sys.platform == "linux":
        # Every user can read a command line there, so the key goes in a private file.
        redirect = home / "open.html"
        redirect.write_text(
            f'<!doctype html><meta http-equiv="refresh" content="0;url={html.escape(address)}">',
            "ascii",
        )
        target = redirect.as_uri()
    if not webbrowser.open(target):
        on_failure(f"eqbook could not open a browser. Open one, and go to this address: {address}")
