"""A ship's plan as one picture: the side view, the curves, and the bays with the most faults or moves."""

from satstow.model.outcome import Verdict
from satstow.report.palette import MUTED
from satstow.report.sheet import MARGIN, Sheet
from satstow.report.ship.charts import draw_stability
from satstow.report.ship.departure import Departure
from satstow.report.ship.labels import CAVEAT, LEFT_OUT
from satstow.report.ship.marks import mark_legend, port_legend
from satstow.report.ship.profile import WIDTH, draw_profile
from satstow.report.ship.section import Grid, draw_section

_BAYS = 3


def draw_ship(departure: Departure, verdict: Verdict, headline: str) -> str:
    grid = Grid(departure, verdict)
    sheet = Sheet(departure.ship.source, headline, verdict, WIDTH)
    sheet.top -= 14
    sheet.note(departure.about(), MUTED)
    ship = sheet.group("ship", transform=f"translate({MARGIN} {sheet.top + 10})")
    sheet.top += 16 + draw_stability(ship, departure, draw_profile(ship, departure, grid.faults))

    def interest(bay: int) -> tuple[int, int]:
        faults = sum(c.id in grid.faults for c in departure.in_bay(bay))
        return faults, departure.moves[bay]

    shown = sorted(departure.bays, key=interest, reverse=True)[:_BAYS]
    scale = min(1.0, (WIDTH - 12 * (_BAYS - 1)) / _BAYS / grid.width)
    for index, bay in enumerate(bay for bay in reversed(departure.bays) if bay in shown):
        place = f"translate({MARGIN + index * (grid.width * scale + 12):.1f} {sheet.top:.1f}) scale({scale:.4f})"
        draw_section(sheet.group("section", transform=place), grid, bay)
    sheet.top += grid.height * scale + 12
    if departure.vessel.iso:
        sheet.note("Bays are seen from aft, with port on the left.", MUTED)
    sheet.legend(port_legend(departure))
    sheet.legend(mark_legend(grid.drawn))
    sheet.note(CAVEAT, MUTED)
    return sheet.finish(LEFT_OUT, [container.id for container in departure.ashore])
