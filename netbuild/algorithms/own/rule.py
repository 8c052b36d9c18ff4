"""What a user's rule is, and how its mistakes are told."""

import dis
import hashlib
import re
import traceback
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from inspect import isfunction, unwrap
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

from netbuild.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

GOALS = ("cover", "diameter")
KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")  # safe in a link, a label and a spreadsheet's cell
LONGEST_TEXT = 300


@dataclass(frozen=True)
class Pick:
    """What a rule returns to explain itself: the `label` of the next tie, and the `reason` that the player shows.

    >>> Pick("Medici", "Nobody has more ties.").label
    'Medici'
    """

    label: Hashable
    reason: str = ""


class Source(NamedTuple):
    """A file as it was at one moment. A rule carries this along, so a later save changes no run under way."""

    path: str
    code: bytes

    @property
    def version(self) -> str:
        return "sha-" + hashlib.sha256(self.code).hexdigest()[:12]


@dataclass(frozen=True)
class Rule:
    """It has a `source` or a `function`; or neither, if a results file only names it."""

    key: str
    version: str
    goal: str = "cover"
    random: bool = False
    title: str = field(default="", compare=False)
    idea: str = field(default="", compare=False)
    path: str = field(default="", compare=False)
    line: int = field(default=0, compare=False)
    source: Source | None = field(default=None, compare=False, repr=False)
    function: Callable[..., Any] | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        _check(self.key, self.goal)


def _check(key: object, goal: object) -> None:
    if callable(key):
        raise InputError('A rule needs a key, as in @netbuild.algorithm("my-rule").')
    if not isinstance(key, str) or not KEY.fullmatch(key):
        raise InputError(f'A key is up to 40 letters, digits and hyphens, such as "my-rule", not {key!r:.60}.')
    if goal not in GOALS:
        raise InputError(f'A rule\'s goal is "cover" or "diameter", not {goal!r:.60}.')


def decorator(
    accept: Callable[[Rule], object], key: str, goal: str = "cover", *, title: str = "", idea: str = ""
) -> Callable[[Function], Function]:
    """Hands `accept` the rule that it makes of a function."""
    _check(key, goal)

    def decorate(function: Function) -> Function:
        if not isfunction(plain := unwrap(function)):
            raise InputError(f"A rule is a function of the state, not {type(function).__name__}.")
        code, about = plain.__code__, idea or (plain.__doc__ or "").strip().partition("\n")[0]
        words, place = (str(title or key)[:40], str(about)[:LONGEST_TEXT]), (code.co_filename, code.co_firstlineno)
        # What a function depends on cannot be seen, so each definition is a new version.
        accept(Rule(key, f"id-{uuid4().hex}", str(goal), "random" in code.co_names, *words, *place, function=function))
        return function

    return decorate


class RuleError(InputError):
    """A mistake in a user's rule. Other algorithms can go on."""


class Mistake(Exception):
    """What went wrong, and on which line of the rule's file, if that is known."""

    def __init__(self, text: str, line: int | None = None) -> None:
        super().__init__(text, line)
        self.text, self.line = text, line

    def placed(self, path: str, *when: str) -> RuleError:
        place = [Path(path).name, *([f"line {self.line}"] if self.line else []), *when]
        return RuleError(f"{', '.join(place)}: {self.text}")


def overdue(seconds: float) -> str:
    return f"It gave no answer in {seconds:g} s, and was stopped."


class Overdue(BaseException):
    """Thrown into a rule to stop it. It is no Exception, which the rule might catch."""


def line_in(path: str, error: BaseException) -> int | None:
    """The last line of this file that the error came through."""
    if isinstance(error, SyntaxError) and error.filename == path:
        return error.lineno
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == path]
    return lines[-1] if lines else None


@contextmanager
def blaming(path: str, line: int | None = None) -> Iterator[None]:
    """What the block raises becomes a Mistake in this file; on this line, if the error names none."""
    try:
        yield
    except (Exception, SystemExit) as error:
        said = error.msg if isinstance(error, SyntaxError) else str(error)
        parts = [said] if isinstance(error, InputError) else [type(error).__name__, said]
        text = ": ".join(filter(None, parts))[:LONGEST_TEXT]
        raise Mistake(text if text.endswith((".", "?")) else f"{text}.", line_in(path, error) or line) from error


def return_line(function: Callable[..., Any]) -> int:
    """Where it returns, if that is one line; else where it begins."""
    code = unwrap(function).__code__
    returns = {op.positions.lineno for op in dis.get_instructions(code) if op.positions and "RETURN" in op.opname}
    return (returns.pop() if len(returns) == 1 else None) or code.co_firstlineno
