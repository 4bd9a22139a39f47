"""`eqbook app` as a user starts it, with a temporary folder of the test's own."""

import http.client
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from email.message import Message
from html import unescape
from io import BytesIO

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.helpers import PACKAGE


@dataclass
class Reply:
    status: int
    headers: Message
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def link(self, part):
        return unescape(re.search(rf'(?:href|src|action)="([^"]*{part}[^"]*)"', self.text)[1])


class Server:
    def __init__(self, folder, *options, program=("-m", "eqbook")):
        self.folder = folder
        self.process = subprocess.Popen(
            [sys.executable, *program, "app", "--no-browser", *options],
            stdout=subprocess.PIPE,
            text=True,
            cwd=folder,
            env=os.environ | {"TMPDIR": str(folder), "PYTHONPATH": str(PACKAGE.parent)},
        )
        found = re.search(r"http://127.0.0.1:(\d+)/\?key=(\S+)", self.process.stdout.readline())
        self.address, self.port, self.key = found[0], int(found[1]), found[2]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=60)

    def send(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        reply = connection.getresponse()
        answer = Reply(reply.status, reply.headers, reply.read())
        connection.close()
        return answer

    def upload(self, path, files, **headers):
        """`files` maps names to contents."""
        parts = [FileStorage(BytesIO(data), name) for name, data in files.items()]
        boundary, body = encode_multipart({"files": parts})
        kind = f"multipart/form-data; boundary={boundary}"
        return self.send("POST", f"{path}?key={self.key}", body, Content_Type=kind, **headers)

    def outcome(self, started):
        """The page of a job, once it has ended."""
        for _ in range(600):
            reply = self.send("GET", started.headers["Location"])
            if 'id="progress"' not in reply.text:
                return reply
            time.sleep(0.2)
        raise TimeoutError
