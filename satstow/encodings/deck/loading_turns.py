"""The order in which a layout is loaded."""

from satstow.encodings.deck.packing import Layout, Packing, X, Y, boxes


def loading_turns(packing: Packing, layout: Layout) -> dict[int, int]:
    """Number the pieces so that each comes after all that it touches towards the origin. Contacts form no cycle."""
    import networkx

    placed = {n: (sheet, box) for n, sheet, box in boxes(packing, layout)}
    ending: dict[tuple[int, int, int], list[int]] = {}
    for n, (sheet, box) in placed.items():
        for axis in (X, Y):
            ending.setdefault((sheet, axis, box.high[axis]), []).append(n)
    contacts = networkx.DiGraph()
    contacts.add_nodes_from(placed)
    for n, (sheet, box) in placed.items():
        for axis, along in ((X, Y), (Y, X)):
            for other in ending.get((sheet, axis, box.low[axis]), ()):
                if placed[other][1].low[along] < box.high[along] and box.low[along] < placed[other][1].high[along]:
                    contacts.add_edge(other, n)
    order = networkx.lexicographical_topological_sort(contacts, lambda n: (placed[n][0], placed[n][1].low[::-1]))
    return {n: turn for turn, n in enumerate(order, 1)}
