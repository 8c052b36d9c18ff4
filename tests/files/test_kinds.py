"""Rosters, rejections, classes, mail logs and author lists: right, asked about or flagged, and never silently wrong."""

import csv
import io
import json
import random
import shlex
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest

import netbuild
from netbuild.cli import main
from netbuild.sources.files import UnclearColumns, read_path
from netbuild.sources.files.options import ROLES
from netbuild.wording import Caution
from tests.files.helpers import edges_of, notes_of, pairs, read
from tests.files.kinds import KINDS, Sheet, among_others, drawn, outcome, turned, untitled_pairs
from tests.shared_data import DATA, needs_data

EXPORTS = Path(__file__).parent / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text("utf-8"))


def warnings_of(reading):
    return [note for note in reading.draft.notes if isinstance(note, Caution)]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_export_gives_its_answer_with_no_option(name):
    expected = EXPECTED[name]
    if "format" in expected:
        with pytest.raises(netbuild.InputError, match=expected["format"]):
            netbuild.read(EXPORTS / name)
        return
    network = netbuild.read(EXPORTS / name)
    assert (network.node_count, network.edge_count) == (expected["nodes"], expected["edges"])
    assert list(network.labels) == expected.get("names", list(network.labels))
    assert set(expected.get("some", ())) <= set(network.labels)
    assert not warnings_of(read_path(EXPORTS / name))


@needs_data
def test_a_real_library_gives_its_authors():
    assert netbuild.read(DATA / "files" / "zotero_library.csv", project=True, component="all").node_count == 28


ONCE_WRONG = {
    "untitled_pairs": (88, 95, 137, 10213, 30137, 30337, 31013, 34148, 34492, 34592),
    "nominations": (10065, 20008, 20284),
    "rejections": (75,),
    "lists_in_cells": (10232, 50972),
    "staff_list": (112, 50228, 50981, 60070),
    "restarting_ids": (60358, 60736),
    "author_lists": (10033, 70871, 70916),
    "attendance": (356,),
}


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_a_random_network_among_other_columns_is_never_silently_wrong(kind):
    sheets = {seed: drawn(kind, seed) for seed in [*range(30), *ONCE_WRONG.get(kind.__name__, ())]}
    outcomes = {seed: outcome(text, sheet.ties) for seed, (sheet, text) in sheets.items()}
    assert [seed for seed, found in outcomes.items() if found == "silently wrong"] == []
    # A reader that always asked would pass that.
    assert Counter(outcomes.values())["right"] >= (15 if kind is untitled_pairs else 26)


PEOPLE = ["Edda Falk", "Hugo Ito", "Kaja Moro", "Léo Nagy", "Nour Pohl", "Pia Rey", "Rasa Sato", "Tuva Uhl"]
NAMED = {one: [PEOPLE[(place + step) % 8] for step in (1, 3)] for place, one in enumerate(PEOPLE)}
SHUNNED = {one: PEOPLE[(place + 4) % 8] for place, one in enumerate(PEOPLE)}
TIES = pairs((one, other) for one, others in NAMED.items() for other in others)


def roster(owner, question, no, *yes, stacked=False):
    rows = [[one, *(yes[at % len(yes)] if o in NAMED[one] else no for at, o in enumerate(PEOPLE))] for one in PEOPLE]
    return Sheet([owner, *map(question.format, PEOPLE)], rows, TIES, stacked)


def survey(titles):
    return Sheet(titles.split("/"), [[one, *NAMED[one], SHUNNED[one]] for one in PEOPLE], TIES)


def signed(titles, tie, rejection):
    rows = [[one, other, tie] for one in PEOPLE for other in NAMED[one]]
    return Sheet(titles.split("/"), rows + [[*pair, rejection] for pair in SHUNNED.items()], TIES)


def classes(titles, *groups):
    rows = [[group, one + 1, (one + 1) % 8 + 1, (one + 3) % 8 + 1] for group in groups for one in range(8)]
    ties = pairs((f"{one} ({group})", f"{other} ({group})") for group, one, *others in rows for other in others)
    return Sheet(titles.split("/"), rows, ties)


def mails(titles, sign):
    at = {one: f"{one.split()[1].lower()}@example.org" for one in PEOPLE}
    rows = [[at[one], at[first], at[second]] for one, (first, second) in NAMED.items()]
    rows += [[sender, f"{first}{sign}{second}", ""] for sender, first, second in rows[:4]]
    return Sheet(titles.split("/"), rows, pairs(map(at.get, tie) for tie in TIES))


def papers(titles, form, sign):
    cited = {one: form.format(*one.split(), one[0]) for one in PEOPLE}
    lists = [[cited[one] for one in PEOPLE[start : start + 2 + start % 2]] for start in range(7)]
    rows = [[sign.join(names), f"On the tides of year {place}"] for place, names in enumerate(lists)]
    return Sheet(titles.split("/"), rows, pairs(pair for names in lists for pair in combinations(names, 2)))


