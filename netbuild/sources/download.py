"""Fetching a file over HTTP, with progress, further tries, and a cancel that does not wait for the server."""

import threading
import time
from concurrent.futures import Future, wait

from netbuild.errors import InputError
from netbuild.progress import checkpoint, report

TRIES = 3
FIRST_PAUSE = 1.0  # seconds; it doubles
TIMEOUT = 15.0  # seconds of silence
_POLL = 0.05
_CHUNK_BYTES = 2**13


class _Passing(InputError):
    """A failure that may be over by the next try."""


def fetch(url: str, doing: str, most_bytes: int) -> bytes:
    from tenacity import Retrying, retry_if_exception_type, stop_after_attempt, wait_exponential

    retrying = Retrying(
        retry=retry_if_exception_type(_Passing),
        stop=stop_after_attempt(TRIES),
        wait=wait_exponential(FIRST_PAUSE),
        sleep=_pause,
        reraise=True,
    )

    def once() -> bytes:
        number = retrying.statistics["attempt_number"]
        return _Transfer(url, most_bytes).follow(doing if number == 1 else f"{doing}, try {number} of {TRIES}")

    return retrying(once)


def _pause(seconds: float) -> None:
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        checkpoint()
        time.sleep(_POLL)


class _Transfer:
    """One try. The socket is read in a thread, so that whoever follows it can leave at any moment."""

    def __init__(self, url: str, most_bytes: int) -> None:
        self._url, self._most_bytes = url, most_bytes
        self._fraction: float | None = 0.0
        self._wanted = True
        self._outcome: Future[bytes] = Future()

    def follow(self, doing: str) -> bytes:
        threading.Thread(target=self._run, name="netbuild-download", daemon=True).start()
        try:
            while True:
                ended = wait([self._outcome], _POLL).done
                report(doing, self._fraction)
                if ended:
                    return self._outcome.result()
        finally:
            self._wanted = False

    def _run(self) -> None:
        try:
            self._outcome.set_result(self._read())
        except Exception as error:
            self._outcome.set_exception(_in_words(error))

    def _read(self) -> bytes:
        import requests

        data = bytearray()
        with requests.get(self._url, stream=True, timeout=TIMEOUT) as response:
            if (status := response.status_code) != 200:
                kind = _Passing if status in (408, 429) or status >= 500 else InputError
                raise kind(f"The server answered with status {status}.")
            length = response.headers.get("Content-Length", "")
            total = int(length) if length.isdecimal() and len(length) < 20 else 0
            for chunk in response.iter_content(_CHUNK_BYTES):
                if not self._wanted:
                    break
                data += chunk
                if max(total, len(data)) > self._most_bytes:
                    raise InputError("The server's file is far larger than expected.")
                self._fraction = min(len(data) / total, 1.0) if total else None
        return bytes(data)


def _in_words(error: Exception) -> Exception:
    from requests import exceptions
    from urllib3.exceptions import ReadTimeoutError

    # Once the body has begun, requests wraps a time-out in a ConnectionError.
    if isinstance(error, exceptions.Timeout) or isinstance(error.__context__, ReadTimeoutError):
        return _Passing(f"The download timed out: the server sent nothing for {TIMEOUT:g} s.")
    if isinstance(error, exceptions.ChunkedEncodingError):
        return _Passing("The download was cut short.")
    if isinstance(error, exceptions.RequestException):
        return _Passing("The connection to the server failed.")
    return error
