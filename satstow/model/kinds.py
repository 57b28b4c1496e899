"""How a layer finds its code for a kind of problem.

Each layer has one `Table`, and a protocol that says what a kind must supply there. Nothing else asks what kind a
problem is. A table hands a module only problems of its own kind, so the protocols leave their type open.
"""

from importlib import import_module
from typing import Generic, TypeVar, cast

from satstow.model.outcome import Problem

Kind = TypeVar("Kind")


class Table(Generic[Kind]):
    """The name of a module for each kind. It is imported when first needed, so no run pays for another kind."""

    def __init__(self, **modules: str) -> None:
        self.modules = modules

    def of(self, problem: Problem) -> Kind:
        return cast(Kind, import_module(self.modules[problem.kind]))