def authorships(titles):
    works = {f"W{start}": [PEOPLE[(start + step) % 8] for step in range(3)] for start in range(8)}
    places = ("first", "middle", "last")
    rows = [[work, *author] for work, names in works.items() for author in zip(names, places, strict=True)]
    return Sheet(titles.split("/"), rows, pairs(pair for names in works.values() for pair in combinations(names, 2)))


SECOND_SPELLINGS = [
    roster("Il tuo nome", "Con chi parli? [{}]", "Mai", "A volte", "Spesso"),
    roster("Naam", "Hoe vaak spreek je - {}", "Nooit", "Soms", "Vaak", stacked=True),
    roster("Please pick yourself", "{} - How close are you?", "0", "1", "4"),
    roster("Seu nome", "Você conhece: {}", "Não", "Sim"),
    survey("Kind/Freund 1/Freund 2/Neben wem möchtest du nicht sitzen?"),
    survey("Student/First choice/Second choice/Who would you least like to work with?"),
    survey("Alunno/Scelta 1/Scelta 2/Rifiuto 1"),
    signed("rater/ratee/trust", 3, -8),
    signed("Quelle/Ziel/Beziehung", "Freund", "Feind"),
    signed("Actor 1/Actor 2/Sign", "pos", "neg"),
    classes("classe/élève/ami 1/ami 2", "6A", "6B", "5A"),
    classes("Village/Respondent no/Contact 1/Contact 2", "Oru", "Pell", "Quen"),
    mails("Absender/Empfänger/CC", "; "),
    mails("Remitente/Para/Copia", ", "),
    mails("Nadawca/Odbiorca/Kopia", ";"),
    papers("AF/TI", "{1}, {0}", "; "),
    papers("Author(s)/Paper title", "{2}. {1}", ", "),
    papers("Autores/Título", "{1}, {2}.", "; "),
    papers("Författare/Titel", "{1}, {0}", " and "),
    papers("creators/name", "{0} {1}", " | "),
    authorships("work_id/author_name/author_position"),
]


@pytest.mark.parametrize("sheet", SECOND_SPELLINGS, ids=lambda sheet: sheet.titles[0])
@pytest.mark.parametrize("width", [0, 15, 90])
@pytest.mark.parametrize("is_turned", [False, True])
def test_a_second_spelling_is_right_with_no_option(sheet, width, is_turned):
    wide = among_others(turned(sheet) if is_turned else sheet, random.Random(width), width - len(sheet.titles))
    assert outcome(wide.text(), sheet.ties) == "right"


def test_each_grid_is_a_type_and_its_scale_gives_the_weights():
    talk, lunch = (
        roster("Name", "Talk [{}]", "Never", "Rarely", "Often"),
        roster("Name", "Lunch [{}]", "No", "Yes"),
    )
    both = Sheet(talk.titles + lunch.titles[1:], [a + b[1:] for a, b in zip(talk.rows, lunch.rows, strict=True)], TIES)
    weights = read(both.text()).draft.network().edges.groupby("type", observed=True)["weight"].agg(set)
    assert weights.to_dict() == {"Talk": {1, 2}, "Lunch": {1}}


def test_to_and_cc_are_types():
    assert set(read(mails("From/To/Cc", "; ").text()).draft.network().edges["type"]) == {"To", "Cc"}


@pytest.mark.parametrize("sheet", [survey("Name/Like 1/Like 2/Like least"), signed("from/to/weight", 1, -1)])
def test_rejections_are_counted_and_can_be_brought_back(sheet, tmp_path):
    (path := tmp_path / "signed.csv").write_text(sheet.text(), "utf-8")
    assert "8 negative rows" in " ".join(netbuild.read(path).notes)
    assert netbuild.read(path, negative_ties=True).edge_count == len(TIES | pairs(SHUNNED.items()))


def test_a_stray_cell_does_not_stop_a_wide_export():
    sheet = among_others(papers("Authors/Title", "{1} {2}.", "; "), random.Random(0), 30)
    sheet.rows[3].append("stray")
    assert outcome(sheet.text(), sheet.ties) == "right with a warning"


def table(titles, row, rows=40):
    chance, text = random.Random(0), io.StringIO()
    csv.writer(text).writerows([titles.split("/"), *(row(chance.choice, place) for place in range(rows))])
    return text.getvalue()


