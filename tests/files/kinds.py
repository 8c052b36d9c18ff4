"""A random network, written as each kind of table that people keep, in several spellings and among other columns."""

import csv
import io
import json
import random
from itertools import combinations, product
from typing import NamedTuple

from netbuild.sources.files import UnclearColumns
from netbuild.sources.selection import Selection, two_kinds
from netbuild.wording import Caution
from tests.files.helpers import edges_of, pairs, read

OUTCOMES = ("right", "right with a warning", "asked", "wrong with a warning", "silently wrong")

GIVEN = "Ansa Bram Céline Dov Edda Faruk Gry Hugo Ines Jonas Kaja Léo Mirel Nour Otto Pia Quin Rasa Søren Tuva".split()  # noqa: SIM905
FAMILY = "Aker Brandt Costa Dufour Eng Falk Göbel Haas Ito Jung Kaya Lo Moro Nagy Oduya Pohl Rey Sato Toth Uhl".split()  # noqa: SIM905
WORDS = "rivers crowds trust decay growth trade signals markets tides maps noise cities seeds rumours".split()  # noqa: SIM905


class Sheet(NamedTuple):
    """`ties` are between people: of papers and authors, those who wrote one together."""

    titles: list
    rows: list
    ties: set
    stacked: bool = False  # codes above the titles, and a line of JSON below

    def text(self, delimiter=","):
        top = [self.titles]
        if self.stacked:
            codes = [f"Q{place}" for place in range(len(self.titles))]
            top = [codes, self.titles, [json.dumps({"ImportId": code}) for code in codes]]
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows([*top, *self.rows])
        return text.getvalue()


def _names(chance, size=None, form="{given} {family}"):
    size = size or chance.randint(8, 20)
    parts = zip(chance.sample(GIVEN, size), chance.sample(FAMILY, size), strict=True)
    return [form.format(given=given, family=family, initial=given[0]) for given, family in parts]


def _anyone(chance):
    """Names, or ids."""
    size = chance.randint(8, 20)
    ids = [list(range(1, size + 1)), chance.sample(range(100, 999), size), [f"P{n:02}" for n in range(1, size + 1)]]
    return chance.choice([_names(chance), _names(chance, form="{given}"), *ids])


def _choices(chance, people, least=1, most=3):
    return {one: chance.sample([o for o in people if o != one], chance.randint(least, most)) for one in people}


def _listed(named):
    return [(one, other) for one, others in named.items() for other in others]


def _padded(cells, width):
    return [*cells, *[""] * (width - len(cells))]


def edge_list(chance):
    titles = chance.choice(["Source/Target", "from/to", "Von/Nach", "Person A/Person B", "ego/alter", "origen/destino"])
    listed = _listed(_choices(chance, _anyone(chance)))
    return Sheet(titles.split("/"), listed, pairs(listed))


def untitled_pairs(chance):
    """The titles are in a language that netbuild does not know."""
    titles = chance.choice(["kuka/kenet", "ki/kit", "kim/kimi", "asker/asked", "x/y"])
    return edge_list(chance)._replace(titles=titles.split("/"))


def signed_edges(chance):
    title, tie, rejection = chance.choice(
        [
            ("Weight", 2, -1),
            ("Vorzeichen", "+", "-"),
            ("sign", 1, -1),
            ("rating", 7, -10),
            ("Relation", "like", "dislike"),
            ("Valence", "positive", "negative"),
            ("tipo", "amigo", "enemigo"),
        ]
    )
    sheet = edge_list(chance)
    distinct = list({frozenset(row): row for row in sheet.rows}.values())
    rows = [(*row, rejection if place % 3 == 1 else tie) for place, row in enumerate(distinct)]
    return Sheet([*sheet.titles, title], rows, pairs(row[:2] for row in rows if row[2] == tie))


def nominations(chance):
    owner, question = chance.choice(
        [("Name", "Friend {}"), ("Schüler", "Freund {}"), ("Élève", "Choix {}"), ("student_id", "nom_{}")]
    )
    named = _choices(chance, _anyone(chance))
    rows = [[one, *_padded(others, 3)] for one, others in named.items()]
    return Sheet([owner, *map(question.format, (1, 2, 3))], rows, pairs(_listed(named)))


def rejections(chance):
    owner, liked, disliked = chance.choice(
        [
            ("Pupil", "Who do you want to sit with? ({})", "Who do you not want to sit with? ({})"),
            ("Name", "Am liebsten {}", "Am wenigsten gern {}"),
            ("Alumno", "Elección {}", "Rechazo {}"),
            ("Élève", "Choix {}", "Rejet {}"),
            ("id", "like_{}", "dislike_{}"),
            ("Child", "Positive nomination {}", "Negative nomination {}"),
        ]
    )
    named = _choices(chance, _anyone(chance), 4, 4)
    titles = [owner, *(question.format(place) for question in (liked, disliked) for place in (1, 2))]
    rows = [[one, *others] for one, others in named.items()]
    return Sheet(titles, rows, pairs((row[0], other) for row in rows for other in row[1:3]))


