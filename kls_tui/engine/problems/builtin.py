"""Every problem that needs no file, by name."""

from kls_tui.engine.problems.base import Problem
from kls_tui.engine.problems.examples import EXAMPLES
from kls_tui.engine.problems.suite import FUNCTIONS
from kls_tui.errors import find_name

_BY_NAME: dict[str, Problem] = {**FUNCTIONS, **EXAMPLES}

PROBLEMS = tuple(_BY_NAME)


def find_problem(name: str) -> Problem:
    """Return the built-in problem of this name, in any letter case."""
    return _BY_NAME[find_name(name, PROBLEMS, "problem")]
