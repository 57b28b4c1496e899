"""Unloading by stops and a window for the centre of gravity, in CP-SAT."""

import math
from fractions import Fraction
from itertools import permutations

from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_boxes import Box
from benchmarks.peers.grid import Grid
from satstow.model.deck import EAST, NORTH, SOUTH
from satstow.model.numbers import common_unit, steps


def carry(model: cp_model.CpModel, grid: Grid, boxes: list[Box]) -> None:
    deck = grid.problem.decks[0]
    spans = [[(box.x, box.width) for box in boxes], [(box.y, box.length) for box in boxes]]
    if deck.exit:
        across, along = spans if deck.exit in (SOUTH, NORTH) else spans[::-1]
        stops = [math.inf if box.piece.item.stop is None else box.piece.item.stop for box in boxes]
        for early, late in permutations(range(len(boxes)), 2):
            if stops[early] < stops[late]:
                first, second = (late, early) if deck.exit in (NORTH, EAST) else (early, late)
                pairs = (along[first], along[second]), (across[early], across[late]), (across[late], across[early])
                ways = [model.new_bool_var("") for _ in pairs]
                for way, ((start, size), (other, _)) in zip(ways, pairs):
                    model.add(start + size <= other).only_enforce_if(way)
                model.add_bool_or(ways)
    unit = common_unit(box.piece.item.weight for box in boxes)
    weights = [steps(box.piece.item.weight, unit) for box in boxes]
    for window, span in zip((deck.balance.x, deck.balance.y) if deck.balance else (), spans):
        if window and any(weights):
            low, high = (2 * sum(weights) * Fraction(end) / Fraction(grid.unit) for end in window)
            moment = sum(weight * (2 * start + size) for weight, (start, size) in zip(weights, span))
            model.add_linear_constraint(moment, math.ceil(low), math.floor(high))
