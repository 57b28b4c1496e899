"""Text that is not Unicode. No file says which code page it is in, so its bytes must show it."""

import re

from satstow.formats.lines import line_at
from satstow.model.errors import InputError

WESTERN = "cp1252"

# Western words have few accented letters in a row. Other scripts, read as Windows-1252, have little else.
_OTHER_SCRIPT = re.compile(rb"(?!(.)\1\1)[\x80-\x9f\xa1-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}")
# Other Latin alphabets, read so, have signs and gaps within their words, and Turkish has Icelandic letters.
_OTHER_ALPHABET = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[a-z][\x82-\x84\x86-\x89\x9f\xa1-\xa5\xaf\xb3\xb9\xbe\xbf\xf0\xfd\xfe][a-z\xe0-\xff]"
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}")
_UTF8_WORD = re.compile(rb"(?:[\xce-\xd1][\x80-\xbf]){3}")
# What spreadsheets save as CSV. Among all code pages, a few short names would too often be guessed wrongly.
_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp866", "cp932", "gb18030", "big5", "cp949")
_ALPHABETS = (WESTERN, "cp1250", "cp1254", "cp1257", "cp850", "mac-roman")
_SAMPLE = 20_000


def guess(data: bytes, first_fault: int) -> str:
    """The code page of bytes that are not UTF-8. A mixture with UTF-8 is refused."""
    apart = _UTF8_WORD.sub(b"?", _UTF8_LETTER.sub(b"?", data))
    other_script = _OTHER_SCRIPT.search(apart)
    if apart != data and not other_script:
        cause = f"the byte 0x{data[first_fault]:02x} is not UTF-8, as other parts of the file are; type it again"
        raise InputError(f"{cause}, or give --encoding", line_at(data.decode("latin-1"), first_fault))
    if not other_script and not _OTHER_ALPHABET.search(data):
        return WESTERN
    import chardet

    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    fitting = [page for page in (_SCRIPTS if other_script else ()) + _ALPHABETS if _decodes(data, page)]
    found = chardet.detect(lines, include_encodings=fitting, no_match_encoding=fitting[0], compat_names=False)
    return page if (page := found["encoding"]) and _decodes(data, page) else fitting[0]


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except (UnicodeDecodeError, LookupError):
        return False
    return True
