"""What the words of a header say about its columns."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import Literal


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_ENDS = [
    pair.split("/")
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg src/target source/destination
    source/dest origin/destination origin/dest sender/receiver sender/recipient ego/alter start/end
    head/tail parent/child follower/followee follower/followed citing/cited caller/callee quelle/ziel
    von/nach source/cible origen/destino origem/destino fuente/destino bron/doel источник/цель
    vertex1/vertex2""".split()  # noqa: SIM905
]
_OPPOSITES = [*_ENDS, *(pair.split("/") for pair in _set("home/away winner/loser calling/called white/black"))]
_TIMES = ("start", "end")
_NODE_WORDS = _set(
    """node vertex id name person people user actor member friend contact author coauthor character
    employee manager colleague student partner gene protein city airport station company account page
    item entity neighbor neighbour col column var knoten nom nombre"""
) | {word for pair in _ENDS for word in pair}
_DETAIL_WORDS = _set(
    """weight weights w value strength count type kind label time timestamp date year sign rating score
    distance cost length note notes comment relation relationship interaction directed color colour key
    index unnamed row no nr edgeid id gewicht poids peso"""
)
# What a column's nodes are: people, people in relation to the row's own, or what people share.
_KINDS: dict[Literal["person", "role", "thing"], frozenset[str]] = {
    "person": _set(
        """person people name member user actor author coauthor character employee emp staff student pupil child
        respondent participant attendee guest director woman women man men player customer individual researcher
        inventor scientist artist musician cast senator legislator developer contributor volunteer worker
        star crew reporter attendant creator organizer organiser row left nom nombre naam schüler mitarbeiter autor
        autoren autori auteur teilnehmer verfasser alumno aluno élève leerling автор авторы 作者 著者"""
    ),
    "role": _set(
        """friend manager mgr boss supervisor superior report reportsto mentor mentee advisor adviser advice
        nominee nomination nominated choice pick alter contact colleague coworker collaborator partner spouse parent
        peer buddy teammate classmate neighbor neighbour follower following follow know connection referrer referred
        recruiter father mother reviewer mention invitee responsable jefe leidinggevende
        bestfriend linemanager freund freundin chef vorgesetzter ami amie amigo amiga vriend"""
    ),
    "thing": _set(
        """event club group project paper title article publication doi movie film item product course class
        committee board company firm organization organisation org team meeting session party venue tag topic keyword
        skill repo repository book song album band affiliation department dept activity society hobby interest
        conference workshop patent bill school forum thread channel membership column right verein veranstaltung
        work titel titre título titulo titolo"""
    ),
}
# With a number after them these ask for a person; without, they may be counts.
_NUMBERED_ROLES = _set("like liked dislike disliked reject rejection choix rejet wahl elección rechazo scelta keuze")
_FILLERS = _set("id ids no nr number code key to by of the your my")
_ORDINALS = _set("first second third fourth fifth one two three four five st nd rd th")
_COUNTS = _set("n num number count total many")
_TIE_WORDS = (_KINDS["role"] | _COUNTS) | _set(
    """is are has have a of edge link tie tied linked connected friendship relation relationship exists present
    attended attends attendance member weight value strength w freq frequency times interaction message email call
    meeting amount adjacent talk trust like work with to met talked spoke knew help helped ask asked
    interact interacted collaborate collaborated collaboration communicate communication married kin"""
)
_TIME_WORDS = _set(
    """t ts time timestamp datetime date day week month year hour start end since wave period step round term semester
    season datum zeit jahr welle année fecha año ano anno jaar"""
)
_RELATION_WORDS = _set(
    """type kind relation relationship interaction layer edgetype tietype linktype relationtype relationshiptype
    interactiontype connectiontype predicate"""
)
_QUANTITY_WORDS = _COUNTS | _set(
    """age score rating rank size height weight length width price cost amount income salary percent pct rate ratio
    duration distance volume issue page pages cited citations goals points mean avg max min sum level grade"""
)
_RESPONDENT_WORDS = _set("ego egoid respondent resp participant interview interviewee informant case")
_GROUP_WORDS = _RESPONDENT_WORDS | _set(
    """class classroom classid school schoolid schid village household hh hhid site cohort section company firm
    organization organisation graph netid klasse schule dorf classe école ecole clase aula curso escuela colegio turma
    escola scuola klas klass skola klasa szkoła класс школа"""
)
_NAME_PARTS = re.compile(
    r"\w*(?:first|given|fore|last|family|sur|vor|nach|familien)names?|first|last|[fl]name|pr[eé]nom|nom|nombre"
    r"|apellidos?|nome|cognome|voornaam|achternaam"
)
_MAIL_PARTS = {
    "from": _set("from sender von absender de expéditeur remitente remetente da mittente van afzender från fra od от"),
    "to": _set(
        """to recipient recipients receiver receivers an empfänger à pour destinataire destinataires para destinatario
        destinatarios destinatari aan ontvanger till til do кому"""
    ),
    "copy": _set("cc bcc cci cco ccn copy copies kopie blindkopie copie copia cópia kopia dw udw копия"),
}
_MAIL_FILLERS = _set(
    "name names address addresses addr email emails e mail id ids list metadata header message x adresse"
)
_WHO_WORDS = _set("name label firstname lastname surname fullname sex gender birthdate dob geschlecht nom nombre")
_ADDRESS = re.compile(r"(?:e?mail|phone|mobile|telephone)(?:\d?(?:address|number|value))?|connectedon|url")
_TWINS = (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("one", "two"))
_WEIGHT_WORDS = frozenset({"weight", "edgeweight", "weights", "value", "strength", "gewicht", "poids", "peso"})
_ID_WORDS = ("id", "nodeid", "node", "key", "vertex")
_NAME_WORDS = ("label", "name", "nodelabel", "nodename", "fullname", "title")
_SUFFIXES = r"(?:node|vertex)?(?:id|name|label)?"


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell[:100].casefold())


