"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, graph or setting cannot be used. The message names the cause, in plain text."""
