"""Small problems and plans whose answers can be worked out by eye."""

import json

# Two 2 x 3 crates fill the 4 x 3 deck; a third cannot go on.
CRATES = {"deck": {"width": 4, "length": 3}, "items": [{"id": "crate", "width": 2, "length": 3, "quantity": 2}]}
TOO_MANY = {**CRATES, "items": [{**CRATES["items"][0], "quantity": 3}]}


def spot(name, x, y, width, length, **more):
    return {"id": name, "x": x, "y": y, "width": width, "length": length, **more}


def cell(name, stack, tier, slot="both"):
    return {"id": name, "stack": stack, "tier": tier, "slot": slot}


def box(name, port, length=40, height=2.59, weight=10, **more):
    return {"id": name, "length": length, "height": height, "weight": weight, "discharge_port": port, **more}


SIDE_BY_SIDE = {"placements": [spot("crate#1", 0, 0, 2, 3), spot("crate#2", 2, 0, 2, 3)]}
OVERLAPPING = {"placements": [spot("crate#1", 0, 0, 2, 3), spot("crate#2", 1, 0, 2, 3)]}

TWO_DECKS = {
    "decks": [
        {
            "name": "main",
            "width": 12,
            "length": 20,
            "max_weight": 50,
            "blocked": [{"name": "hatch", "x": 4, "y": 14, "width": 4, "length": 3}],
        },
        {"name": "poop", "width": 8, "length": 6},
    ],
    "zones": [{"name": "crane", "x": 0, "y": 0, "width": 7, "length": 9, "deck": 1}],
    "margin": 0.25,
    "items": [
        {"id": "fuel", "width": 3, "length": 3, "class": "A", "weight": 12, "zone": "crane"},
        {"id": "oxygen", "width": 2, "length": 4, "class": "B"},
        {"id": "pipe-basket", "width": 1, "length": 12},
        {"id": "winch", "width": 3, "length": 2, "fixed": {"x": 1, "y": 1, "deck": 2}},
    ],
    "separation": [{"classes": ["A", "B"], "distance": 3}],
}
TWO_DECKS_PLAN = {
    "placements": [
        spot("fuel", 1, 2, 3, 3, deck=1),
        spot("oxygen", 1, 8, 4, 2, deck=1, rotated=True),
        spot("pipe-basket", 10, 1, 1, 12, deck=1),
        spot("winch", 1, 1, 3, 2, deck=2),
    ]
}

BAY = {
    "kind": "bay",
    "ports": ["Oslo", "Riga"],
    "stacks": [
        {"tiers": 2, "cells": [{"plugs": ["fore", "aft"]}], "max_weight": 40, "max_height": 6},
        {"tiers": 2, "max_weight": 25},
    ],
    "containers": [
        box("fish", "Oslo", 20, reefer=True),
        box("tiles", "Oslo", 20),
        box("toys", "Riga", height=2.9),
        box("paint", "Riga", weight=20, imo_group=2, on_board={"stack": 2, "tier": 1}),
    ],
}
_LOWER_TIER = [cell("fish", 1, 1, "fore"), cell("tiles", 1, 1, "aft"), cell("paint", 2, 1)]
# One overstowing cell, three ports in stacks, two stacks and one unused plug: 1850.
OVERSTOWED = {"placements": [*_LOWER_TIER, cell("toys", 1, 2)]}
OVERWEIGHT = {"placements": [*_LOWER_TIER, cell("toys", 2, 2)]}


def saved(folder, name, document):
    path = folder / name
    path.write_text(json.dumps(document))
    return str(path)
