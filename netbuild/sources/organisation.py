"""A generated organisation: a chart of who reports to whom, and informal ties that mostly stay within a department."""

import random
from collections import Counter
from collections.abc import Callable

import networkx as nx

REPORTS_TO, INFORMAL = "reports to", "informal"
CHIEF = "Chief executive"
_DRAWS_A_TIE = 20
# Each department, and the role of those in it who manage nobody.
DEPARTMENTS = {
    "Engineering": "Engineer",
    "Sales": "Sales rep",
    "Support": "Support agent",
    "Finance": "Accountant",
    "Design": "Designer",
    "Research": "Researcher",
    "Marketing": "Marketer",
    "Operations": "Planner",
    "Legal": "Lawyer",
    "Personnel": "Recruiter",
    "Purchasing": "Buyer",
    "Logistics": "Dispatcher",
}


def organisation(
    n: int, departments: int, span: int, informal: float, across: float, seed: random.Random
) -> nx.DiGraph:
    """A `reports to` edge runs up to the manager; an `informal` one is marked as undirected."""
    graph = nx.DiGraph()
    graph.add_node(CHIEF, department="Executive", level=1)
    names = list(DEPARTMENTS)[: min(departments, n - 1)]
    sizes = Counter(names) + Counter(seed.choices(names, k=n - 1 - len(names)))
    staff = {name: _add_department(graph, name, sizes[name], span) for name in names}
    everyone, wanted = list(graph), round(n * informal / 2)
    crossing = round(wanted * across)
    _add_informal(graph, wanted - crossing, lambda one: staff.get(graph.nodes[one]["department"], [one]), True, seed)
    _add_informal(graph, crossing, lambda _: everyone, False, seed)
    return graph


def _add_department(graph: nx.DiGraph, name: str, size: int, span: int) -> list[str]:
    """Filled level by level, so each manager but the last has `span` reports."""
    managers = (size + span - 2) // span
    people = [f"Head of {name}"]
    people += [f"{name} manager {number}" for number in range(1, managers)]
    people += [f"{DEPARTMENTS[name]} {number}" for number in range(1, size - len(people) + 1)]
    for place, person in enumerate(people):
        manager = people[(place - 1) // span] if place else CHIEF
        graph.add_node(person, department=name, level=graph.nodes[manager]["level"] + 1)
        graph.add_edge(person, manager, type=REPORTS_TO)
    return people


def _add_informal(
    graph: nx.DiGraph, wanted: int, candidates: Callable[[str], list[str]], within: bool, seed: random.Random
) -> None:
    """Fewer than `wanted` where free pairs run out."""
    everyone, department = list(graph), graph.nodes(data="department")
    for _ in range(_DRAWS_A_TIE * wanted):
        one = seed.choice(everyone)
        other = seed.choice(candidates(one))
        is_free = one != other and not graph.has_edge(one, other) and not graph.has_edge(other, one)
        if is_free and within == (department[one] == department[other]):
            graph.add_edge(one, other, type=INFORMAL, directed=False)
            if not (wanted := wanted - 1):
                return
