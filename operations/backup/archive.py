"""The archive: a .tar.gz that is written and read in one pass, in little memory.

    manifest.json               the format, the release, its migrations and its fingerprint
    records/<model>/<n>.jsonl   the columns' names, then one row a line
    documents/<name>            each file that a record names
    home/<folder>/<name>        keys, wording and fonts
    seal.json                   the counts, and a SHA-256 over all that came before

Every later release must be able to read what this one writes.
"""

import gzip
import hashlib
import io
import json
import tarfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import PurePosixPath
from typing import IO, Any

from regulations.reasons import Refusal

FORMAT = 1
MANIFEST, SEAL = "manifest.json", "seal.json"
HOME_FOLDERS = ("keys", "wording", "fonts")
# Twice what a request may carry. Each member is held in memory in turn.
LARGEST_MEMBER = 512 * 1024 * 1024


@dataclass
class Counts:
    records: int = 0
    documents: int = 0

    def __str__(self) -> str:
        return f"{self.records:,} records and {self.documents:,} documents"


class Damaged(Refusal):
    def __init__(self, how: str) -> None:
        super().__init__(f"The backup is damaged: {how}. Nothing was restored.")


class Writer:
    def __init__(self, tar: tarfile.TarFile) -> None:
        self.counts = Counts()
        self._tar, self._digest = tar, hashlib.sha256()

    def add(self, name: str, content: bytes) -> None:
        member = tarfile.TarInfo(name)
        member.size, member.mode, member.mtime = len(content), 0o600, int(time.time())
        self._tar.addfile(member, io.BytesIO(content))
        _forget_members(self._tar)
        self._digest.update(_fingerprint(name, content))

    def seal(self) -> None:
        sealed = {"sha256": self._digest.hexdigest(), **asdict(self.counts)}
        self.add(SEAL, json.dumps(sealed).encode())


@contextmanager
def writing(target: IO[bytes], manifest: dict[str, Any]) -> Iterator[Writer]:
    with (
        gzip.GzipFile("", "wb", compresslevel=3, fileobj=target) as packed,
        tarfile.open(fileobj=packed, mode="w|") as tar,
    ):
        writer = Writer(tar)
        writer.add(MANIFEST, json.dumps({"format": FORMAT, **manifest}).encode())
        yield writer
        writer.seal()


class Reader:
    def __init__(self, source: IO[bytes]) -> None:
        self.counts = Counts()
        self._members, self._digest = _unpack(source), hashlib.sha256()
        try:
            name, content = next(self._members)
            self.manifest = json.loads(content) if name == MANIFEST else {}
            newer = self.manifest["format"] > FORMAT
        except (Damaged, StopIteration, ValueError, KeyError, TypeError):
            raise Refusal("That is not an archive made by `sextant backup`.") from None
        if newer:
            raise Refusal("This backup was written by a newer release of Sextant. Install that.")
        self._digest.update(_fingerprint(name, content))

    def __iter__(self) -> Iterator[tuple[str, str, bytes]]:
        """Yield each member's section, name and content. Trust none until the loop has ended."""
        for name, content in self._members:
            if name == SEAL:
                self._check(content)
                return
            self._digest.update(_fingerprint(name, content))
            section, _, rest = name.partition("/")
            yield section, rest, content
        raise Damaged("its end is missing")

    def _check(self, content: bytes) -> None:
        # Reading on to the end makes gzip check its own sum, which covers the seal too.
        if any(self._members):
            raise Damaged("something was added to it")
        seal = json.loads(content)
        if seal["sha256"] != self._digest.hexdigest():
            raise Damaged("its content has changed since it was made")
        self.counts = Counts(seal["records"], seal["documents"])


def _unpack(source: IO[bytes]) -> Iterator[tuple[str, bytes]]:
    try:
        with (
            gzip.GzipFile(mode="rb", fileobj=source) as packed,
            tarfile.open(fileobj=packed, mode="r|") as tar,
        ):
            while member := tar.next():
                file = tar.extractfile(member) if _belongs(member) else None
                if file is None:
                    raise Damaged(f"{member.name!r} has no place in it")
                yield member.name, file.read()
                _forget_members(tar)
            while packed.read(1 << 20):
                pass
    except (tarfile.TarError, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise Damaged("it is cut short or cannot be unpacked") from error


def _belongs(member: tarfile.TarInfo) -> bool:
    parts = PurePosixPath(member.name).parts
    if not member.isfile() or member.size > LARGEST_MEMBER or ".." in parts or "\\" in member.name:
        return False
    if "/".join(parts) != member.name:
        return False
    match parts:
        case ["records", _, _] | ["documents", _, *_]:
            return True
        case ["home", folder, _, *_]:
            return folder in HOME_FOLDERS
    return member.name in (MANIFEST, SEAL)


def _fingerprint(name: str, content: bytes) -> bytes:
    return name.encode(errors="surrogateescape") + hashlib.sha256(content).digest()


def _forget_members(tar: Any) -> None:
    # tarfile keeps a list of them, which a million documents would make large.
    tar.members.clear()
