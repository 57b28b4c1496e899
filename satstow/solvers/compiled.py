"""Compiles a kernel with numba on first use. Loading numba takes about half a second, so small jobs never ask."""

from collections.abc import Callable
from typing import Any

Kernel = Callable[..., Any]

_compiled: dict[Kernel, Kernel] = {}


def is_compiled(kernel: Kernel) -> bool:
    return kernel in _compiled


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
