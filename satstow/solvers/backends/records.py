"""A kernel's memory as one numpy record, which compiled code reaches through a single pointer."""

from collections.abc import Mapping
from typing import Any

Record = Any  # A numpy record, or its `Interpreted` copy.


def record_type(*parts: tuple[str, Any] | tuple[str, Any, int], ints: str = "", floats: str = "") -> Any:
    """`ints` and `floats` name single numbers. A part is a name, a type and perhaps a length."""
    import numpy

    scalars = [(name, kind) for kind, names in (("i8", ints), ("f8", floats)) for name in names.split()]
    return numpy.dtype([*scalars, *parts], align=True)


def int_arrays(names: str, length: int) -> list[tuple[str, Any, int]]:
    return [(name, "i8", length) for name in names.split()]


def fill(record: Record, **values: Any) -> None:
    """A list fills the start of its array."""
    for name, value in values.items():
        if isinstance(value, list):
            record[name][: len(value)] = value
        else:
            record[name] = value


class Interpreted:
    """A record as a plain object, which the interpreter reads many times faster. `counts` cut its arrays short."""

    def __init__(self, record: Record, counts: Mapping[str, int]) -> None:
        for name in record.dtype.names:
            value = record[name][: counts[name]] if name in counts else record[name]
            if not value.dtype.names:
                self[name] = value.tolist()
            else:
                self[name] = [Interpreted(each, {}) for each in value] if value.shape else Interpreted(value, {})

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __setitem__(self, name: str, value: Any) -> None:
        setattr(self, name, value)

    def copy_to(self, record: Record) -> None:
        """For records that hold no arrays of records."""
        for name, value in vars(self).items():
            if isinstance(value, Interpreted):
                value.copy_to(record[name])
            else:
                fill(record, **{name: value})


class Workspace:
    """A record that a search may begin on interpreted, and go on with compiled."""

    def __init__(self, dtype: Any) -> None:
        import numpy

        self._array = numpy.zeros(1, dtype)
        self.record: Record = self._array[0]

    def argument(self, compiled: bool) -> Any:
        """What the kernel takes: its record is at index 0. This may replace `record`."""
        if isinstance(self.record, Interpreted) == compiled:
            if compiled:
                self.record.copy_to(self._array[0])
            self.record = self._array[0] if compiled else Interpreted(self._array[0], {})
        return self._array if compiled else [self.record]