@lru_cache(4096)
def words_of(cell: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:300])
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def node_pairs(cells: Sequence[str]) -> list[tuple[int, int]]:
    """The columns named like the two ends of an edge; more than one pair if that is unclear.

    >>> node_pairs(["Weight", "TARGET", "Source"]), node_pairs(["FromNodeId", "ToNodeId"])
    ([(2, 1)], [(0, 1)])
    """
    names = [_plain(cell) for cell in cells[:200]]
    places = {name: column for column, name in reversed(list(enumerate(names)))}
    exact: list[tuple[int, int]] = []
    suffixed: list[tuple[int, int]] = []
    times: list[tuple[int, int]] = []
    for start, end in _ENDS:
        for column, name in enumerate(names):
            suffix = name.removeprefix(start)
            if name.startswith(start) and end + suffix in places and re.fullmatch(_SUFFIXES, suffix):
                found = suffixed if suffix else times if (start, end) == _TIMES else exact
                found.append((column, places[end + suffix]))
    if names.count("source") == 1 == names.count("target"):
        return exact[:1]
    return exact or suffixed or (times if sum(map(bool, names)) == 2 else [])


def twin_pairs(cells: Sequence[str]) -> list[tuple[int, int]]:
    """The columns named alike but for a 1 and a 2, or an A and a B.

    >>> twin_pairs(["when", "Person A", "Person B"]), twin_pairs(["node1", "node2"])
    ([(1, 2)], [(0, 1)])
    """
    return [
        pair
        for pair, words in _alike_but_for(_TWINS, cells)
        if len(words) > 1 or (words[0].isalpha() and len(cells) > 2 and words[0] != "a")
    ]


