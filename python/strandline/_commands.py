"""A function for each command."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from . import _native
from ._case import Case
from ._job import Job
from ._keywords import CurrentOptions, Quantities, Quantity, SolverOptions, Table, check_names
from ._messages import judged, raising, warn
from ._solution import Solution
from ._studies import Fit, Losses, Rating, Sweep
from ._texts import Export

if TYPE_CHECKING:
    from typing_extensions import Unpack


def job(command: str, shared: type, arguments: Mapping[str, Any]) -> Job:
    """The job for a function's `locals()`: its `case`, its `options` of the type `shared`, and its own keywords."""
    keywords = dict(arguments)
    case, options = keywords.pop("case"), keywords.pop("options")
    check_names(command, options, shared)
    return Job(command, case, keywords | options)


def solve(
    case: Case,
    frequencies: Quantities | None = None,
    *,
    length: Quantity | None = None,
    voltage: Quantity | None = None,
    detail: bool = False,
    full_matrix: bool = False,
    modes: bool = False,
    matrices: bool = False,
    **options: Unpack[SolverOptions],
) -> Solution:
    """Finds R, L, currents and losses against frequency.

    Args:
        frequencies: In Hz, in place of the case's; 0 is DC. Text may be a log-spaced range, as in "50:1M:41".
        length: Adds the totals for a line of this length to the tables and JSON.
        voltage: Adds the dielectric loss: between the phases of a three-phase line, or else to earth.
        detail: Adds every layer and wire to the tables.
        full_matrix: Adds the matrices of all conductors to the tables and JSON.
        modes: Lists every mode of the line, however many there are.
        matrices: Adds the filaments' R and L to `Solution.arrays`, which only cells have.
        options: `tol`, `threads` and the others of `SolverOptions`.
    """
    return Solution(job("solve", SolverOptions, locals()))


def losses(
    case: Case,
    *,
    model: Literal["field", "half-space"] | None = None,
    heat_transfer: Quantity | None = None,
    ambient: Quantity | None = None,
    max_temperature: Quantity | None = None,
    **options: Unpack[CurrentOptions],
) -> Losses:
    """Finds the losses of a periodic current by harmonic and conductor, and the heating of a bare conductor.

        >>> import strandline
        >>> result = losses(strandline.example("coax-110kv"), spectrum={1: 400, 5: 80, 7: 57})

    Args:
        model: How the impedance at each harmonic is found; by default from the field.
        heat_transfer: Finds the steady temperature of a surface that sheds this many W/(m²·K).
        ambient: The temperature around it; 20 °C by default.
        max_temperature: Scales the current until the hottest conductor reaches this.
        options: `spectrum`, `waveform` or `shape`, and the others of `CurrentOptions` and `SolverOptions`.
    """
    return Losses(job("losses", CurrentOptions, locals()))


def rate(
    case: Case,
    *,
    max_temperature: Quantity | None = None,
    voltage: Quantity | None = None,
    **options: Unpack[CurrentOptions],
) -> Rating:
    """Finds the steady temperatures of a case in its earth or air, or its current rating.

    Args:
        max_temperature: Scales the currents until the hottest driven conductor reaches this, in °C.
        voltage: Adds the dielectric loss: between the phases of a circuit, or else to earth.
        options: The keywords of `CurrentOptions` and `SolverOptions`. By default the case carries its own currents.
    """
    return Rating(job("rate", CurrentOptions, locals()))


def fit(
    case: Case,
    data: Table,
    free: Mapping[str, Quantities],
    *,
    length: Quantity | None = None,
    column: str | int | None = None,
    resistance_only: bool = False,
    **options: Unpack[SolverOptions],
) -> Fit:
    """Finds the values of a case that best explain a measured R(f), and L(f) if there is one.

    Args:
        data: A file or a table with headings; or the columns (frequency, R), (frequency, R, X) or (frequency, Z).
            These are in Ω if `length` is given, and otherwise in Ω/m.
        free: For each key of `Case.set` that is to be found, its start or (start, least, most). A bare length is
            in the case's `length_unit`. `LAYER.depth` is the thickness of a layer whose outer diameter stays.
        length: The length of the sample.
        column: The column of the series resistance, by its heading or counting from 1.
        resistance_only: Leaves out a measured inductance, as when that of the leads is in it.
        options: The keywords of `SolverOptions`.
    """
    return Fit(job("fit", SolverOptions, locals()))


def export(
    case: Case,
    to: str,
    frequencies: Quantities | None = None,
    *,
    length: Quantity | None = None,
    max_current: Quantity | None = None,
    reference: Quantity | None = None,
    capacitance: Quantity | None = None,
    name: str | None = None,
    circuit: str | None = None,
    **options: Unpack[SolverOptions],
) -> Export:
    """Writes the line for a circuit, network or RF program, as text.

    Args:
        to: Any target of the command, such as "spice", "opendss", "pandapower" or "touchstone".
        frequencies: As for `solve`.
        length: The length of the line.
        max_current: The rated current, which pandapower needs and OpenDSS takes.
        reference: The impedance of the ports, for Touchstone; 50 Ω by default.
        capacitance: Each port's capacitance to earth, in place of the computed one.
        name: The name of the subcircuit, line code or line type; by default from the case's.
        circuit: Only the three phases of this circuit, with no current in the others.
        options: The keywords of `SolverOptions`.
    """
    request = job("export", SolverOptions, locals()).request
    with raising():
        text, ending, converged, doubts = _native.export(request, case._native)
    exported = Export(text)
    exported.ending, exported.converged = ending, converged
    exported.warnings = warn(judged(doubts, converged))
    return exported


def sweep(
    case: Case,
    vary: Mapping[str, str | Iterable[Any]] | None = None,
    *,
    table: Table | None = None,
    draw: Mapping[str, str | tuple[str, Quantity, Quantity]] | None = None,
    samples: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    frequencies: Quantities | None = None,
    rate: bool = False,
    max_temperature: Quantity | None = None,
    voltage: Quantity | None = None,
    **options: Unpack[CurrentOptions],
) -> Sweep:
    """Solves or rates many variants of a case, side by side. One that fails gives a warning, and stops no other.

    Args:
        vary: For each key of `Case.set`, its values, or a range such as "20:90:8". The variants are every
            combination, and the last key changes fastest. A bare length is in the case's `length_unit`.
        table: A column for each key, and a row for each variant.
        draw: For each key that scatters, "normal(MEAN, SD)" or "uniform(LOW, HIGH)", or a tuple such as
            ("normal", 240, "1 %"). The result then has `statistics`.
        samples: How many times to draw; each sample is solved with every combination of `vary`.
        seed: The same seed gives the same values, on any machine; 1 by default.
        frequencies: As for `solve`.
        rate: Finds each variant's temperatures, in place of its impedance.
        max_temperature: Finds each variant's rating.
        voltage: As for `rate`.
        options: The keywords of `SolverOptions`; and, for temperatures and ratings, those of `CurrentOptions`.
    """
    return Sweep(job("sweep", CurrentOptions, locals()))
