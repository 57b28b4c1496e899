"""The search for a bay's best plan."""

from satstow.solvers.bay.portfolio import solve_bay

__all__ = ["solve_bay"]