def opposed_pairs(cells: Sequence[str]) -> list[tuple[int, int]]:
    """
    >>> opposed_pairs(["away_team", "home_team", "Start station", "End station", "From last name", "To last name"])
    [(1, 0), (2, 3)]
    """
    return [pair for pair, words in _alike_but_for(_OPPOSITES, cells) if {"first", "last"}.isdisjoint(words)]


def _alike_but_for(
    swaps: Iterable[Sequence[str]], cells: Sequence[str]
) -> Iterator[tuple[tuple[int, int], tuple[str, ...]]]:
    """Each pair of columns, with the words of the first."""
    places = {tuple(words_of(cell)): column for column, cell in enumerate(cells[:200])}
    for (words, column), (first, second) in product(places.items(), swaps):
        if first in words and (other := tuple(second if word == first else word for word in words)) in places:
            yield (column, places[other]), words


def sounds_like_nodes(cell: str) -> bool:
    return any(word in _NODE_WORDS or word.removesuffix("s") in _NODE_WORDS for word in words_of(cell))


def may_be_twin_ends(cell: str) -> bool:
    """True of id1, Person A and i; not of score1."""
    words = [word for word in words_of(cell) if all(word != first for first, _ in _TWINS)]
    return not words or sounds_like_nodes(words[-1]) or kind_of(words[-1]) in ("person", "role")


def sided_titles(first: str, second: str, titles: Mapping[int, str]) -> Iterator[tuple[int, int, str]]:
    """The columns that describe one end of an edge: each with its side, and the attribute's name.

    >>> list(sided_titles("id1", "id2", {2: "Class 1", 3: "when", 4: "Class 2"}))
    [(2, 0, 'class'), (4, 1, 'class')]
    """
    marks = [set(words_of(own)) - set(words_of(other)) for own, other in ((first, second), (second, first))]
    sides = [
        {
            " ".join(w for w in words_of(title) if w not in mark): c
            for c, title in titles.items()
            if mark & set(words_of(title))
        }
        for mark in marks
    ]
    for name in (name for name in sides[0] if name and name in sides[1] and sides[0][name] != sides[1][name]):
        yield from ((sides[side][name], side, name) for side in (0, 1))


def _known(word: str, words: frozenset[str]) -> str:
    """The word as the list has it, without a plural or a glued-on id; empty if it is not there."""
    forms = (word, word.removesuffix("s"), word.removesuffix("es"), re.sub("ies$", "y", word), word.removesuffix("id"))
    return next((form for form in forms if form in words), "")


def _telling_words(cell: str) -> list[str]:
    words = [word for word in words_of(cell) if not word.isdigit() and word not in _FILLERS and word not in _ORDINALS]
    return [word for word in words if word not in ("name", "names")] or words


def kind_word(cell: str) -> str:
    """The last word that names a kind of node: "member" in "Team members"."""
    if words_of(cell)[-1:] == ["name"] and not any(
        _known(word, kinds) for word in words_of(cell)[:-1] for kinds in _KINDS.values()
    ):
        return "name"
    known = (_known(word, words) for word in reversed(_telling_words(cell)) for words in _KINDS.values())
    return next(filter(None, known), "")


def kind_of(cell: str) -> str | None:
    """
    >>> [kind_of(title) for title in ("person_id", "Event name", "Friend 2", "Age")]
    ['person', 'thing', 'role', None]
    """
    word = kind_word(cell)
    return next((kind for kind, words in _KINDS.items() if word in words), None)


def kind_name(cell: str) -> str:
    """
    >>> [kind_name(title) for title in ("person_id", "Authors", "Gala", "Name")]
    ['person', 'author', 'gala', 'person']
    """
    word = kind_word(cell)
    return "person" if word == "name" else word or " ".join(_telling_words(cell))


