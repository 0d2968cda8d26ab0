"""The one call that a Job makes to the Kubernetes API."""

from __future__ import annotations

import json
import os
import ssl
import time
from collections.abc import Mapping
from contextlib import closing
from http.client import HTTPException, HTTPSConnection
from pathlib import Path

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import ConfigMapRef

_SERVICE_ACCOUNT = Path("/var/run/secrets/kubernetes.io/serviceaccount")
_TIMEOUT_SECONDS = 5
_FIRST_DELAY_SECONDS = 0.25
# 401 and 403 as well: a token may be rotating, and a new Role takes a moment to apply.
_TRANSIENT_STATUSES = {401, 403, 408, 409, 429, 500, 502, 503, 504}


class ConfigMap:
    def __init__(self, ref: ConfigMapRef, account: Path = _SERVICE_ACCOUNT) -> None:
        self._name = ref["name"]
        self._path = f"/api/v1/namespaces/{ref['namespace']}/configmaps/{ref['name']}"
        self._account = account

    def patch(self, changes: Mapping[str, object], attempts: int) -> None:
        problem = ""
        for attempt in range(attempts):
            if attempt:
                time.sleep(_FIRST_DELAY_SECONDS * 2 ** (attempt - 1))
            try:
                status, reply = self._send(json.dumps(changes).encode())
            except (OSError, HTTPException) as error:
                problem = str(error)
                continue
            if status < 300:
                return
            problem = f"HTTP {status}: {reply}"
            if status not in _TRANSIENT_STATUSES:
                break
        message = f"Cannot report to ConfigMap {self._name}: {problem}"
        raise StageError("ReportFailed", message, retryable=True)

    def _send(self, body: bytes) -> tuple[int, str]:
        connection = HTTPSConnection(
            os.environ["KUBERNETES_SERVICE_HOST"],
            int(os.environ["KUBERNETES_SERVICE_PORT"]),
            timeout=_TIMEOUT_SECONDS,
            context=self._trust(),
        )
        # Read for each call, since the kubelet rotates it.
        token = (self._account / "token").read_text().strip()
        headers = {
            "Authorization": f"Bearer {token}",
            "Content-Type": "application/merge-patch+json",
        }
        with closing(connection):
            connection.request("PATCH", self._path, body, headers)
            response = connection.getresponse()
            return response.status, response.read(500).decode(errors="replace")

    def _trust(self) -> ssl.SSLContext:
        # Verifies the chain and the host. Python 3.13's default context also demands X.509
        # extensions that the authorities of many clusters lack.
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(self._account / "ca.crt")
        return context
