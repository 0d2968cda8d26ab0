"""A replaced master must end the attempt, where Spark would wait for ever."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from stagewatch_runner.errors import StageError
from stagewatch_runner.spark import master

KNOWN = [{"id": "app-1"}]


@pytest.fixture
def serve(monkeypatch):
    """Gives the answers in turn, the last one for ever. Returns the page and the count served."""
    monkeypatch.setattr(master, "_POLL_SECONDS", 0.02)
    answers, served = [], threading.Semaphore(0)

    class Page(BaseHTTPRequestHandler):
        def do_GET(self):
            answer = answers.pop(0) if answers[1:] else answers[0]
            self.send_response(503 if answer is None else 200)
            self.end_headers()
            self.wfile.write(json.dumps(answer).encode())
            served.release()

    with HTTPServer(("127.0.0.1", 0), Page) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()

        def start(*given):
            answers.extend(given)
            return f"http://127.0.0.1:{server.server_port}/json/", served

        yield start
        server.shutdown()


def test_a_master_that_lacks_the_application_stops_it(serve):
    page, _ = serve(
        {"activeapps": KNOWN, "completedapps": []}, None, {"activeapps": [], "completedapps": []}
    )
    stopped = threading.Event()

    def work():
        with master.watching_master(page, "app-1", stopped.set):
            if stopped.wait(30):
                raise StageError("QueryFailed", "SparkContext was shut down")

    with pytest.raises(StageError, match="master was restarted") as info:
        work()
    assert (info.value.reason, info.value.retryable) == ("SparkUnavailable", True)


@pytest.mark.parametrize(
    "answer",
    [
        {"activeapps": KNOWN, "completedapps": []},
        {"activeapps": [], "completedapps": KNOWN},
        None,
        {},
    ],
)
def test_otherwise_the_works_own_error_stands(serve, answer):
    page, served = serve(answer)
    stopped = threading.Event()

    def work():
        with master.watching_master(page, "app-1", stopped.set):
            assert all(served.acquire(timeout=30) for _ in range(3))
            raise StageError("QueryFailed", "its own")

    with pytest.raises(StageError, match="its own"):
        work()
    assert not stopped.is_set()
