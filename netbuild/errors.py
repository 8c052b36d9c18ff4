"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, graph or setting cannot be used. The message names the cause, in plain text.

    >>> import netbuild
    >>> netbuild.judge(netbuild.read("karate"), [])
    Traceback (most recent call last):
    netbuild.errors.InputError: The newcomer needs at least one tie.
    """
