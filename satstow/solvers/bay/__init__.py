"""The search for a bay's best plan."""

from satstow.solvers.bay.search import solve_bay

__all__ = ["solve_bay"]
