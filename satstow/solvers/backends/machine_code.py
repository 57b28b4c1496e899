"""The calls to numba. Importing this file loads numba, which takes about half a second."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

Function = Callable[..., Any]

# Kernels allocate nothing, and counting references to their arrays is slow. numba has no public switch for it.
NO_REFERENCE_COUNTS = {"_nrt": False}

_registered: set[Function] = set()


def register(helpers: Iterable[Function], options: Mapping[str, Any]) -> None:
    """Let compiled code call these. They stay plain functions for the interpreter."""
    for helper in helpers:
        if helper not in _registered:
            _registered.add(helper)
            register_jitable(**NO_REFERENCE_COUNTS | dict(options))(helper)


def build(
    entry: Function, example: tuple[Any, ...], options: Mapping[str, Any], folder: Path | None, only_load: bool = False
) -> Function:
    """The function for the example's types and no others, so that no call to it can set off a compilation."""
    settings: Any = numba.config
    if settings.DISABLE_JIT:
        return entry
    usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    try:
        function: Any = numba.njit(cache=folder is not None, **NO_REFERENCE_COUNTS | dict(options))(entry)
    finally:
        settings.CACHE_DIR = usual
    with event.install_listener("numba:compile", _Refusal(function)) if only_load else nullcontext():
        function.compile(tuple(map(numba.typeof, example)))
    function.disable_compile()
    return function  # type: ignore[no-any-return]


class _Refusal(event.Listener):  # type: ignore[misc]
    """numba compiles whatever it does not find in its cache. This stops it."""

    def __init__(self, function: Function) -> None:
        self._function = function

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self._function:
            raise LookupError("the cache has no code for this machine")

    def on_end(self, ended: Any) -> None:
        pass
