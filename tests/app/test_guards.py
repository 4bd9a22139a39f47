"""Each guard, against a server of our own on loopback."""

import os
import signal
import socket
import stat
import sys
import time
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eqbook.app import choices, guards, site
from eqbook.app.guards import Gate
from eqbook.app.server import _listen
from eqbook.app.uploads import MOST_BYTES, MOST_FILES, safe_name
from eqbook.cli import calc
from eqbook.inputs.model import Options
from tests.app.running import Server
from tests.helpers import run

AGING = "Material,Temperature (°C),Time (h)\n{0},150,900\n{0},170,300\n{0},190,110\n"
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes or signals")


def every_address():
    application = site.site(Gate(1, "key"), None, print)
    values = {"name": "dc170", "section": "verify", "kind": "example", "number": 0}
    for rule in application.url_map.iter_rules():
        _, path = rule.build(values | {"filename": "page.css"}, append_unknown=False)
        yield from ((method, path) for method in rule.methods)


def test_nothing_answers_without_the_key(server):
    addresses = list(every_address())
    assert ("POST", "/quit") in addresses
    for method, path in [*addresses, ("GET", "/unknown")]:
        for query in ("", "?key=", f"?key={server.key[:-1]}", "?key=%C3%A9"):
            reply = server.send(method, path + query)
            assert reply.status == 403
            assert server.key not in reply.text
    assert server.send("GET", f"/?key={server.key}").status == 200


def test_each_start_has_its_own_long_key(server, own_server):
    assert len(server.key) >= 32
    assert own_server.send("GET", f"/?key={server.key}").status == 403


@pytest.mark.parametrize(
    "header", ["Host: plant.invalid:{}", "Host: localhost:{}", "Host: 127.0.0.1", "Origin: null",
               "Origin: http://plant.invalid:{}", "Origin: http://127.0.0.1:1"],
)  # fmt: skip
def test_another_host_or_origin_is_refused_even_with_the_key(server, header):
    headers = dict([header.format(server.port).split(": ")])
    assert server.send("GET", f"/?key={server.key}", **headers).status == 403
    assert server.upload("/calculate", {"a.csv": b"1"}, **headers).status == 403


def test_its_own_origin_is_admitted(server):
    origin = f"http://127.0.0.1:{server.port}"
    assert server.upload("/calculate", {"a.csv": b"1"}, Origin=origin).status == 303


def test_it_listens_on_loopback_only():
    with _listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_refused_with_the_cure(monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("app", "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 2
    assert "Leave it out" in result.stderr


PROTECTIONS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Set-Cookie": None,
}


@pytest.mark.parametrize("path", ["/", "/static/page.js", "/unknown", "/example/dc170"])
def test_every_answer_has_every_protecting_header(server, path):
    for query in (f"?key={server.key}", ""):
        headers = server.send("GET", path + query).headers
        assert {name: headers[name] for name in PROTECTIONS} == PROTECTIONS


def test_use_resets_the_idle_clock_and_a_refused_request_does_not(monkeypatch):
    gate, now = Gate(80, "key"), time.monotonic()
    client = site.site(gate, None, print).test_client()

    def after(seconds, key):
        monkeypatch.setattr(guards, "time", SimpleNamespace(monotonic=lambda: now + seconds))
        client.get(f"http://127.0.0.1/static/page.css?key={key}").close()
        return gate.idle_seconds

    assert after(100, "key") == 0
    assert after(160, "wrong") == pytest.approx(60)
    assert after(170, "key") == 0


def test_text_from_a_file_and_its_name_stay_text(server):
    files = {"<u>{{7*7}}.csv": AGING.format("<script>x()</script>\u202e").encode()}
    page = server.outcome(server.upload("/calculate", files))
    working = server.outcome(server.send("GET", page.link("/working")))
    chart = server.send("GET", page.link("/chart/"))
    assert "&lt;u&gt;{{7*7}}.csv" in page.text
    assert chart.headers["Content-Security-Policy"] == (
        "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"
    )
    for reply in (page, working):
        assert "&lt;script&gt;x()" in reply.text
    others = [server.outcome(server.upload(path, files)) for path in ("/verify", "/list")]
    for reply in (page, working, chart, *others, server.send("GET", f"/?key={server.key}")):
        assert not any(part in reply.text for part in ("<script>x", "<u>", "\u202e"))


@pytest.mark.parametrize("name", ["../../escaped.csv", "..\\..\\escaped.csv", "NUL", "a:b*.csv"])
def test_a_name_is_never_a_path(server, name):
    page = server.outcome(server.upload("/calculate", {name: AGING.format("EPR").encode()}))
    assert "Reconciled" in page.text
    names = {path.name for path in server.folder.parent.rglob("*")}
    assert not names & {"escaped.csv", "NUL", "a:b*.csv"}


def test_a_message_has_the_files_own_name_and_no_path_of_ours(server):
    for path in ("/calculate", "/verify", "/list"):
        text = server.outcome(server.upload(path, {"blank.xlsx": b""})).text
        assert "blank.xlsx: the file is empty" in text
        assert "eqbook-app-" not in text


@given(st.text())
def test_any_name_becomes_one_line_with_no_folder(sent):
    name = safe_name(sent)
    assert 0 < len(name) <= 255
    assert not set(name) & set("/\\\r\n\0")


def test_too_large_an_upload_is_refused_before_it_is_sent(server):
    path = f"/calculate?key={server.key}"
    assert server.send("POST", path, Content_Length=str(MOST_BYTES + 1)).status == 413


def test_too_many_files_are_refused_with_the_limit(server):
    reply = server.upload("/verify", {f"{n}.xlsx": b"1" for n in range(MOST_FILES + 1)})
    assert reply.status == 413
    assert "5,000 files" in reply.text


@posix
@pytest.mark.parametrize("ending", ["SIGINT", "SIGHUP", "quit"])
def test_the_folder_is_private_and_goes_with_the_server(own_server, ending):
    own_server.upload("/calculate", {"a.csv": AGING.format("EPR").encode()})
    (home,) = own_server.folder.iterdir()
    assert stat.S_IMODE(home.stat().st_mode) == 0o700
    assert any(home.iterdir())
    if ending == "quit":
        form = "application/x-www-form-urlencoded"
        own_server.send("POST", f"/quit?key={own_server.key}", "sure=", Content_Type=form)
    else:
        own_server.process.send_signal(getattr(signal, ending))
    assert own_server.process.wait(60) == 0
    assert not any(own_server.folder.iterdir())


def test_a_folder_left_by_a_power_cut_goes_at_the_next_start(tmp_path):
    for name, age in (("eqbook-app-left", 7200), ("eqbook-app-in-use", 0), ("other", 7200)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "upload").touch()
        os.utime(tmp_path / name, (time.time() - age,) * 2)
    with Server(tmp_path):
        pass
    assert not (tmp_path / "eqbook-app-left").exists()
    assert (tmp_path / "eqbook-app-in-use").exists()
    assert (tmp_path / "other").exists()


def test_every_option_of_reading_has_a_control():
    flags = {
        option.name: option.opts[0] for option in calc.params if option.name in vars(Options())
    }
    assert {option.name: option.flag for option in choices.CONTROLS} == flags
