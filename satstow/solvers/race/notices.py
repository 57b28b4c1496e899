"""How a strategy tells the user what slows it. The lane hands the notices to the race after each step."""

pending: dict[str, str] = {}


def notify(topic: str, text: str) -> None:
    """The user gets one line for each topic: the latest."""
    pending[topic] = text
