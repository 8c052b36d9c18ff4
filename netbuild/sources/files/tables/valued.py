"""Pairs with a value: a weight, or a yes or no, where 0 means that the two are not tied."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import quoted, short
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables import pairs
from netbuild.sources.files.tables.evidence.ends import find_ends, subject
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.tables.fit import OFFERED, PLAUSIBLE, Fit
from netbuild.sources.files.tables.links import Links
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import entry_value, without_missing
from netbuild.wording import Caution, count

_BONUS = 2


class Value(NamedTuple):
    column: int
    decides: bool  # 0 means no tie
    answers: bool  # every tie has a value, so a blank means none too
    has_zeros: bool


def fits(sample: Sample) -> Iterator[Fit]:
    ends = find_ends(sample)
    if len(sample.chosen) > 2 or ends.score < PLAUSIBLE:
        return
    taken = best_values(sample)
    deciding = {value.column for value in taken if value.decides}
    offered = [value._replace(decides=True) for value in _values(sample) if value.column not in deciding]
    for value in (*taken, *(value for value in offered if value.has_zeros)):
        title = f"Pairs with {'a value in' if value.decides else 'the weights in'} {sample.name(value.column)}"
        score = ends.score + _BONUS if value in taken else OFFERED
        sentence = sample.say(partial(_sentence, sample, value))
        options = {"shape": "edges", "weight": value.column + 1 if value.decides else None}
        yield Fit(title, score, ends.why, sentence, options, ends.columns, partial(_read, sample, value))


def _sentence(sample: Sample, value: Value, row: Row) -> str:
    cell = row.cell(value.column)
    is_tie = not value.decides or entry_value(cell) != 0
    said = pairs.tie_sentence(sample, row, "is tied to" if is_tie else "is not tied to")
    return said and cell and f"{said}, as {sample.name(value.column)} is {short(cell)}"


@once
def best_values(sample: Sample) -> list[Value]:
    """The column that gives the weights; several if they disagree on who is tied."""
    if (given := sample.options.weight) is False:
        return []
    if given is not None:
        column = sample.find(given)
        if not (value := _value(sample, column)):
            raise InputError(f"The column {quoted(given)} holds no weights: neither numbers, nor yes and no.")
        return [value._replace(decides=True)]
    values = _values(sample)
    weights = [value for value in values if headers.is_weight(sample[value.column].title)][:1]
    if deciding := [value for value in values if value.decides and value.has_zeros]:
        return list(dict.fromkeys(weights + deciding))
    if titled := weights or [value for value in values if headers.is_tie_value(sample[value.column].title)]:
        return titled[:1]
    numbers = [value for value in values if sample[value.column].is_numeric]
    return numbers[:1] if subject(sample) is None and (len(numbers) == 1 or not sample.header) else []


@once
def _values(sample: Sample) -> list[Value]:
    taken = (*find_ends(sample).columns, pairs.relation_column(sample))
    others = [column for column in sample.content if column not in taken and not _is_time_or_id(sample, column)]
    return [value for column in others if (value := _value(sample, column))]


def _is_time_or_id(sample: Sample, column: int) -> bool:
    cells = sample[column]
    if headers.is_tie_value(cells.title):
        return False
    if headers.is_time(cells.title) or headers.is_id(cells.title) or (column == 0 and headers.is_index(cells.title)):
        return True
    is_clock = cells.is_whole and all(len(value) >= 9 for value in cells.values)
    return is_clock or (cells.never_falls and "0" in cells.values and not cells.keys <= {0, 1})


def _value(sample: Sample, column: int) -> Value | None:
    cells = sample[column]
    entries = [entry_value(cell) for cell in cells.values]
    if not entries or 5 * entries.count(None) > len(entries):
        return None
    is_titled = headers.is_tie_value(cells.title)
    yes_or_no = set(entries) <= {0, 1} and not (set(entries) == {1} and headers.is_weight(cells.title))
    zeros = entries.count(0) + (len(cells.cells) - len(entries)) * (yes_or_no or _lists_every_pair(sample))
    # A stray 0 among many numbers is a time or a rating, whatever the pairs are.
    by_listing = _lists_every_pair(sample) and not sample.konect and not 0 < 20 * zeros < len(entries)
    return Value(column, is_titled or by_listing, by_listing or (is_titled and yes_or_no), zeros > 0)


@once
def _lists_every_pair(sample: Sample) -> bool:
    """Then the rows alone say nothing, and some value has to."""
    listed = set(zip(*(sample[end].cells for end in find_ends(sample).columns), strict=True))
    sources, targets = ({pair[end] for pair in listed} for end in (0, 1))
    first, size = len(sources), len(sources | targets)
    if first < 2 or len(listed) < 4:
        return False
    if sources.isdisjoint(targets):
        return len(targets) > 1 and len(listed) >= 0.85 * first * len(targets)
    if sample.table.is_longer_than_sample:
        first -= 1  # the last one's rows are cut off
    unordered = {frozenset(pair) for pair in listed if pair[0] != pair[1]}
    return len(unordered) >= 0.85 * (first * (size - first) + first * (first - 1) / 2)


def gather(sample: Sample, value: Value | None) -> Links:
    links, cells = pairs.gather(sample, value and value.column)
    if value is None or cells is None:
        return links
    name = sample.name(value.column)
    blank = 0 if value.answers else np.nan
    try:
        entries = np.array(cells.texts, float)
        entries[np.isinf(entries)] = np.nan
    except ValueError:
        read = [entry_value(text) if text else blank for text in cells.texts]
        if None in read:
            odd = cells.texts[read.index(None)]
            if value.answers:
                raise InputError(
                    f"{quoted(odd)} in {name} says neither that two are tied nor that they are not."
                ) from None
            links.notes.append(f"Kept the ties whose weight is no number, such as {quoted(odd)}, without one.")
        entries = np.array(read, float)
    weights = entries[cells.places]
    links.edges = ties = replace(links.edges, weights=weights)
    zeros = int((weights == 0).sum())
    if value.decides and zeros:
        ties = ties.only(weights != 0)
        links.notes.append(f"Found no tie in {count(zeros, 'row')} where {name} is 0, no or empty.")
    elif zeros:
        note = f"Kept {count(zeros, 'row')} where {name} is 0. If that means no tie, choose it as the weight."
        links.notes.append(Caution(note) if 5 * zeros > len(weights) and not sample.konect else note)
    links.ties = without_missing(ties, links.notes, sample.options.missing) if value.answers else ties
    return links


def _read(sample: Sample, value: Value) -> RawGraph:
    return pairs.read(sample, gather(sample, value))
