"""The EDIFACT messages that planners exchange: BAPLIE and COPRAR in, and BAPLIE out.

    bytes -syntax-> segments -interchange-> messages -groups-> each container's segments -equipment-> Equipment

`meanings` reads one segment. On the way out, `translation` gives a container's segments in the dialect asked for, and
`writing` puts the message around them.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from satstow.model.exchange import Message

VERSIONS = ("2.2", "3.1")

# After UNA come six service characters, so a table whose first column is headed UNA is no message.
_OPENING = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|\s)*+(?:```\w*\s+)?(?:UNA\W{6}\s*(?:U|\Z)|UN[BH][+\x1d])")


def recognises(data: bytes) -> bool:
    return bool(_OPENING.match(data[:4096].replace(b"\0", b"")))


def read(data: bytes, encoding: str | None = None) -> Message:
    """`encoding` is for text that is not Unicode, and overrides the character set that UNB names."""
    from satstow.formats.edi import interchange

    return interchange.read(data, encoding)


def write(message: Message, version: str) -> bytes:
    """As a BAPLIE of one of the `VERSIONS`."""
    from satstow.formats.edi import writing

    return writing.write(message, version)


def default_version(*messages: Message) -> str:
    """3.1 if the first BAPLIE among the messages is of that version, else 2.2."""
    first = next((message.version for message in messages if message.kind == "BAPLIE"), "")
    return "3.1" if first.startswith("3") else "2.2"