def kind_names(people_title: str, event_title: str) -> tuple[str, str]:
    """Names from which `people_first` can tell who the people are.

    >>> kind_names("Crew", "Film"), kind_names("AU", "TI"), kind_names("x", "Name")
    (('crew', 'film'), ('author', 'paper'), ('person', 'event'))
    """
    people = "author" if is_authors_tag(people_title) else kind_name(people_title)
    event = kind_name(event_title)
    if len(event) < 3 or kind_of(event) == "person":
        event = "paper" if people == "author" else "event"
    return people if len(people) > 1 and _rank(people) < _rank(event) else "person", event


def is_authors_tag(cell: str) -> bool:
    """The two-letter tags of bibliographic records."""
    return cell in ("AU", "AF", "A1")


def _rank(kind: str) -> int:
    return {"person": 0, "thing": 2}.get(kind_of(kind) or "", 1)


def people_first(kinds: Iterable[str]) -> list[str]:
    return sorted(kinds, key=_rank)


def refers_to_someone(cell: str) -> bool:
    """True of ReportsTo, Friend 2 and "Whom do you ask?"; not of "Number of friends" or "Friend's age"."""
    words = _telling_words(cell)
    if not words or words_of(cell)[0] in _COUNTS or "many" in words:
        return False
    if words[-1] in _NUMBERED_ROLES and cell[-1].isdigit():
        return True
    return bool(_known(words[-1], _KINDS["role"])) or (
        words[0] in ("who", "whom") and words[1:3] != ["are", "you"] and len(words) > 2
    )


def is_superior(cell: str) -> bool:
    return kind_word(cell) in ("manager", "mgr", "boss", "supervisor", "superior", "report", "reportsto")


def is_plural(cell: str) -> bool:
    word = kind_word(cell)
    return bool(word) and (
        word in ("people", "cast")
        or any(w != word == _known(w, frozenset({word})) and w[-1] == "s" for w in words_of(cell))
    )


def stem(cell: str) -> str:
    """What the titles of a series have in common.

    >>> stem("Friend 1"), stem("2nd friend"), stem("friend_B")
    ('friend', 'friend', 'friend')
    """
    words = [word for word in words_of(cell) if not word.isdigit() and word not in _ORDINALS]
    return " ".join(words[:-1] if len(words) > 1 and words[-1] in "abcdef" else words)


def without_number(cell: str) -> str:
    """
    >>> without_number("Advice #2"), without_number("2nd choice"), without_number("Whom do you ask?")
    ('Advice', 'choice', 'Whom do you ask?')
    """
    return (
        cell if stem(cell) == " ".join(words_of(cell)) else stem(cell).capitalize() if cell[0].isupper() else stem(cell)
    )


def is_title(cell: str) -> bool:
    """Whether it reads as a column's title rather than as a name."""
    words = _telling_words(cell)
    if cell.endswith("?") and len(words) > 2:
        return True
    return (
        sounds_like_nodes(cell) or is_detail(cell) or is_address(cell) or (bool(words) and all(map(kind_word, words)))
    ) or cell.casefold() in ("cc", "bcc", "subject")


def vouches_for_nodes(cell: str) -> bool:
    """Whatever the cells below look like. From and To may also be the ends of a span of time."""
    is_named = kind_of(cell) or sounds_like_nodes(cell) or refers_to_someone(cell) or is_id(cell)
    is_span = words_of(cell) in (["from"], ["to"], ["start"], ["end"])
    return bool(is_named or is_authors_tag(cell) or mail_part(cell)) and not (is_span or is_quantity(cell))


def is_time(cell: str) -> bool:
    return not _TIME_WORDS.isdisjoint(words_of(cell))


def is_quantity(cell: str) -> bool:
    return not _QUANTITY_WORDS.isdisjoint(words_of(cell)) and not is_id(cell) and not kind_of(words_of(cell)[-1])


def _is_just(cell: str, known: frozenset[str]) -> bool:
    words = [word for word in _telling_words(cell) if word not in ("num", "uuid", "network", "canvas")]
    return len(words) == 1 and words[0] in known


