"""DOT. Where Graphviz takes a text, the edges here are those that its gvpr lists."""

import pytest

from netbuild import limits
from netbuild.errors import InputError
from tests.files.helpers import notes_of, read, ways_of


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        ("/* a */ strict /* b */ graph // c\n team /* { */ { a -- b }", "a-b"),
        ('graph "a \\"{\\" b"\n# 1 "x"\n{ a -- b }', "a-b"),
        ("graph { subgraph s { a } b; subgraph s { c } -- d }", "a-d c-d"),
        ("graph { subgraph s { a subgraph t { b } } x -- subgraph s {} y -- subgraph t {} }", "a-x b-x"),
        ("graph { subgraph s { edge [style=invis] } a -- b; subgraph s { b -- c } }", "a-b"),
        ('graph { a -- b [style="bold,invis"]; edge [style=invis]; a -- c [style=solid]; b -- c }', "a-c"),
        ("strict graph { a -- b; b -- a; a -- c; c -- a [style=invis] }", "a-b"),
        ("strict digraph { a -> b; a -> b; b -> a }", "a>b b>a"),
        ("digraph { a -> b [dir=none]; a -> c [dir=both]; a -> d [dir=back]; a -> e }", "a-b a-c a>e d>a"),
        ("graph { b -- a [dir=forward]; b -- c }", "b-c b>a"),
        ("graph { a--b---1 }", "-1-b a-b"),
        ("digraph { Mary-Jo->a-1->2b }", "Mary-Jo>a-1 a-1>2b"),
        (r'graph { "C\nick" -- "C\rita" -- "q\"" -- "w\\" }', r'C\nick-C\rita C\rita-q" q"-w\\'),
        ('graph { "a\\\nb" -- "a" + "c" }', "ab-ac"),
        (r'graph g { node [label="\G.\N"]; a -- b; b [label="\\N"] }', r"\N-g.a"),
        ('graph { "Zo&euml;" -- b; b [label="R&D&amp;&#233;"]; c [label=<&amp;lt;>]; b -- c }', "&lt;-R&D&é R&D&é-Zoë"),
        ("graph { {a b} [label=x]; a -- b }", "a-b"),
    ],
)
def test_edges(text, ways):
    assert ways_of(read(text).draft) == ways.split()


def test_an_invisible_node_stays_only_where_visible_edges_meet():
    reading = read(
        "graph { node [style=invis]; gap; fork; node [style=solid]; a -- fork -- b; a -- gap [style=invis] }"
    )
    assert reading.draft.labels == ("a", "b", "fork")
    assert "Dropped 1 invisible tie. Dropped 1 invisible node." in notes_of(reading)


@pytest.mark.parametrize("name", ["Mary - Jo", "Mary-", "O'Neil"])
def test_a_bare_name_that_is_not_one_word_is_refused(name):
    with pytest.raises(InputError, match=r"Line 2: .* is out of place"):
        read(f"graph {{\n{name} -- b }}")


def test_edges_between_subgraphs_are_counted_before_they_are_made(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 100)
    nodes = " ".join(map(str, range(20)))
    with pytest.raises(InputError, match="400 edges is past the limit"):
        read(f"graph {{ subgraph s {{ {nodes} }} -- subgraph s {{}} }}")
