"""Reading files as people save them, and writing files that are either whole or absent."""

import codecs
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from satstow.formats.lines import line_at
from satstow.model.errors import InputError

FilePath = str | os.PathLike[str]

MAX_BYTES = 64 * 2**20

# The little-endian UTF-32 mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_FENCE = re.compile(r"(\s*+)```\w*(?=\n)")
# Western words have few accented letters in a row. Other scripts, read as Windows-1252, have little else.
_OTHER_SCRIPT = re.compile(rb"(?!(.)\1\1)[\x80-\x9f\xa1-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}")


def read_bytes(path: FilePath) -> bytes:
    source = os.fspath(path)
    if "\0" in source:
        raise InputError("a file name cannot hold a null character", source=repr(source))
    try:
        with Path(path).open("rb") as file:
            # A pipe has no size to ask for, so the read is capped as well.
            data = None if os.fstat(file.fileno()).st_size > MAX_BYTES else file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no such file", source=source) from None
    except OSError as error:
        cause = (
            "is a folder, not a file" if isinstance(error, IsADirectoryError) else f"cannot be read: {error.strerror}"
        )
        raise InputError(cause, source=source) from None
    if data is None or len(data) > MAX_BYTES:
        raise InputError("the file is larger than the limit of 64 MB", source=source)
    return data


def decode_text(data: bytes) -> str:
    """The text, with "\\n" for every line end. What is neither marked nor UTF-8 is taken as Windows-1252."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the file starts as {encoding.upper()} text, but is not", f"byte {error.start}") from None
        text = _western_text(data, error.start)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z.
    if control := _CONTROL.search(text):
        cause = f"this is not a text file: it holds the control character {control[0]!r}"
        raise InputError(cause, line_at(text, control.start()))
    return _unfenced(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _unfenced(text: str) -> str:
    """Text pasted from Markdown, without the fence around it. Its lines keep their numbers."""
    opening, body = _FENCE.match(text), text.rstrip()
    return opening[1] + body[opening.end() : -3] if opening and body.endswith("\n```") else text


def _western_text(data: bytes, first_fault: int) -> str:
    """Windows-1252, unless the bytes show that this would garble names."""
    text = data.decode("cp1252", errors="replace")
    if _CONTROL.search(text.rstrip("\x1a")):
        return text  # It is no text at all, which the caller says.
    if other := _OTHER_SCRIPT.search(re.sub(_UTF8_LETTER, lambda letter: b"?" * len(letter[0]), data)):
        cause = "the text is neither UTF-8 nor Western European; save it as UTF-8 (in Excel, as CSV UTF-8)"
        raise InputError(cause, line_at(text, other.start()))
    if _UTF8_LETTER.search(data):
        cause = f"the byte 0x{data[first_fault]:02x} is not UTF-8, as other parts of the file are; type it again"
        raise InputError(cause, line_at(text, first_fault))
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each Latin letter and digit.
    even, odd = data[:200:2].count(0), data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) // 4 and not min(even, odd):
        return "utf-16-be" if even else "utf-16-le"
    return None


@contextmanager
def atomic_writer(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the path's place only once it is complete. A device or a pipe is written directly."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(path))) as replacement:
                yield replacement
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise InputError(f"cannot be written: {cause}", source=os.fspath(path)) from None


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
        with suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    with atomic_writer(path) as file:
        file.write(text.encode("utf-8", errors="backslashreplace"))


def refuse_overwrite(output: FilePath, inputs: Iterable[FilePath]) -> None:
    """Refuse an output that is one of the inputs, under any name."""
    for path in inputs:
        with suppress(OSError):
            if Path(output).is_file() and Path(output).samefile(path):
                cause = f"writing here would overwrite the input {os.fspath(path)}; choose another name"
                raise InputError(cause, source=os.fspath(output))
