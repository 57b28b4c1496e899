"""Reading files as people save them, and writing files that are either whole or absent."""

import codecs
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from satstow.formats import code_pages
from satstow.formats.lines import line_at
from satstow.model.errors import InputError

FilePath = str | os.PathLike[str]

MAX_BYTES = 64 * 2**20
ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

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
_EXTENSIONS = (".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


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


def names_a_file(text: str) -> bool:
    """Rather than being a size or a distance. A missing file is still known by its extension."""
    try:
        return Path(text).is_file() or Path(text).suffix.lower() in _EXTENSIONS
    except (OSError, ValueError):
        return False


def decode_text(data: bytes, encoding: str | None = None) -> str:
    return decoded(data, encoding)[0]


def decoded(data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, with "\\n" for every line end, and a note if its code page had to be guessed.

    `encoding` is for a file that does not show itself to be Unicode, so one flag serves all of a command's files.
    """
    marked = _marked_encoding(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise InputError(f"the file starts as {marked.upper()} text, but is not", f"byte {error.start}") from None
        return _in_code_page(data, encoding, error.start)
    return _tidied(text), ()


def _in_code_page(data: bytes, encoding: str | None, first_fault: int) -> tuple[str, tuple[str, ...]]:
    if encoding is None:
        _tidied(data.decode("latin-1"))  # What is no text at all has no code page.
    page = encoding or code_pages.guess(data, first_fault)
    try:
        text = data.decode(page)
    except UnicodeError as error:
        raise InputError(f"the text is not {page}; check --encoding", f"byte {getattr(error, 'start', 0)}") from None
    note = f"the text is not UTF-8, and is read as {page}; if names look wrong, give --encoding"
    return _tidied(text), () if encoding or page == code_pages.WESTERN else (note,)


def _tidied(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z.
    if control := _CONTROL.search(text):
        cause = f"this is not a text file: it holds the control character {control[0]!r}"
        raise InputError(cause, line_at(text, control.start()))
    return _unfenced(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _unfenced(text: str) -> str:
    """Text pasted from Markdown, without the fence around it. Its lines keep their numbers."""
    opening, body = _FENCE.match(text), text.rstrip()
    return opening[1] + body[opening.end() : -3] if opening and body.endswith("\n```") else text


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
