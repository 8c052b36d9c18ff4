"""Keeping the catalog in step with the files and folders that `--algorithms` names."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from netbuild.algorithms.catalog import ALGORITHMS, BUILT_IN
from netbuild.algorithms.own import processes
from netbuild.algorithms.own.entries import enter
from netbuild.algorithms.own.rule import Mistake, Rule, Source
from netbuild.errors import InputError
from netbuild.limits import DEFAULT_TIME_LIMIT

MOST_BYTES = 2**20


class Shelf(NamedTuple):
    """What the files hold at one moment."""

    rules: tuple[Rule, ...] = ()
    problems: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()  # the names of files that are still being read


class RuleFiles:
    def __init__(self, paths: Sequence[str | Path]) -> None:
        self._paths = [Path(path).expanduser().resolve() for path in paths]
        self._readings: dict[Source, Future[list[Rule]]] = {}
        self._readers = ThreadPoolExecutor(16, "netbuild-rule-file")
        self._lock = threading.Lock()
        self._shelf = Shelf()

    def refresh(self, patience: float | None = None) -> Shelf:
        """Read what has been saved since the last call, waiting up to `patience` seconds for it."""
        with self._lock:
            problems: list[str] = []
            known = self._readings
            self._readings = {
                source: known.get(source) or self._readers.submit(_rules_in, source)
                for source in _sources(self._paths, problems)
            }
            begun = [reading for source, reading in self._readings.items() if source not in known]
        wait(begun, patience)
        with self._lock:
            shelf = self._collect(problems)
            if shelf != self._shelf:
                for key in {rule.key for rule in self._shelf.rules} - {rule.key for rule in shelf.rules}:
                    del ALGORITHMS[key]
                for rule in shelf.rules:
                    enter(rule)
            self._shelf = shelf
            return shelf

    def _collect(self, problems: list[str]) -> Shelf:
        rules: dict[str, Rule] = {}
        unread = []
        for source, reading in self._readings.items():
            # A file that is broken or unread keeps its keys, so nobody's choice is lost. Running one runs the new code.
            earlier = (rule for rule in self._shelf.rules if rule.path == source.path)
            found = [replace(rule, source=source, version=source.version) for rule in earlier]
            if not reading.done():
                unread.append(Path(source.path).name)
            elif isinstance(error := reading.exception(), InputError):
                problems.append(str(error))
            else:
                found = reading.result()
            for rule in found:
                if holder := _holder(rule.key, rules):
                    clash = Mistake(f"The key “{rule.key}” is taken by {holder}.", rule.line)
                    problems.append(str(clash.placed(rule.path)))
                else:
                    rules[rule.key] = rule
        return Shelf(tuple(rules.values()), tuple(problems), tuple(unread))


def _holder(key: str, rules: dict[str, Rule]) -> str:
    if key in rules:
        return f"{Path(rules[key].path).name}, line {rules[key].line}"
    return "a built-in algorithm" if key in BUILT_IN else ""


def _sources(paths: Sequence[Path], problems: list[str]) -> Iterator[Source]:
    for path in paths:
        files = sorted(path.glob("[!._]*.py")) if path.is_dir() else [path]
        if not files:
            problems.append(f"The folder {path.name} holds no .py file.")
        for file in files:
            try:
                with file.open("rb") as stream:
                    code = stream.read(MOST_BYTES + 1)
            except OSError as error:
                problems.append(f"{file.name} cannot be read: {error.strerror}.")
                continue
            if len(code) > MOST_BYTES:
                problems.append(f"{file.name} is too large to be a rule.")
            else:
                yield Source(str(file), code)


def _rules_in(source: Source) -> list[Rule]:
    try:
        with processes.borrowed() as child:
            if rules := child.call(source.path, DEFAULT_TIME_LIMIT, "describe", source):
                return rules
        raise Mistake('It defines no rule. Put @netbuild.algorithm("my-rule") above your function.')
    except Mistake as mistake:
        raise mistake.placed(source.path) from None
