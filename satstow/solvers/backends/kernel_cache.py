"""Where a kernel's machine code is kept, and the background process that puts it there.

Each version of a kernel has a folder. The compiler holds the folder's lock, which the system frees however the compiler
ends, and leaves a mark when the code is whole. Nobody reads the code before that mark is there.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

# In seconds. The pause after an attempt that came to nothing grows fourfold each time.
_FIRST_PAUSE, _LONGEST_PAUSE = 10, 24 * 3600
LONGEST_COMPILATION = 900
_COMPILER = "import sys; from satstow.solvers.backends.compiled import main; main(*sys.argv[1:])"

# Kept so that finished compilers are reaped, in a process that outlives them.
_compilers: list["subprocess.Popen[bytes]"] = []


@dataclass(frozen=True)
class KernelCache:
    """`name` is the kernel's. Below `root` is a folder for each installation, and in it one for each version."""

    name: str
    root: Path
    version: str

    @property
    def folder(self) -> Path:
        return self.root / _digest(self.name, __file__, sys.prefix, sys.version) / self.version

    @property
    def log(self) -> Path:
        return self.folder / "log"

    def is_ready(self) -> bool:
        return os.access(self.folder / "ready", os.F_OK)

    def distrust(self) -> None:
        with suppress(OSError):
            (self.folder / "ready").unlink()

    def has_failed(self) -> bool:
        return os.access(self.folder / "failed", os.F_OK)

    def start_compiler(self) -> None:
        """Unless one is at work, or was started too lately. Raises OSError if none can be started."""
        from filelock import FileLock, Timeout

        self.folder.mkdir(parents=True, exist_ok=True)
        with suppress(Timeout), FileLock(self.folder / "lock", timeout=0):
            if not self.is_ready() and self._is_due():
                with (self.folder / "attempts").open("ab") as attempts:
                    attempts.write(b".")
                _compilers[:] = [*(each for each in _compilers if each.poll() is None), self._spawn()]

    def wait_for_compiler(self) -> None:
        """Run a compiler now, whatever came of earlier ones. It waits for any that is at work."""
        self.folder.mkdir(parents=True, exist_ok=True)
        self._spawn().wait()

    def fill(self, build: Callable[[], object]) -> None:
        """The compiler's part. `build` leaves the machine code in the folder."""
        from filelock import FileLock

        self.folder.mkdir(parents=True, exist_ok=True)
        with FileLock(self.folder / "lock"):
            if self.is_ready():
                return
            try:
                self._build_over_any_damage(build)
            except Exception:
                (self.folder / "failed").touch()
                raise
            (self.folder / "failed").unlink(missing_ok=True)
            (self.folder / "ready").touch()
        for other in set(self.folder.parent.iterdir()) - {self.folder}:
            shutil.rmtree(other, ignore_errors=True)

    def _build_over_any_damage(self, build: Callable[[], object]) -> None:
        """What is there may serve another kind of processor, so it is removed only if it gets in the way."""
        earlier = list(self.folder.rglob("*.nb[ic]"))
        try:
            build()
        except Exception:
            if not earlier:
                raise
            for path in earlier:
                path.unlink()
            build()

    def _is_due(self) -> bool:
        try:
            attempts = (self.folder / "attempts").stat()
        except FileNotFoundError:
            return True
        pause: float = min(_FIRST_PAUSE * 4 ** min(attempts.st_size - 1, 10), _LONGEST_PAUSE)
        return abs(time.time() - attempts.st_mtime) > pause

    def _spawn(self) -> "subprocess.Popen[bytes]":
        """In a session of its own, with none of the caller's pipes, so that the caller can end before it."""
        if not sys.executable or getattr(sys, "frozen", False):
            raise OSError("there is no interpreter to start")
        with self.log.open("ab") as log:
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _COMPILER, self.name, str(self.root)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=self.root,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)},
                start_new_session=True,
                creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
            )


def version_of(sources: Sequence[Path]) -> str:
    """Changes with any source, and with the libraries. The time of a file counts since numba goes by it."""
    libraries = [spec.origin for spec in map(find_spec, ("numba", "llvmlite", "numpy")) if spec and spec.origin]
    stamps = [(path, path.stat().st_mtime) for path in (*sources, *map(Path, libraries))]
    return _digest(stamps, *(path.read_bytes() for path in sources))


def writable_root() -> Path | None:
    for root, shared in _roots():
        with suppress(OSError):
            root.mkdir(0o700 if shared else 0o777, parents=True, exist_ok=True)
            if not shared or _is_private(root):
                tempfile.TemporaryFile(dir=root).close()
                return root.absolute()
    return None


def _roots() -> Iterator[tuple[Path, bool]]:
    """The places for the cache, the best first, and whether other users could have made them."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "satstow"), False
    yield Path(__file__).with_name("__pycache__") / "kernels", False
    from platformdirs import user_cache_path

    with suppress(OSError, RuntimeError):  # There may be no home.
        if (personal := user_cache_path("satstow")).is_absolute():
            yield personal, False
    if hasattr(os, "getuid"):
        with suppress(OSError):
            yield Path(tempfile.gettempdir(), f"satstow-{os.getuid()}"), True


def _is_private(folder: Path) -> bool:
    """Whoever can write to the cache can have their code run."""
    status = folder.lstat()
    return status.st_uid == os.getuid() and not status.st_mode & 0o077


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