def lists_in_cells(chance):
    titles = chance.choice(["Name/Friends", "Your name/Whom do you ask for help?", "Nom/Amis", "Nimi/Kaverit"])
    named, sign = _choices(chance, _names(chance)), chance.choice([", ", "; ", ";", "|"])
    return Sheet(titles.split("/"), [[one, sign.join(others)] for one, others in named.items()], pairs(_listed(named)))


def staff_list(chance):
    titles = chance.choice(["Employee/Manager", "EmployeeID/ReportsTo", "Mitarbeiter/Vorgesetzter", "Nom/Responsable"])
    people = _anyone(chance)
    rows = [[one, chance.choice(people[: place // 2 + 1]) if place else ""] for place, one in enumerate(people)]
    return Sheet(titles.split("/"), rows, pairs(rows[1:]))


def roster(chance):
    owner, question, scale = chance.choice(
        [
            ("Wie heißt du?", "Wie oft sprichst du mit …? [{}]", ["Nie", "Selten", "Oft"]),
            ("Votre nom", "À qui demandez-vous conseil ? - {}", ["Jamais", "Parfois", "Souvent"]),
            ("Nombre", "¿Con quién trabajas? [{}]", ["No", "Sí"]),
            ("Who are you?", "How well do you know {}?", ["Not at all", "A little", "Very well"]),
            ("respondent", "advice_{}", [0, 1, 2, 3]),
            ("Select your name", "Contact - {}", ["1 - Never", "2 - Monthly", "3 - Weekly", "4 - Daily"]),
            ("Your name", "Tick your friends [{}]", ["", "x"]),
        ]
    )
    people = _names(chance)
    named = _choices(chance, people, 2, 4)
    answering = chance.sample(people, len(people) - 2)
    rows = [[one, *(chance.choice(scale[1:]) if o in named[one] else scale[0] for o in people)] for one in answering]
    ties = pairs((one, other) for one in answering for other in named[one])
    return Sheet([owner, *map(question.format, people)], rows, ties, stacked=chance.random() < 0.4)


def two_grids(chance):
    people = _names(chance, chance.randint(6, 12))
    grids = {question: _choices(chance, people) for question in ("Advice", "Lunch", "Whom would you rather not join?")}
    titles = ["Name", *(f"{question} [{one}]" for question, one in product(grids, people))]
    rows = [[one, *("Yes" if o in named[one] else "No" for named in grids.values() for o in people)] for one in people]
    return Sheet(titles, rows, pairs(_listed(grids["Advice"]) + _listed(grids["Lunch"])))


def restarting_ids(chance):
    group, owner, question = chance.choice(
        [("Klasse", "Nr", "Freund {}"), ("school", "pupil", "friend_{}"), ("Turma", "Aluno", "Amigo {}")]
    )
    is_long = chance.random() < 0.5
    rows, ties = [], set()
    for name in ("5a", "5b", "6a"):
        named = _choices(chance, range(1, chance.randint(7, 14)), 2, 2)
        rows += [[name, *pair] for pair in _listed(named)] if is_long else [[name, a, *b] for a, b in named.items()]
        ties |= pairs((f"{a} ({name})", f"{b} ({name})") for a, b in _listed(named))
    return Sheet([group, *(["from", "to"] if is_long else [owner, *map(question.format, (1, 2))])], rows, ties)


def mail_log(chance):
    titles = chance.choice(
        [
            "From/To/Cc/Bcc",
            "Von/An/Kopie/Blindkopie",
            "De/À/Cc/Cci",
            "sender_address/to_recipients/cc_recipients/bcc_recipients",
            "From: (Address)/To: (Address)/CC: (Address)/BCC: (Address)",
            "Lähettäjä/Vastaanottaja/Kopio/Piilokopio",
        ]
    )
    names = {f"u{place}@example.org": name for place, name in enumerate(_names(chance))}
    form, sign = chance.choice(["{0}", "{1} <{0}>"]), chance.choice([", ", "; "])
    rows, ties = [], set()
    for _ in range(40):
        sender, *others = chance.sample(list(names), 6)
        parts = [[sender], others[: chance.randint(1, 2)], others[2 : chance.randint(2, 4)], others[4:]]
        parts[3] *= chance.random() < 0.15
        rows.append([sign.join(form.format(one, names[one]) for one in part) for part in parts])
        ties |= pairs((sender, reader) for part in parts[1:] for reader in part)
    return Sheet(titles.split("/"), rows, ties)


def author_lists(chance):
    authors, title, form, sign = chance.choice(
        [
            ("AU", "TI", "{family}, {initial}", "; "),
            ("Authors", "Article Title", "{family}, {initial}", "; "),
            ("Authors", "Title", "{family} {initial}.", "; "),
            ("Authors", "Title", "{family} {initial}.", ", "),
            ("Authors", "Document Title", "{family}, {initial}.", ", "),
            ("authorships.raw_author_name", "title", "{given} {family}", "|"),
            ("Autoren", "Titel", "{family}, {given}", "; "),
            ("Auteurs", "Titre", "{given} {family}", ", "),
            ("author", "title", "{family}, {given}", " and "),
            ("Tekijät", "Nimeke", "{family}, {given}", "; "),
        ]
    )
    people = _names(chance, form=form)
    papers = [chance.sample(people, chance.randint(1, 4)) for _ in range(chance.randint(8, 30))]
    rows = [[sign.join(paper), f"{_phrase(chance).capitalize()} {place}"] for place, paper in enumerate(papers)]
    rows.append([chance.choice(["[Anonymous]", "[No author name available]", ""]), "Editorial"])
    return Sheet([authors, title], rows, pairs(pair for paper in papers for pair in combinations(paper, 2)))


def attendance(chance):
    titles = chance.choice(["person/event", "Member/Club", "Teilnehmer/Veranstaltung", "director_name/company"])
    people = _names(chance)
    events = {f"Friends of {word}": chance.sample(people, chance.randint(3, 5)) for word in chance.sample(WORDS, 8)}
    rows = [[one, event] for event, one in _listed(events)]
    return Sheet(titles.split("/"), rows, pairs(pair for those in events.values() for pair in combinations(those, 2)))


KINDS = [edge_list, untitled_pairs, signed_edges, nominations, rejections, lists_in_cells, staff_list, roster]
KINDS += [two_grids, restarting_ids, mail_log, author_lists, attendance]


def _phrase(chance):
    return "{} of {} and {}".format(*chance.sample(WORDS, 3))


_DISTRACTIONS = {
    "Year/PY/Jahr/created": lambda chance: chance.randint(2005, 2024),
    "Cited by/U1/U2/Age/Pages/Seiten/views/Q7": lambda chance: chance.randint(1, 15),
    "is_open/Finished/retracted/aktiv/Consent": lambda chance: chance.choice(["True", "False"]),
    "Timestamp/Date Added/Zeitstempel/modified": lambda chance: f"2025-03-{chance.randint(10, 28)} 09:30:00",
    "unix/logged": lambda chance: chance.randint(1_600_000_000, 1_700_000_000),
    "Keywords/Tags/DE/Schlagwörter": lambda chance: "; ".join(chance.sample(WORDS, chance.randint(1, 4))),
    "Language/Status/position/Sprache": lambda chance: chance.choice(["en", "de", "fr"]),
    "Latitude/Progress/fwci": lambda chance: round(chance.uniform(1, 90), 3),
    "Abstract/Comments/Bemerkung": lambda chance: f"We look at the {_phrase(chance)}, and at {_phrase(chance)}.",
    "Key/ResponseId/UT/uuid": lambda chance: f"R_{chance.getrandbits(40):x}",
    "Extra/Archive/Series/Funding": lambda chance: "",
}


def among_others(sheet, chance, others):
    """With so many distracting columns put anywhere but inside a series or a grid."""
    titles, rows = list(sheet.titles), [list(row) for row in sheet.rows]
    for _ in range(others):
        spellings, cell = chance.choice(list(_DISTRACTIONS.items()))
        title = chance.choice(spellings.split("/"))
        while title in titles:
            title = f"{chance.choice(['Main', 'Other', 'Original', 'Local', 'Latest'])} {title}"
        first, last = (titles.index(sheet.titles[end]) for end in (0, -1))
        place = chance.choice([chance.randint(0, first + 1), chance.randint(last + 1, len(titles))])
        titles.insert(place, title)
        for row in rows:
            row.insert(place, cell(chance))
    return sheet._replace(titles=titles, rows=rows)


def turned(sheet):
    """With its first column last."""
    return sheet._replace(titles=[*sheet.titles[1:], sheet.titles[0]], rows=[[*r[1:], r[0]] for r in sheet.rows])


def drawn(kind, seed):
    """The sheet, up to 90 columns wider than it needs to be, and its text."""
    chance = random.Random(f"{kind.__name__} {seed}")
    sheet = kind(chance)
    sheet = among_others(turned(sheet) if seed % 5 == 4 else sheet, chance, [0, 2, 5, 12, 85, 3][seed % 6])
    return sheet, sheet.text(chance.choice(",,;\t"))


def outcome(text, ties):
    """One of OUTCOMES. People who share events are tied, as the app offers in one click."""
    try:
        draft = read(text).draft
    except UnclearColumns:
        return "asked"
    is_warned = any(isinstance(note, Caution) for note in draft.notes)
    is_right = edges_of(Selection(project=True).apply(draft) if two_kinds(draft) else draft) == ties
    return OUTCOMES[is_warned if is_right else 4 - is_warned]
