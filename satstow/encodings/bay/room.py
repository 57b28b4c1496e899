"""What counting alone says of the room in a stack."""

from collections.abc import Iterable
from itertools import accumulate

from satstow.encodings.bay.stowage import Box, Column, boxes_in


def height_left(column: Column) -> int | None:
    """The height that the containers on board leave to the free cells."""
    if column.max_height is None:
        return None
    return column.max_height - sum(max((box.height for box in boxes_in(load)), default=0) for load in column.on_board)


def cells_for(column: Column, height: int) -> int:
    """How many free cells can hold containers of at least this height."""
    left = height_left(column)
    return len(column.free) if left is None or not height else max(0, min(len(column.free), left // height))


def slots_for(column: Column, boxes: list[Box]) -> int:
    """The most 20' slots that any of these containers can fill in the column."""
    mask = 0
    for kind in {box.kind for box in boxes}:
        mask |= column.open_to[kind]
    lowest = min((box.height for box in boxes), default=0)
    return min(mask.bit_count(), 2 * cells_for(column, lowest) + len(column.halves))


def fewest_stacks(columns: Iterable[Column], boxes: list[Box], in_use: set[int]) -> int:
    """How many stacks, counting those numbered `in_use`, it takes to hold the containers that must go."""
    boxes = [box for box in boxes if not box.may_stay]
    columns = list(columns)
    fewest = 0
    for height in sorted({box.height for box in boxes}):
        tall = [box for box in boxes if box.height >= height]
        room = {column.number: slots_for(column, tall) for column in columns}
        needed = sum(box.size for box in tall) - sum(room.pop(number) for number in in_use)
        totals = accumulate(sorted(room.values(), reverse=True), initial=0)
        fewest = max(fewest, sum(total < needed for total in totals))
    return fewest + len(in_use)


def fewest_stacks_by_port(columns: list[Column], boxes: list[Box]) -> dict[int, int]:
    ports = sorted({box.port for box in boxes} | {box.port for column in columns for box in column.fixed})
    return {
        port: fewest_stacks(
            columns,
            [box for box in boxes if box.port == port],
            {column.number for column in columns if any(box.port == port for box in column.fixed)},
        )
        for port in ports
    }
