"""Downloads, from a server on this machine."""

import gzip
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from netbuild.errors import InputError
from netbuild.progress import Cancelled, watching
from netbuild.sources import download, snap

TEXT = b"# A triangle and a pair\n1\t2\n2\t3\n3\t1\n8\t9\n"
GOOD = gzip.compress(TEXT)
FILE_NAME = "ca-GrQc.txt.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        status, body, missing = self.server.first_answers.pop(0) if self.server.first_answers else self.server.answer
        if status:
            self.send_response(status)
            self.send_header("Content-Length", str(len(body) + missing))
            self.end_headers()
            self.wfile.write(body)
        if self.server.stalls:
            self.server.released.wait(20)
            self.server.gave_up = True

    def log_message(self, *_):
        pass


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NETBUILD_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setitem(snap.SNAP_NETWORKS, "col1", replace(snap.SNAP_NETWORKS["col1"], nodes=3, edges=3))
    monkeypatch.setattr(download, "FIRST_PAUSE", 0.01)
    return tmp_path


@pytest.fixture
def server(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.paths, server.answer = [], (200, GOOD, 0)
        server.first_answers, server.stalls, server.gave_up, server.released = [], False, False, threading.Event()
        server.load = lambda **options: snap.load(
            "col1", base_url=f"http://127.0.0.1:{server.server_port}/data/", **options
        )
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


def test_a_download_reports_progress_and_is_cached(server, folder):
    assert not snap.is_cached("col1")
    heard = []
    with watching(heard.append):
        assert server.load().labels == (1, 2, 3, 8, 9)
    assert ("Downloading Col1", 1.0) in [progress[:2] for progress in heard if progress]
    assert snap.is_cached("col1")
    assert server.load().labels == (1, 2, 3, 8, 9)
    assert server.paths == [f"/data/{FILE_NAME}"]
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [(FILE_NAME, GOOD)]


def test_concurrent_callers_share_one_download(server):
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: server.load().fingerprint, range(4)))) == 1
    assert len(server.paths) == 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((404, b"", 0), "404"),
        ((200, GOOD[:20], len(GOOD) - 20), "cut short"),
        ((200, GOOD[:20], 0), "cut short"),
        ((200, b"<html>Sign in</html>", 0), "web page"),
        ((200, gzip.compress(b"1 2\n"), 0), "2 nodes"),
        ((200, bytes(2**16), 10**10), "larger"),
    ],
    ids=range(6),
)
def test_a_failed_download_leaves_nothing_and_says_what_to_do(server, folder, answer, cause):
    server.answer = answer
    with pytest.raises(InputError, match=cause) as error:
        server.load()
    assert f"{FILE_NAME} yourself and put it in {folder}" in str(error.value)
    assert not list(folder.iterdir())


@pytest.mark.parametrize("mishap", [(503, b"", 0), (429, b"", 0), (None, b"", 0), (200, GOOD[:20], 99)], ids=range(4))
def test_a_passing_failure_is_tried_again(server, mishap):
    server.first_answers = [mishap, mishap]
    assert (server.load().labels, len(server.paths)) == ((1, 2, 3, 8, 9), 3)


@pytest.mark.parametrize(("status", "tries"), [(404, 1), (503, 3)])
def test_trying_again_ends(server, status, tries):
    server.answer = (status, b"", 0)
    with pytest.raises(InputError, match=str(status)):
        server.load()
    assert len(server.paths) == tries


STALLS = pytest.mark.parametrize("answer", [(None, b"", 0), (200, GOOD[:20], 99)], ids=["at once", "midway"])


@STALLS
def test_a_time_out_is_called_one(server, answer, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT", 0.1)
    server.answer, server.stalls = answer, True
    with pytest.raises(InputError, match=r"timed out"):
        server.load()


@STALLS
def test_a_cancel_does_not_wait_for_the_server_and_leaves_nothing(server, folder, answer, monkeypatch):
    def cancel(_):
        if server.paths:
            raise Cancelled

    monkeypatch.setattr(download, "TIMEOUT", 60)
    server.answer, server.stalls = answer, True
    with watching(cancel), pytest.raises(Cancelled):
        server.load()
    assert not server.gave_up and not list(folder.iterdir())


def test_a_bad_cached_file_is_named_or_replaced(server, folder):
    (folder / FILE_NAME).write_bytes(GOOD[:20])
    with pytest.raises(InputError, match=r"cannot be used.*cut short"):
        server.load(download=False)
    assert server.paths == []
    server.load()
    assert (folder / FILE_NAME).read_bytes() == GOOD


def test_a_file_that_the_browser_unpacked_counts(server, folder):
    (folder / "ca-GrQc.txt").write_bytes(TEXT)
    assert server.load(download=False).graph.edge_count == 4


def test_a_folder_that_cannot_be_written_still_gives_the_network(server, folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("NETBUILD_DATA", str(folder / "file" / "below"))
    assert "not kept" in server.load().notes[-1]
