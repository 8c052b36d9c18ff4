"""Whether a question asks whom one would rather be without."""

import re

from netbuild.graph.signs import is_rejecting
from netbuild.sources.files.headers import words_of

_NOT = r"(?:not|never|(?:do|does|would|wo|ca|did)n\ ?t)"
_REJECTING = re.compile(
    rf"""\b(?:(?<!at\ )least|dis(?:like|trust)\w*|mistrust\w*|hates?|enem(?:y|ies)|reject\w*|avoid|bull(?:y|ie)\w*
    |annoy\w*|unfriendly|worst|unpopular|neg(?:ative)?|(?:conflicts?|argue|fight|trouble|disagree|clash)\ (?:\w+\ )?with
    |(?:difficult|hard|hardest)\ (?:\w+\ )?to\ (?:work|get)|difficult\ (?:relationship|colleague|people|person|tie)s?
    |(?:rather|prefer|like|want|choose)\ not
    |{_NOT}\ (?:you\ |really\ |at\ all\ )*(?:want|like|enjoy|trust|wish|choose|pick|prefer|invite|get\ (?:on|along))
    |(?:would|do)\ you\ (?:not|never)\ (?:sit|work|play)
    |ungern|wenigsten|ablehn\w*|unbeliebt|unsympathisch|keinen\ fall
    |(?:möchtest|willst|magst|würdest|möchten|wollen|mögen)\ (?:du|sie)\ (?:\w+\ ){{0,2}}nicht
    |(?<!au\ )moins|rejet\w*|(?:veux|voulez|aimes|aimez|aimerais|aimeriez|voudrais|souhaites)\ (?:\w+\ ){{0,2}}pas
    |(?<!al\ )(?<!lo\ )(?<!pelo\ )menos|rechaz\w*|rejei\w*
    |n[oã]o?\ (?:te\ |le\ )?(?:gust|gost|quier|quer|elegir|escolh)\w*
    |(?<!al\ )meno|rifiut\w*|non\ (?:ti\ )?(?:vorresti|vuoi|piace)
    |(?<!ten\ )minst|liever\ niet|niet\ (?:graag|leuk|aardig)
    |nie\ (?:lubisz|chcesz|chciał\w*)|najmniej|не\ (?:хотел\w*|хочешь|нрав\w*)|меньше\ всего)\b""",
    re.VERBOSE,
)
_SEEKING_HELP = re.compile(r"\b(?:when|if|help|helps|advice|resolve|defends?|protects?)\b")


def asks_for_rejections(text: str) -> bool:
    """
    >>> [asks_for_rejections(text) for text in ("Like least 1", "Who don't you want to sit with?", "dislike_2")]
    [True, True, True]
    >>> [asks_for_rejections(text) for text in ("Whom do you see at least weekly?", "Who helps if you are bullied?")]
    [False, False]
    """
    words = " ".join(words_of(text))
    found = _REJECTING.search(words)
    if found and found[0].startswith(
        ("bull", "conflict", "trouble", "argue", "fight", "disagree", "difficult", "hard")
    ):
        return not _SEEKING_HELP.search(words)
    return bool(found) or is_rejecting(text)
