"""What all results share. Each form is made when it is first asked for."""

from __future__ import annotations

import json
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast, overload

from . import _native
from ._case import Case
from ._job import Job
from ._keywords import Quantity, request
from ._messages import InputError, judged, raising, warn
from ._stored import columns_of_csv
from ._tables import Columns, arrays_of
from ._texts import Figure, write

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Self

T = TypeVar("T")
# The page has its own styles and script, so in a notebook it needs a frame of its own.
FRAME = (
    '<iframe title="Strandline" sandbox="allow-scripts allow-downloads" '
    'style="width: 100%; height: 44em; border: 1px solid #8884; resize: vertical" srcdoc="{}"></iframe>'
)


class Field(Generic[T]):
    """An attribute of a result that is looked up, by its name, when it is read."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: Result, owner: type) -> T: ...
    def __get__(self, result: Result | None, owner: type) -> Self | T:
        return self if result is None else cast(T, self.read(result))

    def read(self, result: Any) -> object:
        return result._fields.get(self.name)


class Result:
    """What a function found. `print` shows its tables, and Jupyter its page of figures.

    It can be pickled. The copy has all numbers but those of the filaments; for these, or for a figure, it
    solves the case again, and refuses to if a table that was given by its path has changed.
    """

    case: Case
    """The case that was given."""
    converged: bool
    """Whether the tolerance was met."""
    warnings: tuple[str, ...]
    """The messages of the warnings that were issued."""
    _TEXTS: tuple[str, ...] = ("txt", "csv", "json")

    def __init__(self, job: Job) -> None:
        self._job, self.case = job, job.case
        self._texts: dict[str, str] = {}
        self._columns: dict[str, Columns] = {}
        self._run: _native.Outcome | None = job.run()
        self.converged = self._outcome.converged
        self.warnings = warn(judged(self._outcome.doubts, self.converged))

    @cached_property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns of the command's CSV, as `pandas.DataFrame` takes them. A missing number is NaN."""
        return self._table("csv")

    @property
    def figures(self) -> list[str]:
        """The names that `figure` takes."""
        return self._outcome.figure_names()

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return cast("dict[str, Any]", json.loads(self.to_json()))

    def to_json(self) -> str:
        """The text of the command's JSON."""
        return self._text("json")

    def to_csv(self) -> str:
        """The text of the command's CSV."""
        return self._text("csv")

    def to_html(self, *, at: Quantity | None = None) -> str:
        """The page of figures and tables, which needs no network. It opens at the frequency `at`."""
        return self._picture("html", None, at)

    def figure(self, name: str | None = None, *, at: Quantity | None = None) -> Figure:
        """One of `figures`, or else the first of the page; at the frequency `at`, or else the lowest above DC."""
        return Figure(self._picture("svg", name, at))

    def save(
        self, path: str | PathLike[str], *, figure: str | None = None, at: Quantity | None = None
    ) -> None:
        """Writes a file as `-o` does, in the form that its ending names.

        The endings are .txt, .csv, .json, .html and .svg; a solution has .npz too, and a sweep .jsonl. `figure`
        and `at` are those of the method `figure`. An earlier file is replaced only when the new one is complete.
        """
        ending = Path(path).suffix[1:].lower()
        if ending not in self._TEXTS and ending not in (endings := self._outcome.endings()):
            raise InputError(
                f"{path}: its ending names no form of this result; end it in .{', .'.join(endings)}"
            )
        if (figure is not None and ending != "svg") or (at is not None and ending not in ("html", "svg")):
            raise InputError(f"{path}: `figure` is for .svg files, and `at` for .svg and .html; leave it out")
        if ending in ("html", "svg"):
            write(path, self._picture(ending, figure, at).encode())
        else:
            write(path, self._file(ending) if ending == "npz" else self._text(ending).encode())

    def __str__(self) -> str:
        return self._text("txt").rstrip("\n")

    def __repr__(self) -> str:
        return f"<strandline.{type(self).__name__} of {self.case.name!r}{'' if self.converged else ', not converged'}>"

    def _repr_html_(self) -> str:
        return FRAME.format(self.to_html().replace("&", "&amp;").replace('"', "&quot;"))

    def __getstate__(self) -> dict[str, Any]:
        for ending in self._TEXTS:
            self._text(ending)
            if ending.endswith("csv"):
                self._table(ending)
        # What a cached property holds is made again from the texts and the columns.
        state = {name: value for name, value in self.__dict__.items() if not self._is_cached(name)}
        return {**state, "_run": None}

    def _is_cached(self, name: str) -> bool:
        return isinstance(getattr(type(self), name, None), cached_property)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "_columns" not in state:
            self._columns = {
                name: columns_of_csv(text) for name, text in self._texts.items() if "csv" in name
            }

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    @property
    def _outcome(self) -> _native.Outcome:
        self._run = self._run or self._job.run_again()
        return self._run

    def _table(self, ending: str) -> dict[str, NDArray[Any]]:
        if ending not in self._columns:
            with raising():
                self._columns[ending] = self._outcome.columns(ending)
        return arrays_of(self._columns[ending])

    def _file(self, ending: str) -> bytes:
        with raising():
            return self._outcome.file(ending)

    def _text(self, ending: str) -> str:
        if ending not in self._texts:
            self._texts[ending] = self._file(ending).decode()
        return self._texts[ending]

    def _picture(self, ending: str, figure: str | None, at: Quantity | None) -> str:
        with raising():
            contents, doubts = self._outcome.picture(ending, request({"figure": figure, "at": at}))
        warn(doubts)
        return contents.decode()
