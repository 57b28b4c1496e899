"""How long to let each of many randomised attempts run."""


def luby(attempt: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ...: within a logarithm of the best fixed length (Luby, Sinclair and Zuckerman, 1993)."""
    while attempt & (attempt + 1):
        attempt -= (1 << attempt.bit_length() - 1) - 1
    return (attempt + 1) // 2
