"""The plan as one HTML file that needs nothing else: the picture, a table of the cargo, and any violations."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from html import escape
from importlib.resources import files
from pathlib import PurePath

from satstow.formats.tables.plans import plan_rows
from satstow.model.numbers import show
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict
from satstow.report import draw
from satstow.report.words import printable

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def page(problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str) -> str:
    title = _text(f"{PurePath(problem.source).name}: {headline}" if problem.source else headline)
    style, script = ((files("satstow.report") / name).read_text("utf-8") for name in ("page.css", "page.js"))
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}</title><style>{style}</style></head><body>",
        f"<figure>{draw(problem, plan, rules, verdict, headline)}</figure>",
        *_list("Violations", "ol", [f"{each.rule}: {each.message}" for each in verdict.violations]),
        *_list("Notes", "ul", verdict.warnings),
        *_cargo(problem, plan, verdict),
        f'<div id="details" role="tooltip" hidden></div><script>{script}</script></body></html>\n',
    ]
    return "\n".join(parts)


def _list(heading: str, tag: str, entries: Sequence[str]) -> Iterator[str]:
    if entries:
        yield f'<h2>{heading}</h2><{tag} class="{heading.lower()}">'
        yield from (f"<li>{_text(entry)}</li>" for entry in entries)
        yield f"</{tag}>"


def _cargo(problem: Problem, plan: Plan, verdict: Verdict) -> Iterator[str]:
    header, *rows = plan_rows(problem, plan, None)
    if "order" in header:
        rows.sort(key=lambda row: row[header.index("order")] or 0)
    at_fault = {name for violation in verdict.violations for name in violation.items}
    numeric = [
        any(isinstance(v, Decimal | int) and not isinstance(v, bool) for v in column) for column in zip(header, *rows)
    ]
    heads = (f'<th class="number">{name}</th>' if right else f"<th>{name}</th>" for name, right in zip(header, numeric))
    yield f"<h2>Cargo</h2><table><thead><tr>{''.join(heads)}</tr></thead><tbody>"
    for row in rows:
        cells = [_cell(value) for value in row]
        if row[1] is None:
            cells[1] = "<td>not placed</td>"
        yield ('<tr class="fault">' if row[0] in at_fault else "<tr>") + "".join(cells) + "</tr>"
    yield "</tbody></table>"


def _cell(value: object) -> str:
    if isinstance(value, bool) or value is None:
        return "<td>yes</td>" if value else "<td></td>"
    if isinstance(value, Decimal | int):
        return f'<td class="number">{show(value)}</td>'
    return f"<td>{_text(str(value))}</td>"


def _text(text: str) -> str:
    return escape(printable(text))
