"""Who may reach the page, and what a browser may do with it.

The secret key is part of every address. It is not kept in a cookie, because a browser sends cookies
to every port of the machine, and so to other users' servers.
"""

import hmac
import time
from dataclasses import dataclass, field
from typing import Any

from flask import Flask, Response, request

LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_POLICY_OF_A_CHART = (
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = (
    "This page opens only from the address that eqbook gave when it started, which is new each "
    "time. Start eqbook again to get one.\n"
)


@dataclass
class Gate:
    """Admits only the requests that carry the key, and notes when the last one came."""

    port: int
    key: str
    _last_used: float = field(default_factory=time.monotonic)

    @property
    def host(self) -> str:
        return LOOPBACK if self.port == 80 else f"{LOOPBACK}:{self.port}"

    @property
    def address(self) -> str:
        return f"http://{self.host}/?key={self.key}"

    @property
    def idle_seconds(self) -> float:
        return time.monotonic() - self._last_used

    def guard(self, site: Flask) -> None:
        """Apply the gate and the security headers to every address of the site."""
        site.before_request(self._admit)
        site.after_request(_add_security_headers)
        site.url_defaults(self._add_key)
        site.jinja_env.globals["key"] = self.key

    def _admit(self) -> Response | None:
        """Reject a request with a wrong key, Host or Origin. The Host check stops DNS rebinding."""
        origin = f"http://{self.host}"
        if (
            request.headers.get("Host") != self.host
            or request.headers.get("Origin", origin) != origin
            or not hmac.compare_digest(request.args.get("key", "").encode(), self.key.encode())
        ):
            return Response(_REFUSAL, 403, mimetype="text/plain")
        self._last_used = time.monotonic()
        return None

    def _add_key(self, endpoint: str, values: dict[str, Any]) -> None:
        """Add the secret key to every address that Flask builds."""
        values["key"] = self.key


def _add_security_headers(response: Response) -> Response:
    is_drawing = response.mimetype == "image/svg+xml"
    response.headers["Content-Security-Policy"] = _POLICY_OF_A_CHART if is_drawing else _POLICY
    response.headers.update(_HEADERS)
    return response
