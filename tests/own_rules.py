"""Files of rules for tests."""

import pytest

import netbuild

BY_DEGREE = "return max(state.uncovered, key=state.graph.degree)"


def write_rule(folder, key, body, goal="cover"):
    """The body begins on line 5."""
    path = folder / f"{key}.py"
    path.write_text(f"import netbuild\n\n@netbuild.algorithm({key!r}, goal={goal!r})\ndef rule(state):\n    {body}\n")
    return path


@pytest.fixture(autouse=True)
def built_ins_only():
    """Import it, and no test's rules outlast it."""
    yield
    for entry in netbuild.ALGORITHMS.entries():
        if entry.rule:
            del netbuild.ALGORITHMS[entry.key]
