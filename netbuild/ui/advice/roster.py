"""The people and groups of one network, as the page's lists offer them, and the question that wishes make of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from netbuild.advice.inputs import is_cost, look_up
from netbuild.advice.question import ONE_PIECE, WITH_BUDGET, Question
from netbuild.graph.network import Network
from netbuild.graph.ways.measure import Measure
from netbuild.sources.selection import value_text
from netbuild.ui.state.wishes import Pick, Wishes
from netbuild.views.advice import measures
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
        self.kinds_of_length = measures.kinds_of_length(network)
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
        gone += [name for name in wishes.types if name not in self.network.type_names]
        gone += [f"lengths by {wishes.kind_of_length}"] * (wishes.kind_of_length not in self.kinds_of_length)
        gone += ["a direction"] * (wishes.direction != "both" and not self.network.has_direction)
        return list(dict.fromkeys(gone + [name for name in [wishes.effort] if name and name not in self.efforts]))

    def without_absent(self, wishes: Wishes) -> Wishes:
        lists: dict[str, Any] = {
            name: tuple(self.present(getattr(wishes, name))) for name in ("known", "avoid", "targets", "keep")
        }
        types = tuple(row for row in wishes.types.items() if row[0] in self.network.type_names)
        lengths = types if wishes.types else wishes.lengths
        return replace(
            wishes,
            lengths=lengths if wishes.kind_of_length in self.kinds_of_length else None,
            direction=wishes.direction if self.network.has_direction else "both",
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

    def member(self, wishes: Wishes) -> int | None:
        return next(iter(self.nodes(wishes.member)), None) if wishes.member is not None else None

    def rejected(self, wishes: Wishes) -> list[str]:
        """Whom the member rejects in the file, and might still be advised to approach."""
        if (member := self.member(wishes)) is None:
            return []
        settled = set(self._labels([*wishes.avoid, *wishes.known, *wishes.keep]))
        return [str(label) for label in self.network.rejections(self.network.labels[member]) if label not in settled]

    def outside(self, wishes: Wishes, piece: Network) -> list[str]:
        """Those whom a question about this piece cannot count on."""
        named = self._labels([wishes.member, *wishes.known, *wishes.keep])
        return [str(label) for label in dict.fromkeys(named) if look_up(piece, label) is None]

    def question(self, wishes: Wishes, time_limit: float, piece: Network | None = None) -> Question:
        """About everyone, or one `piece`. Whatever is absent from that is left out."""
        network = piece or self.network

        def is_inside(label: Hashable) -> bool:
            return network is self.network or look_up(network, label) is not None

        def labels(picks: Iterable[Pick | None]) -> list[Hashable]:
            return list(filter(is_inside, self._labels(picks)))

        costs = None
        if wishes.goal not in WITH_BUDGET and (wishes.effort or wishes.costs):
            efforts = self.efforts_of(wishes, range(self.network.node_count) if wishes.effort else ())
            costs = {label: cost for node, cost in efforts.items() if is_inside(label := self.network.labels[node])}
        avoid = labels(wishes.avoid)
        keep = set(labels(wishes.keep)).difference(avoid)
        measured = wishes.by_hops() if wishes.goal in ONE_PIECE else self.without_absent(wishes)
        return Question.of(
            network,
            wishes.goal,
            member=next(iter(labels([wishes.member])), None),
            known=labels(wishes.known),
            avoid=avoid,
            keep=keep,
            costs=costs,
            targets=labels(wishes.targets) or None,
            time_limit=time_limit,
            hops=(wishes.hops or default_hops(network)) if wishes.goal == "reach" else None,
            delta=wishes.delta,
            budget=max(wishes.budget, len(keep)),
            **Measure(measured.lengths, measured.direction).keywords,
        )


def default_hops(network: Network) -> int:
    return network.piece().radius
