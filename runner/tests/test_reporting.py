"""Reports reach the ConfigMap, through a TLS server that stands in for the API server."""

import base64
import gzip
import json
import os
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from stagewatch_runner.errors import StageError
from stagewatch_runner.kubernetes import ConfigMap
from stagewatch_runner.report import ConfigMapDestination, Reporter


class Handler(BaseHTTPRequestHandler):
    def do_PATCH(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append((self.path, self.headers, body))
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 200)
        self.send_header("Content-Length", "0")
        self.end_headers()


@pytest.fixture(scope="module")
def account(tmp_path_factory):
    folder = tmp_path_factory.mktemp("account")
    (folder / "token").write_text("test-token\n")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out ca.crt "
        "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture
def server(account, monkeypatch):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(account / "ca.crt", account / "key.pem")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.requests, server.statuses = [], []
        monkeypatch.setenv("KUBERNETES_SERVICE_HOST", "127.0.0.1")
        monkeypatch.setenv("KUBERNETES_SERVICE_PORT", str(server.server_port))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def reporter(account, server):
    return Reporter(ConfigMapDestination(ConfigMap({"namespace": "ns", "name": "report"}, account)))


def test_a_result_is_merged_in_despite_transient_errors(server, reporter):
    server.statuses += [503, 429]
    reporter.result({"markers": {}})
    assert len(server.requests) == 3
    path, headers, body = server.requests[-1]
    assert path == "/api/v1/namespaces/ns/configmaps/report"
    assert headers["Authorization"] == "Bearer test-token"
    assert headers["Content-Type"] == "application/merge-patch+json"
    packed = base64.b64decode(body["binaryData"]["result.json.gz"])
    assert json.loads(gzip.decompress(packed)) == {"version": 1, "markers": {}}


def test_a_missing_config_map_is_not_retried(server, reporter):
    server.statuses.append(404)
    with pytest.raises(StageError, match="HTTP 404"):
        reporter.result({})
    assert len(server.requests) == 1


def test_progress_is_best_effort_and_throttled(server, reporter):
    server.statuses.append(503)
    reporter.progress("first", done=0, total=2)
    reporter.progress("second", done=1, total=2)
    sent = [json.loads(body["data"]["progress.json"]) for _, _, body in server.requests]
    assert sent == [{"version": 1, "message": "first", "done": 0, "total": 2}]


def test_a_long_failure_fits_the_operators_limit(server, reporter):
    reporter.failure(StageError("QueryFailed", "😀" * 5000))
    failure = json.loads(server.requests[0][2]["data"]["failure.json"])
    assert 3990 < len(failure.pop("message").encode("utf-16-le")) / 2 <= 4000
    assert failure == {"version": 1, "reason": "QueryFailed", "retryable": False}


def test_a_result_is_bounded_and_never_holds_nan(server, reporter):
    with pytest.raises(StageError, match="limit is 600,000"):
        reporter.result({"noise": os.urandom(700_000).hex()})
    with pytest.raises(ValueError, match="JSON"):
        reporter.result({"seconds": float("nan")})
    assert not server.requests
