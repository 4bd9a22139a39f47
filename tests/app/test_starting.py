"""Starting the page on a Windows PC: with no console, and with wrong file types in the registry."""

import os
import re
import socket
import subprocess
import sys

import pytest

from tests.app.running import Server
from tests.app.test_guards import AGING
from tests.helpers import PACKAGE

WITH_NO_CONSOLE = """
import ctypes, sys, urllib.request, webbrowser
import eqbook.cli

def see(*texts):
    with open("seen", "a", encoding="utf-8") as seen:
        print(*texts, file=seen)
    return True

def browse(address):
    is_file = address.startswith("file:")
    return see(address, urllib.request.urlopen(address).read().decode() if is_file else "")

webbrowser.open, eqbook.cli._IDLE_SECONDS = browse, 3
if sys.platform == "win32":
    ctypes.windll.user32.MessageBoxW = see
sys.stdin = sys.stdout = sys.stderr = None
"""
WITH_WRONG_TYPES = """
import mimetypes, eqbook.cli
mimetypes.init()
for suffix in (".js", ".css", ".svg", ".xlsx", ".pdf"):
    mimetypes.add_type("text/plain", suffix)
eqbook.cli.main()
"""


def start_with_no_console(folder, program, *arguments):
    """The exit status, and what the browser or a dialog showed."""
    environment = os.environ | {"TMPDIR": str(folder), "PYTHONPATH": str(PACKAGE.parent)}
    command = [sys.executable, "-c", WITH_NO_CONSOLE + program, *arguments]
    status = subprocess.run(command, env=environment, timeout=240).returncode
    return status, (folder / "seen").read_text("utf-8")


@pytest.mark.parametrize("start", ["launch", "main"])
def test_it_opens_the_page_and_ends_when_forgotten(tmp_path, start):
    status, seen = start_with_no_console(tmp_path, f"eqbook.cli.{start}()", "app")
    assert status == 0
    assert re.search(r"http://127\.0\.0\.1:\d+/\?key=", seen)
    assert [path.name for path in tmp_path.iterdir()] == ["seen"]
    if sys.platform == "linux":  # Other users can read the browser's command line.
        assert seen.startswith("file:")
        assert "key=" not in seen.split()[0]


def test_a_refusal_is_shown(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        status, seen = start_with_no_console(tmp_path, "eqbook.cli.main()", "app", "--port", port)
    assert status == 2
    assert f"--port {port}: it cannot be used" in seen


def test_a_broken_installation_is_shown(tmp_path):
    program = "sys.modules['waitress.server'] = None; eqbook.cli.launch()"
    status, seen = start_with_no_console(tmp_path, program)
    assert status == 1
    assert "Install it again" in seen
    assert "waitress" in seen


def test_with_no_browser_the_address_is_shown(tmp_path):
    program = """
from eqbook.cli import windowless
webbrowser.open, windowless.show = lambda address: False, see
eqbook.cli.launch()
"""
    _, seen = start_with_no_console(tmp_path, program)
    assert "go to this address: http://127.0.0.1:" in seen


def test_no_content_type_comes_from_the_registry(tmp_path):
    with Server(tmp_path, program=("-c", WITH_WRONG_TYPES)) as server:
        page = server.outcome(server.upload("/calculate", {"a.csv": AGING.format("EPR").encode()}))
        paths = [f"/static/{path.name}" for path in (PACKAGE / "app/static").iterdir()]
        replies = {path: server.send("GET", f"{path}?key={server.key}") for path in paths}
        replies["template"] = server.send("GET", f"/template/type-test?key={server.key}")
        replies["record"] = server.send("GET", page.link("/download"))
    workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    assert {path: reply.headers.get_content_type() for path, reply in replies.items()} == {
        "/static/page.js": "text/javascript",
        "/static/page.css": "text/css",
        "/static/icon.svg": "image/svg+xml",
        "template": workbook,
        "record": workbook,
    }
