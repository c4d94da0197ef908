"""A command with its case and its request, which can be run, and run again in another process."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _native
from ._case import Case
from ._keywords import request
from ._messages import InputError, raising
from ._stored import request_of_flags
from ._tables import LAYOUTS

# The two files of a COMTRADE record, either of which may stand for both.
RECORD_ENDINGS = (".cfg", ".CFG", ".dat", ".DAT")


def digests(path: str) -> list[str]:
    """What tells the contents of a table's files from any other."""
    table = Path(path)
    files = (
        [table.with_suffix(ending) for ending in RECORD_ENDINGS]
        if table.suffix in RECORD_ENDINGS
        else [table]
    )
    return [digest(file) for file in files if file.is_file()]


def digest(file: Path) -> str:
    """The hash of a file. That of one which cannot be read is empty, and the table's reader then says why."""
    hashed = hashlib.sha256()
    try:
        with file.open("rb") as contents:
            while block := contents.read(1 << 20):
                hashed.update(block)
    except OSError:
        return ""
    return hashed.hexdigest()


class Job:
    def __init__(self, command: str, case: Case, keywords: Mapping[str, object]) -> None:
        if not isinstance(case, Case):
            raise TypeError(f"{command}() takes a Case; make one with example, load, loads or Case")
        self.command, self.case, self.request = command, case, request(keywords)
        paths = [
            os.fsdecode(table) for table in map(keywords.get, LAYOUTS) if isinstance(table, str | os.PathLike)
        ]
        # A path that is not Unicode went into the request with its contents.
        self.digests = {
            path: digests(path) for path in paths if path.encode(errors="replace").decode() == path
        }

    def run_again(self) -> _native.Outcome:
        """Runs a job whose result was pickled, unless a table that it read by its path has changed since."""
        for path, earlier in self.digests.items():
            if digests(path) != earlier:
                raise InputError(
                    f"{path} is no longer the file that this result was made from; put that back, or solve again"
                )
        return self.run()

    def run(self) -> _native.Outcome:
        with raising():
            return _native.run(self.command, self.request, self.case._native)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.command, self.case = state["command"], state["case"]
        self.request = state.get("request") or request_of_flags(state["flags"], state["tables"])
        self.digests = state.get("digests", {})
