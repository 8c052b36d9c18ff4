"""What answers such as Never, Monthly and Daily are worth."""

import re
from collections import Counter
from typing import NamedTuple

from netbuild.sources.files.options import Scale
from netbuild.sources.files.tables.evidence.rejections import asks_for_rejections
from netbuild.sources.files.values import MARKERS, MISSING_CODES, entry_value, number

MOST_ANSWERS = 15
_NUMBERED = re.compile(r"(-?\d+) ?[=.:)–-]? +\D.*|(-?\d+)[=:)]\D.*|\D.*\((-?\d+)\)")
_NONE = re.compile(
    r"""^(?:not?|never|none|nobody|nothing|unknown|stranger|me|myself|self|nie|niemals|nein|nicht|kein\w*|jamais|non
    |pas|aucun\w*|nunca|jamás|nada|não|ningun\w*|mai|nooit|nee|niet|geen|aldrig|aldri|nej|nigdy|никогда|нет|не)\b
    |\b(?:do\ not|don['’]?t|have\ not|haven['’]?t|(?:is|s)\ me|never\ (?:met|heard)
    |nicht|pas\ du\ tout|no\ l[oae]|disagree)\b""",
    re.VERBOSE,
)
# Steps on the usual scales: of time, of degree, and of acquaintance. The first that matches counts.
_STEPS = [
    (re.compile(rf"\b(?:{words})"), step)
    for words, step in (
        ("not (?:very|so|that|too|much|often)|almost never|hardly|barely|heard of|know of|by (?:name|sight)", 0.5),
        ("year|annual|jahr|jähr|an$|ann[ée]|año|ano$|anual|jaar|год", 1.5),
        ("quarter|semester|term$|trimest", 1.8),
        ("month|monat|mois|mensu|mes$|meses|mese|mês|mensal|mensil|maand|месяц", 2.5),
        ("fortnight|bi-?weekly|quincen", 3),
        ("week|woche|wöch|semain|hebdo|seman|settiman|wekelijks|недел", 3.5),
        ("day|daily|täg|tag$|jour$|jours|quotid|d[ií]as?$|di[aá]ri|giorn|dag|день|ежеднев", 4.5),
        ("always|constant|extremely|best|immer|toujours|siempre|sempre|altijd|всегда", 6),
        ("rare|seldom|infrequent|slight|little|low|weak|distant|selten|wenig|peu|rar[ao]|poco|zelden|редко", 1),
        ("acquaint|occasional|bekannt|gelegentlich|connaissance|conocid|ocasional", 2),
        ("some|moderate|medium|neutral|neither|fairly|manchmal|parfois|veces|vezes|volte|soms|иногда", 3),
        ("good|close|well|often|frequent|regular|a lot|high|strong$|agree|quite|oft|häufig|gut|eng|souvent", 4),
        ("menudo|frecuen|mucho|spesso|vaak|часто", 4),
        ("friend|freund|ami|amig|vriend|like", 3.2),
    )
]
_LESS = re.compile(r"less than|every (?:few|other|\d|two|couple)|almost|most|seltener|weniger als|moins d|menos de")
_MORE = re.compile(r"several|few times|twice|more than|multiple|times|mehr|plusieurs|varias|várias|più|meerdere")
_VERY = re.compile(r"\b(?:very|strongly|sehr|très|muy|muito|molto|heel|zeer|очень)\b")


class Worth(NamedTuple):
    weights: dict[str, float]  # from the lowest answer up; 0 is no tie, and less is a rejection
    is_clear: bool
    ticked: str = ""  # what a ticked box holds in place of an answer

    def of(self, answer: str) -> float:
        return self.weights.get(answer, float(answer == self.ticked != ""))


def step_of(answer: str) -> float | None:
    """Its place on a scale, good only for sorting; 0 for no tie.

    >>> sorted(["Daily", "2-3 times a week", "Never", "Once a week", "Less than once a month"], key=step_of)
    ['Never', 'Less than once a month', 'Once a week', '2-3 times a week', 'Daily']
    """
    text = answer.casefold()
    if (value := entry_value(answer)) is not None:
        return 0 if value != value or value in MISSING_CODES else value
    if asks_for_rejections(answer) and "disagree" not in text:
        return -1
    step = next((step for words, step in _STEPS if words.search(text)), None)
    if step != 0.5 and _NONE.search(text):
        return 0
    if step is None:
        return None
    times = min(int(digits[0]), 99) if (digits := re.search(r"\d{1,3}", text)) else 0
    more = -0.2 if _LESS.search(text) else 0.2 if _MORE.search(text) else 0
    return step + more + times / 1000 + (0.4 if step > 2 else -0.4) * bool(_VERY.search(text))


def worth_of(answers: Counter[str], given: Scale | None = None) -> Worth:
    """`answers` counts the blank ones too. Where the order is unclear, the commonest comes first, as no tie."""
    said = {answer.casefold(): weight for answer, weight in given or ()}
    filled = [answer for answer, _ in answers.most_common() if answer]
    steps = {answer: step_of(answer) for answer in filled}
    labels = [_NUMBERED.fullmatch(answer) for answer in filled]
    if (
        None in steps.values()
        and all(labels)
        and len({match[match.lastindex or 0] for match in labels if match}) == len(filled)
    ):
        steps = {match[0]: float(match[match.lastindex or 0]) for match in labels if match}
    ties = sorted((a for a in filled if (step := steps[a]) is None or step > 0), key=lambda answer: steps[answer] or 0)
    is_clear = len(ties) < 2 or len({steps[answer] for answer in ties} - {None}) == len(ties)
    are_numbers = all(number(answer) is not None for answer in ties)
    has_none = any(step == 0 and answer not in MARKERS and not number(answer) for answer, step in steps.items())
    has_none |= any(step is not None and step < 0 for step in steps.values())
    weights = {answer: min(steps[answer] or 0, 0.0) for answer in filled if answer not in ties}
    if not has_none and len(ties) > 1 and answers[""] < answers[ties[0] if is_clear else filled[0]]:
        # Codes may run either way, as 1 for yes and 2 for no do.
        is_clear &= not are_numbers or ties[-1] != filled[0]
        ties = ties[::-1] if are_numbers and not is_clear else ties
        weights[ties.pop(0)] = 0
    for place, answer in enumerate(ties, 1):
        weights[answer] = (number(answer) or 0) if are_numbers and is_clear else place
    weights = {answer: said.get(answer.casefold(), weight) for answer, weight in weights.items()}
    is_answered = all(answer.casefold() in said or steps[answer] == 0 for answer in filled)
    return Worth(dict(sorted(weights.items(), key=lambda item: item[1])), is_clear or is_answered)
