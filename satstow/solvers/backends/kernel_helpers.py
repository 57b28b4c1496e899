"""Small functions for any kernel. Their numbers stay within 64 bits, so that compiled code gives the same."""

from typing import Any

Array = Any  # A flat list when interpreted, a numpy array when compiled.

FAR = 1 << 61
SEED = 0  # The field of a kernel's state that holds a number from 1 to 2**31 - 2.
SUM_BITS = 62  # Subset sums below this are the bits of one word. Any larger is taken to be possible.


def random_below(state: Array, below: int) -> int:
    """Lehmer's generator, with the multiplier of Park, Miller and Stockmeyer (1993)."""
    state[SEED] = state[SEED] * 48271 % 2147483647
    return state[SEED] % below  # type: ignore[no-any-return]


def sums_with(sums: int, size: int, other_size: int) -> int:
    """The subset sums once there is one more piece, which adds either size or nothing."""
    more = sums
    if size < SUM_BITS:
        more |= (sums & ((1 << SUM_BITS - size) - 1)) << size
    if other_size < SUM_BITS:
        more |= (sums & ((1 << SUM_BITS - other_size) - 1)) << other_size
    return more


def is_no_sum(sums: int, size: int) -> bool:
    return size < SUM_BITS and not sums >> size & 1
