"""How a value gets its picture in a notebook without importing the views, which stand on it."""

from collections.abc import Callable


class Displayed:
    """At the end of a notebook's cell, it shows what the registered renderer makes of it."""

    def _repr_html_(self) -> str | None:
        return next(filter(None, (render(self) for render in _RENDERERS)), None)


_RENDERERS: list[Callable[[Displayed], str | None]] = []


def register(render: Callable[[Displayed], str | None]) -> None:
    """`render` gives HTML, or None for plain text."""
    _RENDERERS.append(render)
