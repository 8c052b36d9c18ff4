"""The functions that programs call."""

from netbuild.api.asking import advise, judge, merge, solve, split
from netbuild.api.reading import as_network, generate, read, read_draft

__all__ = ["advise", "as_network", "generate", "judge", "merge", "read", "read_draft", "solve", "split"]
