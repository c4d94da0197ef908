"""The keywords that several functions share, and how keywords become the command's request."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

from ._messages import InputError
from ._tables import LAYOUTS, SAMPLE_LAYOUTS, source
from ._values import listed, scalar, typed

Quantity: TypeAlias = SupportsFloat | str
"""A number in SI, with temperatures in °C; or text with a unit."""
Quantities: TypeAlias = Quantity | Iterable[Quantity]
Table: TypeAlias = str | PathLike[str] | bytes | Iterable[Any]
"""A file or its bytes; columns by their headings, as in a dict or a DataFrame; a tuple of columns; or rows."""


class SolverOptions(TypedDict, total=False):
    """How to solve. Every function takes these keywords.

    tol: The relative error allowed in R and L; 1e-3 by default.
    method: The kind of filament.
    solver: "lu" is a dense LU at every frequency: slow, and the check on every shortcut.
    threads: By default, one for each core.
    max_memory: What the matrices may take, in bytes or as in "500 MB"; 4 GiB by default.
    density: A fixed mesh in place of refinement to `tol`, as in "graded:4".
    """

    tol: Quantity | None
    method: Literal["auto", "cells", "shells"] | None
    solver: Literal["auto", "lu"] | None
    threads: SupportsIndex | None
    max_memory: Quantity | None
    density: str | None


class CurrentOptions(SolverOptions, total=False):
    """A periodic current, for `losses`, `rate` and `sweep`. Give one of the first three.

    spectrum: A table of harmonics: {order: current}, or the columns (order, current[, angle in degrees]).
        Currents are RMS, in A, and may be complex.
    waveform: A table of samples over one cycle or several: (time, current), or (time, Ia, Ib, Ic).
    shape: A built-in waveform.
    current: The size of a shape, or the fundamental of a spectrum in percent; by default the case's.
    fundamental: The frequency of order 1; by default what the table shows, or else the case's, or 50 Hz.
    offset: The direct current under a sine.
    duty: The share of the period that a pulse lasts.
    column: The column that holds the current, by its heading or counting from 1; or one for each conductor.
    scale: Multiplies that column into amperes.
    peak: Whether a spectrum's values are peak, and not RMS.
    rms: Whether they are RMS, whatever the heading says of peaks.
    sample_rate: A waveform's samples in a second, in place of the times in its table.
    harmonics: The last order taken from a waveform or a shape; 500 by default.
    truncate: Whether to drop the current beyond that order.
    """

    spectrum: Table | None
    waveform: Table | None
    shape: Literal["sine", "pulses", "six-pulse", "twelve-pulse"] | None
    current: Quantity | None
    fundamental: Quantity | None
    offset: Quantity | None
    duty: Quantity | None
    column: str | int | Iterable[str | int] | None
    scale: Quantity | None
    peak: bool
    rms: bool
    sample_rate: Quantity | None
    harmonics: SupportsIndex | None
    truncate: bool


def check_names(function: str, given: Mapping[str, object], known: type) -> None:
    """Does for `**options` what Python does for named parameters."""
    for name in given.keys() - known.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


def request(keywords: Mapping[str, object]) -> str:
    """The JSON of a command's request. None and False leave a keyword out."""
    given = {name: value for name, value in keywords.items() if value is not None and value is not False}
    return json.dumps({name: field(name, value, "length" in given) for name, value in given.items()})


def field(name: str, value: object, has_length: bool) -> object:
    """A keyword's value as the request takes it."""
    match name:
        case _ if name in LAYOUTS:
            return source(value, name, SAMPLE_LAYOUTS if name == "data" and has_length else LAYOUTS[name])
        case "frequencies":
            return frequencies(value)
        case "column":
            columns = [scalar(column, name) for column in listed(value)]
            return columns[0] if len(columns) == 1 else columns
        case "vary" | "draw" | "free":
            text_of = {"vary": varied, "draw": drawn, "free": freed}[name]
            return [f"{key}={text_of(values, key)}" for key, values in by_key(value, name).items()]
        case "name" | "circuit":
            return typed(value, name)
        case _:
            return scalar(value, name)


def some(values: object, place: str) -> list[object]:
    """The items of a list that must not be empty."""
    if items := listed(values):
        return items
    raise InputError(f"`{place}` is empty; give at least one value")


def by_key(values: object, name: str) -> Mapping[str, object]:
    if isinstance(values, Mapping):
        return values
    raise TypeError(f'`{name}` takes a dict by the keys of the case, such as "screen.thickness"')


def frequencies(values: object) -> object:
    """Text alone is a whole list, as after `-f`."""
    if isinstance(values, str):
        return values
    items = [scalar(frequency, "frequencies") for frequency in some(values, "frequencies")]
    for item in items:
        if isinstance(item, str) and "," in item:
            fix = "give a flat list, with decimal points"
            raise InputError(f"`frequencies`: {item} is not one frequency; {fix}")
    return items


def varied(values: object, key: str) -> str:
    """Text alone is a whole list. In an item of a list, a comma is a decimal comma, and needs quotes."""
    if isinstance(values, str):
        return values
    items = some(values, key)
    return ",".join(
        f'"{value}"' if isinstance(value, str) and "," in value else typed(value, key) for value in items
    )


def drawn(values: object, key: str) -> str:
    """A distribution such as `normal(240; 1 %)`."""
    name, *arguments = (typed(value, key) for value in some(values, key))
    return f"{name}({'; '.join(arguments)})" if arguments else name


def freed(values: object, key: str) -> str:
    """A start, with or without its bounds."""
    return ":".join(typed(value, key) for value in some(values, key))
