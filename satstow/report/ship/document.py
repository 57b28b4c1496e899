"""A ship's plan as one HTML file: the condition first, then every bay."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from xml.etree import ElementTree

from satstow.model.numbers import show
from satstow.model.outcome import Verdict
from satstow.report.page import framed, listed, not_checked_box, safe
from satstow.report.sheet import Symbol
from satstow.report.ship import labels
from satstow.report.ship.charts import draw_stability
from satstow.report.ship.departure import Departure
from satstow.report.ship.labels import bay_label, figure, port_words
from satstow.report.ship.profile import WIDTH, draw_profile
from satstow.report.ship.section import Grid, draw_section, mark_legend, port_legend
from satstow.report.svg import Box, Group
from satstow.report.words import printable, term_rows, titled

_MOST_VIOLATIONS, _MOST_ON_A_CONTAINER = 200, 4


def ship_page(departure: Departure, verdict: Verdict, headline: str) -> str:
    faults = defaultdict(list)
    for number, violation in enumerate(verdict.violations, 1):
        for name in violation.items:
            faults[name].append(f"violation {number}, {violation.rule}: {violation.message}")
    violations = [f"{each.rule}: {each.message}" for each in verdict.violations[:_MOST_VIOLATIONS]]
    if more := len(verdict.violations) - len(violations):
        violations.append(f"and {more:,} more; `satstow verify` lists them all")
    title, overview, name = titled(departure.ship.source, headline), _svg(), departure.vessel.name
    height = draw_stability(overview, departure, draw_profile(overview, departure, faults))
    about = f"{name + '. ' if name else ''}{departure.about()}"
    body = [
        f'<h1 class="{"valid" if verdict.valid else "fault"}">{safe(title)}</h1>',
        *not_checked_box(verdict),
        f"<p>{safe(about)}</p>",
        f'<p class="caveat">{safe(labels.CAVEAT)}</p>',
        f'<figure id="overview">{_written(overview, WIDTH, height)}</figure>',
        _legend(port_legend(departure)),
        *listed("Violations", "ol", violations),
        '<div class="tables">',
        *_tables(departure, verdict),
        "</div>",
        *_ashore(departure),
        *listed("Notes", "ul", verdict.warnings),
        *_bays(departure, faults),
    ]
    return framed(title, body, ("page", "ship"))


def _tables(departure: Departure, verdict: Verdict) -> Iterator[str]:
    vessel = departure.vessel
    if verdict.objective is not None:
        rows = [*term_rows(verdict.terms, departure.rules), ("penalty", "", f"{verdict.objective:.2f}")]
        yield from _table("Objective", ("term", "count and price", "cost"), rows)
    new, kept = departure.by_port(new=True), departure.by_port(new=False)
    ports = ((port_words(departure.ship, port), f"{kept[port]:,}", f"{new[port]:,}") for port in departure.ports)
    yield from _table("Containers by port", ("for", "at arrival", "new"), ports)
    tanks = (
        (
            str(number),
            figure(tank.lcg, 1),
            figure(tank.tcg, 1),
            figure(water, 1),
            figure(tank.capacity),
            f"{figure(100 * float(water) / float(tank.capacity))}%" if tank.capacity else "",
        )
        for number, (tank, water) in enumerate(zip(vessel.tanks, departure.ballast), 1)
    )
    yield from _table("Ballast", ("tank", "LCG, m", "TCG, m", "water, t", "capacity, t", "full"), tanks)
    bays = []
    for bay, sections in departure.bays.items():
        stowed = [container for section in sections for container, _ in section.contents]
        counts = departure.moves[bay], sum(c.id in departure.restows for c in stowed), len(stowed)
        bays.append((bay_label(vessel, bay), *map(figure, (*counts, sum(c.weight for c in stowed)))))
    yield from _table("Moves", ("bay", "moves", "restows", "on board", "cargo, t"), bays)


def _ashore(departure: Departure) -> Iterator[str]:
    rows = [
        (port, size, f"{len(group):,}", figure(sum(c.weight for c in group), 1), ", ".join(c.id for c in group))
        for port, size, group in departure.ashore_groups()
    ]
    yield '<div class="ashore">'
    yield from _table(f"Left ashore ({len(departure.ashore):,})", ("for", "size", "count", "t", "containers"), rows)
    yield "</div>" if rows else "<h2>Left ashore</h2><p>Nothing.</p></div>"


def _bays(departure: Departure, faults: dict[str, list[str]]) -> Iterator[str]:
    """The legend heads a table, since browsers repeat a table's head on each printed page.

    The details of the containers are data for the script, with each phrase written once.
    """
    grid, vessel, phrases, slots = Grid(departure), departure.vessel, dict[str, int](), defaultdict(list)
    yield '<table class="bays"><thead><tr><td><h2>Bays</h2>'
    yield _legend(port_legend(departure)) + _legend(mark_legend(bool(faults))) + "</td></tr></thead><tbody>"
    for index, bay in enumerate(departure.bays):
        draw_section(drawing := _svg(), grid, bay, faults)
        yield "<tr><td>" * (index % 2 == 0)
        yield f'<figure id="bay-{bay}">{_written(drawing, grid.width, grid.height)}</figure>'
        yield "</td></tr>" * (index % 2 == 1 or index == len(departure.bays) - 1)
        for slot, (container, at) in grid.slots(bay):
            lines = (
                f"bay {bay_label(vessel, bay)}",
                f", stack {labels.stack_label(vessel, at.stack)}, tier {labels.tier_label(vessel, at.tier)}",
                f", {at.slot}" * (container.length == 20),
            )
            more = [
                f"{labels.size_words(container)}, for {port_words(departure.ship, container.discharge_port)}",
                f"{show(container.weight)} t, {'on board at arrival' if container.on_board else 'new'}",
                departure.restows.get(container.id, ""),
                container.description,
                *faults.get(container.id, ())[:_MOST_ON_A_CONTAINER],
            ]
            parts = [*filter(None, lines), *("\n" + printable(line) for line in more if line)]
            numbers = (phrases.setdefault(part, len(phrases)) for part in parts)
            slots[f"bay-{bay}"].append([*slot, printable(container.id), *numbers])
    data = json.dumps({"phrases": list(phrases), "slots": slots}, separators=(",", ":"))
    yield '</tbody></table><script type="application/json" id="cargo">' + data.replace("<", r"\u003c") + "</script>"


def _table(heading: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    if body := "".join("<tr>" + "".join(f"<td>{safe(cell)}</td>" for cell in row) + "</tr>" for row in rows):
        head = "".join(f"<th>{name}</th>" for name in header)
        yield f"<section><h2>{heading}</h2><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></section>"


def _legend(entries: Sequence[tuple[Symbol, str]]) -> str:
    parts = []
    for symbol, words in entries:
        symbol(drawing := _svg(), Box(1, 1, 22, 15))
        parts.append(f"<span>{_written(drawing, 24, 18)}{safe(words)}</span>")
    return f'<p class="legend">{"".join(parts)}</p>'


def _svg() -> Group:
    return Group(ElementTree.Element("svg"))


def _written(drawing: Group, width: float, height: float) -> str:
    drawing.element.attrib.update(width=f"{width:.0f}", height=f"{height:.0f}", viewBox=f"0 0 {width:.0f} {height:.0f}")
    return ElementTree.tostring(drawing.element, encoding="unicode")
