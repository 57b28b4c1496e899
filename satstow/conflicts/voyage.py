"""A voyage makes the demands of a bay, at every departure."""

from satstow.conflicts.bay import explain

__all__ = ["explain"]
