"""Runs a kernel interpreted at first, and compiled by numba once the job has proved long.

Loading numba takes about half a second, which a small job should never pay. A kernel works on flat lists of whole
numbers within 64 bits, alone or in named tuples, and takes the same steps either way.
"""

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

Kernel = Callable[..., Any]

_SLOWDOWN = 80
_INTERPRETED_SECONDS = 0.12
_COMPILING_SECONDS = 8  # Under a shorter limit, the first compilation would take it all and be lost.
_SLICE = 0.02

_compiled: dict[Kernel, Kernel] = {}


def compiled(kernel: Kernel, helpers: tuple[Kernel, ...]) -> Kernel:
    """The helpers must be in the kernel's file: numba's cache on disk looks at no other for changes."""
    if kernel not in _compiled:
        import numba
        from numba.extending import register_jitable

        for helper in helpers:
            register_jitable(_nrt=False)(helper)  # Kernels allocate nothing, and counting references is slow.
        try:
            _compiled[kernel] = numba.njit(cache=True, _nrt=False)(kernel)
        except RuntimeError:  # There is no writable place for the cache.
            _compiled[kernel] = numba.njit(_nrt=False)(kernel)
    return _compiled[kernel]


@cache
def _is_cached(kernel: Kernel) -> bool:
    import numba

    try:
        folder = Path(numba.njit(cache=True)(kernel).stats.cache_path)
    except RuntimeError:
        return False
    return any(folder.glob(f"*.{kernel.__name__}-*.nbc"))


def is_ready(kernel: Kernel) -> bool:
    return kernel in _compiled or _is_cached(kernel)


class KernelRunner:
    """One user's hold on a kernel. Work is given in the seconds that compiled code would take.

    What it charges depends only on the work done, not on whether numba happens to be loaded, so that runs repeat.
    """

    def __init__(self, kernel: Kernel, helpers: tuple[Kernel, ...], time_limit: float = math.inf) -> None:
        self._kernel, self._helpers, self._time_limit = kernel, helpers, time_limit
        self._work, self._fast = 0.0, False

    @property
    def slice(self) -> float:
        """The work for one step."""
        return _SLICE if self._fast else _SLICE / _SLOWDOWN

    def expect(self, work: float) -> None:
        """Change gear now if this much more would be too slow."""
        if not self._fast and (self._work + work) * _SLOWDOWN > _INTERPRETED_SECONDS:
            self._fast = self._time_limit >= _COMPILING_SECONDS or is_ready(self._kernel)

    def charge(self, work: float) -> float:
        """The nominal seconds for work just done."""
        seconds = work if self._fast else work * _SLOWDOWN
        self._work += work
        self.expect(0)
        return seconds

    def fitted(self, *arguments: Any) -> tuple[Any, ...]:
        """The kernel's arguments in the form that `run` needs now."""
        return tuple(map(_as_arrays, arguments)) if self._fast or self._kernel in _compiled else arguments

    def run(self, *arguments: Any) -> Any:
        use_numba = self._fast or self._kernel in _compiled
        return (compiled(self._kernel, self._helpers) if use_numba else self._kernel)(*arguments)


def _as_arrays(argument: Any) -> Any:
    import numpy

    if isinstance(argument, tuple):
        return type(argument)(*map(_as_arrays, argument))
    return numpy.array(argument, dtype=numpy.int64) if isinstance(argument, list) else argument
