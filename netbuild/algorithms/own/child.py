"""The script in which rules from files run. It answers one pickled request after another, until its input ends."""

import faulthandler
import io
import os
import pickle
import random
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from types import ModuleType
from typing import Any, BinaryIO

sys.path.append(sys.argv[1])  # for a checkout that is not installed

import netbuild
from netbuild.algorithms.own.rule import Mistake, Rule, Source, blaming, decorator
from netbuild.algorithms.own.state import State, asking

MOST_PRINTED = 20_000  # characters a request
TRIES_ITSELF = 'It runs its own rule as it loads. Put this under if __name__ == "__main__":'


def rules_in(source: Source) -> list[Rule]:
    """The file runs anew each time, so that no run depends on what an earlier one left in its variables."""
    rules: list[Rule] = []
    vars(netbuild)["algorithm"] = partial(decorator, rules.append)
    module = sys.modules["users_rules"] = ModuleType("users_rules")
    module.__file__ = source.path
    try:
        with blaming(source.path):
            exec(compile(source.code, source.path, "exec"), vars(module))
    except Mistake as mistake:
        if any(f"no algorithm {rule.key!r}" in mistake.text for rule in rules):
            raise Mistake(TRIES_ITSELF, mistake.line) from None
        raise
    return rules


class Requests:
    def describe(self, source: Source) -> list[Rule]:
        whole_file: dict[str, Any] = {
            "version": source.version,
            "random": b"random" in source.code,
            "path": source.path,
        }
        return [replace(rule, function=None, source=source, **whole_file) for rule in rules_in(source)]

    def begin(self, source: Source, key: str, graph: Any, radius: int, delta: int | None, seed: int) -> None:
        random.seed(seed)  # for a rule that draws from there, and not from the state
        rule = next((rule for rule in rules_in(source) if rule.key == key), None)
        if rule is None:
            raise Mistake(f"The file no longer defines “{key}”.")
        self.asker = asking(rule, State(graph, radius, delta, seed))

    def ask(self, ties: Sequence[int], uncovered: Sequence[int]) -> tuple[int, str]:
        return self.asker(ties, uncovered)


class Printed(io.TextIOBase):
    """What a rule prints goes to the parent, which shows it."""

    def __init__(self, replies: BinaryIO) -> None:
        self.replies, self.room = replies, MOST_PRINTED

    def write(self, text: str) -> int:
        if self.room > 0:
            send(self.replies, "printed", text[: self.room])
        self.room -= len(text)
        return len(text)


def send(replies: BinaryIO, kind: str, value: object) -> None:
    replies.write(pickle.dumps((kind, value)))
    replies.flush()


def serve() -> None:
    # The pipes move to where input() and print() cannot disturb them.
    incoming, replies, requests = open(os.dup(0), "rb"), open(os.dup(1), "wb"), Requests()  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "nice"):
        os.nice(5)  # endless rules must leave the cores to the pages
    while incoming.peek(1):
        seconds, name, arguments = pickle.load(incoming)
        sys.stdout = sys.stderr = Printed(replies)
        # This watchdog needs neither the GIL nor a living parent, and tells on which line the rule was.
        faulthandler.dump_traceback_later(seconds, file=2, exit=True)
        try:
            send(replies, "answer", getattr(requests, name)(*arguments))
        except Mistake as mistake:
            send(replies, "mistake", mistake)
        faulthandler.cancel_dump_traceback_later()


serve()
