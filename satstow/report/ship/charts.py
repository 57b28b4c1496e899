"""Stability and strength as pictures: a gauge for each figure, and the curves under the side view."""

from fractions import Fraction

from satstow.report.palette import ALARM, FLOOR, GAUGE, INK, MUTED, PLAIN, RULE
from satstow.report.ship.departure import Departure
from satstow.report.ship.labels import figure
from satstow.report.ship.profile import LEFT, RIGHT, WIDTH, centres, pitch
from satstow.report.ship.stability import Reading, cargo_figures, curves, gauges, worst
from satstow.report.svg import Box, Group

_CURVE, _GAUGE, _GAP = 96, 78, 32


def draw_stability(group: Group, departure: Departure, top: float) -> float:
    """Returns where the next part may go."""
    for name, curve in curves(departure).items():
        _curve(group.group("curve"), departure, name, curve, Box(LEFT, top + 26, WIDTH - LEFT - RIGHT, _CURVE))
        top += _CURVE + 38
    width = (WIDTH - 3 * _GAP) / 4
    for index, reading in enumerate(gauges(departure)):
        _gauge(group.group("gauge"), reading, Box(index * (width + _GAP), top + 34, width, 10))
    if not departure.vessel.hydro:
        for index, (name, value) in enumerate(cargo_figures(departure)):
            group.text(index * (width + _GAP), top + 10, name[0].upper() + name[1:], 12, "start", fill=MUTED)
            group.text(index * (width + _GAP), top + 28, value, 15, "start", font_weight="bold")
        return top + 44
    if departure.inspection.condition.band is None:
        words = "The displacement is outside the hydrostatic table, so GM, trim, list, shear and bending are unknown."
        group.text(width + _GAP, top + 39, words, 12, "start", fill=ALARM)
    return top + _GAUGE


def _gauge(group: Group, reading: Reading, bar: Box) -> None:
    """The tinted part of the bar is what is allowed."""
    known = [float(each) for each in (reading.value, reading.least, reading.most) if each is not None]
    margin = (max(known) - min(known)) * 0.15 or 1 + abs(known[0])
    low, high = min(known) - margin, max(known) + margin

    def x(value: Fraction) -> float:
        return bar.x + bar.width * (float(value) - low) / (high - low)

    colour = ALARM if reading.broken else INK
    name = reading.name[0].upper() + reading.name[1:]
    group.text(bar.x, bar.y - 20, name + ": outside" * reading.broken, 12, "start", font_weight="bold", fill=colour)
    group.text(bar.right, bar.y - 20, reading.value_words, 13, "end", font_weight="bold", fill=colour)
    start = bar.x if reading.least is None else x(reading.least)
    end = bar.right if reading.most is None else x(reading.most)
    group.rect(bar, FLOOR, stroke=RULE, stroke_width=0.6)
    group.rect(Box(start, bar.y, max(end - start, 0), bar.height), PLAIN)
    for limit in (reading.least, reading.most):
        if limit is not None:
            group.line(x(limit), bar.y - 2, x(limit), bar.bottom + 2, ALARM, stroke_width=1.5)
    at = x(reading.value)
    group.polygon([(at, bar.bottom - 2), (at - 5, bar.y - 7), (at + 5, bar.y - 7)], colour)
    group.text(bar.centre[0], bar.bottom + 12, reading.limit_words, 11, fill=MUTED)


def _curve(group: Group, departure: Departure, name: str, curve: list[Reading], plot: Box) -> None:
    known = [n for each in curve for n in (each.value, each.least, each.most, Fraction(0)) if n is not None]
    low, high = min(known), max(known)
    across, step = list(centres(departure.vessel).values()), pitch(departure.vessel)

    def y(value: Fraction) -> float:
        return plot.bottom - plot.height * float((value - low) / (high - low or 1))

    def points(values: list[Fraction | None]) -> str:
        return " ".join(f"{x:.1f},{y(value):.1f}" for x, value in zip(across, values) if value is not None)

    most, zero = worst(curve), y(Fraction(0))
    group.text(0, plot.y - 16, f"{name}, {most.unit}", 12, "start", font_weight="bold")
    words = f"{most.name} is {most.value_words}, {figure(100 * most.use, 1)}% of its limit (dashed)"
    group.text(plot.right, plot.y - 16, f"Worst: {words}", 11, "end", fill=ALARM if most.broken else MUTED)
    for tick in (Fraction(0), *(end for end in (low, high) if abs(y(end) - zero) > 11)):
        group.line(plot.x, y(tick), plot.right, y(tick), RULE, stroke_width=0.4 if tick else 1)
        group.text(plot.x - 4, y(tick), figure(tick), 10, "end", fill=MUTED)
    line = points([each.value for each in curve])
    group.add(
        "polygon", points=f"{across[0]:.1f},{zero:.1f} {line} {across[-1]:.1f},{zero:.1f}", fill=PLAIN, opacity=0.6
    )
    for limits in filter(None, (points([each.least for each in curve]), points([each.most for each in curve]))):
        group.add("polyline", points=limits, fill="none", stroke=ALARM, stroke_width=1.2, stroke_dasharray="5 3")
    group.add("polyline", points=line, fill="none", stroke=GAUGE, stroke_width=2)
    for x, each in zip(across, curve):
        point = group.group("violation" if each.broken else "point", [each.name, each.value_words, each.limit_words])
        point.rect(Box(x - step / 2, plot.y, step, plot.height), pointer_events="all")
        point.add("circle", cx=x, cy=y(each.value), r=5 if each.broken else 2.2, fill=ALARM if each.broken else GAUGE)