SMALL = range(1, 9)
DOUBTFUL = {
    "look like years": table("born/died", lambda pick, _: (pick(range(1900, 1960)), pick(range(1940, 2020)))),
    "look like dates": table("a/b", lambda pick, _: [f"2025-03-0{pick(SMALL)}" for _ in "ab"]),
    "look like yes and no": table("open/cited", lambda pick, _: (pick(["True", "False"]), pick(["True", "False"]))),
    "look like a few codes": table("paper/position", lambda pick, at: (f"W{at // 3}", pick(["first", "mid", "last"]))),
    "answers on a scale": table("Q1/Q2", lambda pick, _: [pick(["Never", "Sometimes", "Often"]) for _ in "ab"]),
    "rows give only 4": table("from/to", lambda pick, _: (pick("ABC"), "D"), 300),
    "disagree about who": table(
        "source/target/source_name/target_name", lambda pick, _: (pick(SMALL), pick(SMALL), pick(PEOPLE), pick(PEOPLE))
    ),
    "ids come back": table("batch/from/to", lambda pick, at: (f"b{at // 20}", at % 8 + 1, (at + 3) % 8 + 1)),
    "has one row": table("id/dept", lambda pick, at: (at, pick(["Lab", "Sales", "Print"]))),
    "looks like a node table": table(
        "Id/Label/birthdate/deathdate", lambda pick, at: (f"p{at}", f"P {at}", 1600 + at, 1620 + at)
    ),
    "rounded 8 ids": table("from/to", lambda pick, _: [f"1.2345{pick(SMALL)}E+17" for _ in "ab"]),
}


@pytest.mark.parametrize("cause", DOUBTFUL)
def test_a_doubt_names_its_cause(cause):
    try:
        said = warnings_of(read(DOUBTFUL[cause]))
    except UnclearColumns as question:
        said = [str(question)]
    assert cause in " ".join(said)


def test_a_row_of_totals_is_nobody():
    reading = read("Source,Target,Weight\nIla,Oren,2\nOren,Pax,3\nTotal,,5\n")
    assert reading.draft.labels == ("Ila", "Oren", "Pax") and "1 row of totals" in notes_of(reading)


UNTITLED = "k,l,m,n,o,p,q,r,s,t\n" + "".join(
    f"{group},{a},{b},{c},{a + b},{sign},kin,team {a % 2},{at},x\n"
    for at, (group, a, b, c, sign) in enumerate([("A", 1, 2, 3, "+"), ("A", 2, 4, 1, "-"), ("B", 1, 2, 4, "+")])
)
GIVEN_ROLES = [
    ({"person": "l", "names": ["m", "n"], "group": False}, "1-2 1-3 2-4 1-4"),
    ({"person": "l", "names": "m", "rejects": "n", "group": False, "sign": False}, "1-2 2-4"),
    ({"person": "l", "names": "m", "sign": "p", "weight": "o", "relation": "q", "group": False}, "1-2"),
    ({"person": "l", "names": "m", "group": "k", "sign": False}, "1_(A)-2_(A) 2_(A)-4_(A) 1_(B)-2_(B)"),
    ({"person": "l", "event": "k", "attributes": "r", "ignore": ["o", "p"]}, "1-A 2-A 1-B"),
    ({"person": "l", "roster": "t", "group": False}, "1-t 2-t"),
]


@pytest.mark.parametrize(("roles", "expected"), GIVEN_ROLES)
def test_every_role_has_a_keyword_and_a_flag(roles, expected, tmp_path, capsys):
    assert {role for given, _ in GIVEN_ROLES for role in given} == set(ROLES)
    ties = pairs(tie.replace("_", " ").split("-") for tie in expected.split())
    assert {frozenset(map(str, tie)) for tie in edges_of(read(UNTITLED, header=True, **roles).draft)} == ties
    (path := tmp_path / "table.csv").write_text(UNTITLED)
    flags = [[f"--{role}", *columns] if columns else [f"--no-{role}"] for role, columns in roles.items()]
    assert main(["info", str(path), "--json", "--header", "--component", "all", *sum(flags, [])]) == 0  # noqa: RUF017
    assert json.loads(capsys.readouterr().out)["edges"] == len(ties)


QUESTIONS = {
    "columns": among_others(signed("kuka/kenet/mitä", "a", "a"), random.Random(4), 40).text(),
    "scale": roster("Nimi", "Kenelle puhut? [{}]", "Kylmä", "Haalea", "-1 kuuma").text(),
    "weight": "ego,alter,advice,friend\n1,2,1,0\n1,3,0,1\n2,3,1,1\n2,1,0,0\n3,1,1,0\n3,2,0,1\n",
    "group": classes("erä/from/to/x", 1, 2).text() + "3,1,2,3\n3,2,3,1\n3,3,1,2\n",
}


@pytest.mark.parametrize("about", QUESTIONS)
def test_the_commands_in_a_question_work(about, tmp_path, capsys):
    (path := tmp_path / "it's mine.csv").write_text(QUESTIONS[about], "utf-8")
    assert main(["info", str(path), "--json"]) == 2
    commands = [line for line in capsys.readouterr().err.splitlines() if line.startswith("  netbuild ")]
    assert commands
    for command in commands:
        assert main(shlex.split(command)[1:]) == 0, command
        assert json.loads(capsys.readouterr().out)["edges"] > 0
