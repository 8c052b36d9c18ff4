"""Grids: runs of columns that ask one question, each about the person in its title."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from netbuild.sources.files.labels import quoted
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.values import PLACEHOLDERS
from netbuild.wording import Caution, count

LEAST_PEOPLE = 3
_WORD = re.compile(r"[^\W\d_]+|\d+")
_MOST_WORDS_IN_NAME = 5
_MOST_WORDS_IN_TITLE = 60
_MARKED = re.compile(r"(.*\[)[^\[\]]+(\])|(.*\S [-–] ).+()|(.*[?:] ?)[^?:]+()", re.DOTALL)
_PLAIN = str.maketrans("–—‘’“”\u00a0", "--''\"\" ")  # a word processor may have changed only some titles
_MARKS = " \n-–:_.[]()/"

Key = tuple[str, ...]


class Template(NamedTuple):
    """What stands before and after the name in a title."""

    before: str
    after: str

    def name_in(self, title: str) -> str:
        plain, before, after = (text.translate(_PLAIN) for text in (title, *self))
        fits = plain.startswith(before) and plain.endswith(after)
        return title[len(self.before) : len(title) - len(self.after)].strip() if fits else ""

    @property
    def question(self) -> str:
        return " ".join(" … ".join(filter(None, (part.strip(_MARKS) for part in self))).split()).removesuffix(" … ?")


def name_key(name: str) -> Key:
    """
    >>> name_key("Voss, Ila") == name_key("ila voss") == name_key("Ila.Voss@example.org")
    True
    """
    return tuple(sorted(_WORD.findall(name.partition("@")[0].casefold())))


@lru_cache(4096)
def _spans(title: str) -> dict[Key, tuple[int, int]]:
    """Every run of words in a title that could be a name."""
    words = list(_WORD.finditer(title[:1000]))[-_MOST_WORDS_IN_TITLE:]
    runs = (
        words[start : start + size]
        for size in range(1, _MOST_WORDS_IN_NAME + 1)
        for start in range(len(words) - size + 1)
    )
    return {tuple(sorted(word[0].casefold() for word in run)): (run[0].start(), run[-1].end()) for run in runs}


@once
def _columns_with(sample: Sample) -> dict[Key, list[int]]:
    found = defaultdict(list)
    for column, title in enumerate(sample.header or ()):
        for key in _spans(title):
            found[key].append(column)
    return found


def templates_around(sample: Sample, people: Iterable[str]) -> Counter[Template]:
    """For each template, how many of these people it holds."""
    templates: Counter[Template] = Counter()
    for key, name in {name_key(name): name for name in people}.items():
        own = set()
        for title in (sample[column].title for column in _columns_with(sample).get(key, ())):
            start, end = _spans(title)[key]
            end += name[-1] in ".)" and title[end : end + 1] == name[-1]
            own.add(Template(title[:start], title[end:]))
        templates.update(own)
    return templates


def marked_template(title: str) -> Template | None:
    """As forms write them: "Question [Name]" and "Question - Name"."""
    marked = _MARKED.fullmatch(title[:1000])
    return marked and Template(*(part for part in marked.groups() if part is not None))


def _common_start(titles: Sequence[str]) -> str:
    """In whole words: "advice_" of advice_ila and advice_ida."""
    size = next((place for place, (a, b) in enumerate(zip(min(titles), max(titles), strict=False)) if a != b), 0)
    return re.sub(r"[^\W_]*$", "", titles[0][:size][:1000])


def asked_about(sample: Sample, columns: Sequence[int], person: Sequence[int]) -> dict[int, tuple[str, str]]:
    """Each column's question, and the person whom it is about."""
    if not columns:
        return {}
    people = {name_key(name): name for name in sample.joined(person).cells}
    found = templates_around(sample, people.values())
    templates = sorted(found, key=lambda template: (-found[template], template))
    templates = [
        template for template in templates if found[template] > 1 and 3 * found[template] > found[templates[0]]
    ]
    start = _common_start([sample[column].title for column in columns])
    asked = {}
    for column in columns:
        title = sample[column].title or str(column - columns[0] + 1)
        fitting = [template for template in templates if template.name_in(title)]
        known = (template for template in fitting if name_key(template.name_in(title)) in people)
        worded = (template for template in fitting if any(template))
        template = next(known, None) or next(worded, None) or marked_template(title) or Template(start, "")
        name = template.name_in(title) or title
        # Programs put dots in place of a title's spaces, or write it in capitals.
        own = people.get(name_key(name), name)
        asked[column] = template.question, own if (" " in own and " " not in name) or own.upper() == name else name
    return asked


def spelling(names: Sequence[str], respondents: Sequence[str], notes: list[str]) -> list[str]:
    """The respondents as the titles spell them."""
    exact = set(names)
    uses = Counter(map(name_key, exact))
    spelled = {key: name for name in names if uses[key := name_key(name)] == 1}
    found = [name if name in exact else spelled.get(name_key(name), name) for name in respondents]
    strangers = [name for name in found if name not in exact and name.casefold() not in PLACEHOLDERS]
    if strangers and exact.difference(found):
        notes.append(
            Caution(
                f"The titles lack {count(len(strangers), 'respondent')}, such as {quoted(strangers[0])}. Anyone who is "
                "spelled otherwise there is now two people."
            )
        )
    return found
