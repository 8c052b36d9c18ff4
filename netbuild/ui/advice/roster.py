"""The people and groups of one network, as the page's lists offer them, and the question that wishes make of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from netbuild.advice.inputs import is_cost, look_up
from netbuild.advice.question import WITH_BUDGET, Question
from netbuild.graph.network import Network
from netbuild.sources.selection import value_text
from netbuild.ui.state.wishes import Pick, Wishes
from netbuild.wording import listing

LISTED = 5000  # people; in a larger network, names are typed
FEW_VALUES, MOST_VALUES = 6, 300  # of an attribute whose groups come before the names, and after them


class Roster:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.is_listed = network.node_count <= LISTED
        self._numbers = {network.name(node): node for node in range(network.node_count * self.is_listed)}
        self.names = list(self._numbers)
        self._holders: dict[str, dict[str, list[int]]] = {}
        first: list[Pick] = []
        last: list[Pick] = []
        for attribute in network.traits:
            if len(set(map(value_text, network.details.attributes[attribute][:LISTED]))) <= MOST_VALUES:
                groups = self._groups(attribute)
                if 1 < len(groups) <= FEW_VALUES:
                    first += [(attribute, value) for value in sorted(groups)]
                elif 1 < len(groups) <= MOST_VALUES:
                    last += [(attribute, value) for value in sorted(groups) if len(groups[value]) > 1]
        self.picks = [*first, *self.names, *last]
        self.has_groups = bool(first or last)
        self.efforts = [
            name
            for name in network.traits
            if all(value is None or is_cost(value) for value in network.details.attributes[name])
        ]

    def _groups(self, attribute: str) -> dict[str, list[int]]:
        if attribute not in self._holders:
            holders = defaultdict(list)
            for node, value in enumerate(self.network.details.attributes.get(attribute, ())):
                holders[value_text(value)].append(node)
            self._holders[attribute] = dict(holders)
        return self._holders[attribute]

    def nodes(self, pick: Pick) -> list[int]:
        if isinstance(pick, tuple):
            return self._groups(pick[0]).get(pick[1], [])
        node = self._numbers.get(pick) if self.is_listed else look_up(self.network, pick)
        return [] if node is None else [node]

    def title(self, pick: Pick) -> str:
        if isinstance(pick, str):
            return pick
        attribute, value = pick
        return f"{f'{attribute}: {value}' if value else f'no {attribute}'} (all {len(self.nodes(pick)):,})"

    def present(self, picks: Iterable[Pick]) -> list[Pick]:
        return [pick for pick in picks if self.nodes(pick)]

    def absent(self, wishes: Wishes) -> list[str]:
        """Whom and what the wishes name that this network does not have."""
        member = [] if wishes.member is None else [wishes.member]
        picks = [*member, *wishes.known, *wishes.avoid, *wishes.targets, *wishes.keep, *dict(wishes.costs)]
        gone = [pick if isinstance(pick, str) else ": ".join(pick) for pick in picks if not self.nodes(pick)]
        return list(dict.fromkeys(gone + [name for name in [wishes.effort] if name and name not in self.efforts]))

    def without_absent(self, wishes: Wishes) -> Wishes:
        lists: dict[str, Any] = {
            name: tuple(self.present(getattr(wishes, name))) for name in ("known", "avoid", "targets", "keep")
        }
        return replace(
            wishes,
            member=wishes.member if wishes.member is not None and self.nodes(wishes.member) else None,
            effort=wishes.effort if wishes.effort in self.efforts else None,
            costs=tuple(pair for pair in wishes.costs if self.nodes(pair[0])),
            **lists,
        )

    def wording(self, wishes: Wishes) -> dict[str, str]:
        """For the report, which should name a group and not its members."""

        def said(pick: Pick) -> str:
            if isinstance(pick, str):
                return pick
            return f"those whose {pick[0]} is {pick[1]}" if pick[1] else f"those with no {pick[0]}"

        lists = {name: self.present(getattr(wishes, name)) for name in ("known", "avoid", "targets")}
        wording = {name: listing([said(pick) for pick in picks], 8) for name, picks in lists.items()}
        return wording | {"effort": self.without_absent(wishes).effort or ""}

    def _labels(self, picks: Iterable[Pick | None]) -> list[Hashable]:
        return self.network.labels_of(node for pick in picks if pick is not None for node in self.nodes(pick))

    def efforts_of(self, wishes: Wishes, nodes: Iterable[int]) -> dict[int, Any]:
        """Of `nodes`, and of those whose effort was typed in. None where the attribute has no value."""
        column = self.network.details.attributes[wishes.effort] if wishes.effort in self.efforts else None
        typed = {node: cost for name, cost in wishes.costs for node in self.nodes(name)}
        return {node: 1 if column is None else column[node] for node in nodes} | typed

    def question(self, wishes: Wishes, time_limit: float) -> Question:
        """Whatever is absent is left out."""
        network, avoid, costs = self.network, self._labels(wishes.avoid), None
        if wishes.goal not in WITH_BUDGET and (wishes.effort or wishes.costs):
            efforts = self.efforts_of(wishes, range(network.node_count) if wishes.effort else ())
            costs = {network.labels[node]: cost for node, cost in efforts.items()}
        keep = set(self._labels(wishes.keep)).difference(avoid)
        return Question.of(
            network,
            wishes.goal,
            member=next(iter(self._labels([wishes.member])), None),
            known=self._labels(wishes.known),
            avoid=avoid,
            keep=keep,
            costs=costs,
            targets=self._labels(wishes.targets) or None,
            time_limit=time_limit,
            hops=wishes.hops or network.radius,
            delta=wishes.delta,
            budget=max(wishes.budget, len(keep)),
        )