def is_respondent(cell: str) -> bool:
    return _is_just(cell, _RESPONDENT_WORDS)


def is_group(cell: str) -> bool:
    """A column within which people are often numbered from 1: class, school_id, ego."""
    return _is_just(cell, _GROUP_WORDS)


def are_name_parts(cells: Sequence[str]) -> bool:
    """
    >>> are_name_parts(["Recipient Last Name", "Recipient First Name"]), are_name_parts(["Author 1", "Author 2"])
    (True, False)
    """
    return len(cells) == 2 and all(_NAME_PARTS.fullmatch(_plain(cell)) for cell in cells)


def is_id(cell: str) -> bool:
    last = "".join(words_of(cell)[-1:])
    return last in ("id", "key", "no", "nr", "index", "row") or cell == "#" or kind_word(last) + "id" == last


def mail_part(cell: str) -> tuple[str, frozenset[str]] | None:
    """Whether it is a message's "from", "to" or "copy", and the words beside that.

    >>> mail_part("BCC: (Address)"), mail_part("Reply-To"), mail_part("ccRecipients")
    (('copy', frozenset({'address'})), None, ('copy', frozenset()))
    """
    words = {word for word in words_of(cell) if not word.isdigit()}
    rest = frozenset(words & _MAIL_FILLERS)
    parts = [part for part, known in _MAIL_PARTS.items() if words & known]
    is_known = all(any(word in known for known in _MAIL_PARTS.values()) for word in words - rest - {"s"})
    return (parts[-1], rest) if parts and is_known else None


def tells_who(cell: str) -> bool:
    """An attribute that one person does not have two of."""
    return not _WHO_WORDS.isdisjoint(words_of(cell)[-1:]) and kind_of(cell) in (None, "person")


def is_address(cell: str) -> bool:
    return _ADDRESS.fullmatch(_plain(cell)) is not None


def is_tie_value(cell: str) -> bool:
    """A column in which 0 means no tie: Weight, is_friend, n_emails."""
    return is_weight(cell) or (
        bool(words_of(cell)) and all(_known(word, _TIE_WORDS) for word in words_of(cell)) and not is_id(cell)
    )


def is_relation(cell: str) -> bool:
    return _plain(cell) in _RELATION_WORDS


def is_direction(value: str) -> bool:
    """Gephi's Type says this, and nothing about the relation."""
    return value.casefold() in ("directed", "undirected", "mutual", "mixed")


@lru_cache(256)
def edge_fields(names: tuple[str, ...]) -> tuple[str, str, dict[str, None]]:
    """Of an edge's named values: the weight's name, the type's, and those of no use."""
    weight = min(filter(is_weight, names), key=lambda name: _plain(name) != "weight", default="")
    relation = min(filter(is_relation, names), key=lambda name: _plain(name) == "type", default="")
    relation = relation or next((name for name in names if name.casefold() == "label"), "")
    return weight, relation, {name: None for name in names if name not in (weight, relation) and not is_id(name)}


def is_detail(cell: str) -> bool:
    """A column that describes an edge or numbers the rows."""
    return not cell or cell == "#" or _plain(cell).rstrip("0123456789") in _DETAIL_WORDS


def is_index(cell: str) -> bool:
    return _plain(cell) in ("", "unnamed0", "index")


def is_weight(cell: str) -> bool:
    return _plain(cell) in _WEIGHT_WORDS


def name_column(cells: Sequence[str]) -> int | None:
    return _first_of(_NAME_WORDS[:-1], cells)


def id_and_name(cells: Sequence[str]) -> tuple[int | None, int | None]:
    """The id column and the name column of a node table."""
    return _first_of(_ID_WORDS, cells), _first_of(_NAME_WORDS, cells)


def _first_of(words: Sequence[str], cells: Sequence[str]) -> int | None:
    names = [_plain(cell) for cell in cells]
    return next((names.index(word) for word in words if word in names), None)
