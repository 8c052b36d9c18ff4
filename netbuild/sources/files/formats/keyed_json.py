"""JSON with an entry for each person, which lists or keys their contacts."""

from collections.abc import Iterator, Mapping
from typing import Any

from netbuild.sources.files import headers
from netbuild.sources.files.formats.json_text import node_id, plain
from netbuild.sources.files.raw_graph import RawGraph

_NAME_KEYS = ("id", "name", "label")


def read_keyed(document: Any) -> RawGraph | None:
    """None if the document is not of this kind."""
    if isinstance(document, list):
        document = _by_name(document)
    if not isinstance(document, dict) or not document:
        return None
    if not all(isinstance(entry, list | dict | None) for entry in document.values()):
        return None
    people = {node_id(person, "A key"): entry or [] for person, entry in document.items()}
    known = sum(_is_known(name, people) for entry in people.values() for name, _ in _contacts(entry))
    lists = _list_fields(people)
    if not known and not lists:
        is_star = all(
            isinstance(entry, list) and all(isinstance(n, str | int) for n in entry) for entry in people.values()
        )
        if len(document) == 1 and (inner := read_keyed(*document.values())):
            return inner
        if not is_star or len(document) == 1:
            return None
    graph = RawGraph("JSON keyed by person")
    for person, entry in people.items():
        source, where = graph.place(person), f"The entry {person}"
        groups = {"": entry}
        if lists and not known and isinstance(entry, dict):
            groups = {name: entry[name] for name in lists if entry.get(name)}
            graph.add_described((source,), {name: plain(value) for name, value in entry.items() if name not in lists})
        for group, contacts in groups.items():
            for name, about in _contacts(contacts if isinstance(contacts, list | dict) else [contacts]):
                fields = (
                    about if isinstance(about, dict) else {"weight": about} if isinstance(about, int | float) else {}
                )
                if name not in (None, "") and about != 0:
                    target = graph.place(node_id(name, where))
                    graph.add_described((source, target), ({"type": group} if len(lists) > 1 else {}) | fields)
    graph.fold_mirrored()
    return graph


def _by_name(records: list[Any]) -> dict[str, Any] | None:
    for key in _NAME_KEYS:
        if all(isinstance(record, dict) and isinstance(record.get(key), str | int) for record in records):
            people = {node_id(record[key], "A record"): record for record in records}
            if len(people) == len(records) and _list_fields(people):
                return people
    return None


def _is_known(name: Any, people: Mapping[str, Any]) -> bool:
    return isinstance(name, str | int) and str(name).strip() in people


def _list_fields(people: Mapping[str, Any]) -> list[str]:
    """In records such as {"team": "Lab", "friends": [...]}, the fields that name other people."""
    found: dict[str, None] = {}
    for entry in people.values():
        for field, value in entry.items() if isinstance(entry, dict) else ():
            is_role = headers.refers_to_someone(field) or field.casefold() in ("links", "edges", "ties")
            contacts = _contacts(value if isinstance(value, list | dict) else [value] * is_role)
            if any(_is_known(name, people) and (is_role or isinstance(name, str)) for name, _ in contacts):
                found[field] = None
    return list(found)


def _contacts(entry: list[Any] | dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    """Each name, with what is said about the tie."""
    if isinstance(entry, dict):
        yield from ((name, plain(about)) for name, about in entry.items())
        return
    for contact in entry:
        if isinstance(contact, list) and len(contact) == 2:
            yield contact[0], plain(contact[1])
        elif isinstance(contact, dict):
            key = next((key for key in (*_NAME_KEYS, "target", "to") if key in contact), "")
            yield contact.get(key), {name: plain(value) for name, value in contact.items() if name != key}
        else:
            yield contact, None
