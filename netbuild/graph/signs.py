"""Which rows say that two people are at odds, and so are no ties."""

import re
from dataclasses import replace

import numpy as np

from netbuild.graph.details import Edges, as_number

SIGN_FIELDS = frozenset({"sign", "valence", "polarity"})

# The whole name has to reject: "conflict resolution" and "no conflict" do not.
_REJECTING = re.compile(
    r"""(?:(?:is|are|has|in|an?|strong(?:ly)?)\ )*
    (?:dis(?:like[sd]?|liking|trust(?:s|ed)?|esteem)|mistrusts?|hate[sd]?|hatred|enem(?:y|ies)|enmity|foes?
    |reject(?:s|ed|ions?)?|avoid(?:s|ed|ance)?|hostil(?:e|ity)|antagonis(?:m|tic|t)|antipathy|conflicts?
    |rival(?:s|ry)?|neg(?:ative)?|bull(?:y|ies|ied|ying)|like[sd]?\ least|least\ liked?
    |(?:do|does)(?:\ not|n\ ?t)\ (?:like|trust)|ablehnung|abneigung|feinde?|negativ|ennemie?s?|rejet|négatif
    |enemig[oa]s?|rechazo|negativ[oa]|vijand|negatief)
    (?:\ (?:of|with|to|by|ties?|edges?|links?|relation(?:ship)?s?|nominations?|affect|\d+))*""",
    re.VERBOSE,
)
_MINUS = re.compile(r"[-−](?:1(?:\.0+)?)?")


def is_rejecting(relation: str) -> bool:
    """
    >>> [is_rejecting(name) for name in ("Dislikes", "ENEMY_OF", "likeLeast", "-1", "conflict resolution", "likes")]
    [True, True, True, True, False, False]
    """
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", relation[:100]).casefold())
    return bool(_REJECTING.fullmatch(" ".join(words)) or _MINUS.fullmatch(relation.strip()))


def is_negative(sign: object) -> bool:
    """Of the value in a field called sign."""
    if isinstance(sign, str):
        return sign.strip().startswith(("-", "−")) or is_rejecting(sign)
    return as_number(sign) < 0


def with_rejections_marked(edges: Edges) -> Edges:
    """Beside those that a reader has marked: the rows of negative weight, and those of a rejecting relation."""
    marks = [] if edges.rejected is None else [edges.rejected]
    if edges.weights is not None:
        marks.append(edges.weights < 0)
    if edges.types is not None:
        marks.append(np.array([*map(is_rejecting, edges.names), False])[edges.types])
    rejected = np.any(marks, axis=0)
    return replace(edges, rejected=rejected if rejected.any() else None)
