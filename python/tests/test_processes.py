"""The package works with Ctrl-C, threads, processes and pickles."""

import gzip
import multiprocessing
import os
import pickle
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import strandline

# The longest wait, in seconds. It serves only to end a test that hangs.
TIMEOUT = 120
# With this band and these options, each of the long calls would take many minutes.
BAND = np.geomspace(1e4, 1e6, 5000)
SLOW = {"method": "cells", "solver": "lu", "density": "uniform:12", "threads": 1}
LONG_CALLS = {
    "solve": lambda wire: strandline.solve(wire, BAND, **SLOW),
    "fit": lambda wire: strandline.fit(wire, (BAND, 1e-5 * np.sqrt(BAND)), {"wire.diameter": 9}, **SLOW),
    "sweep": lambda wire: strandline.sweep(
        wire, {"temperature": "20:90:100000"}, frequencies=BAND[::50], **SLOW
    ),
}


def thread_ids():
    return set(os.listdir("/proc/self/task"))


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux lists them")
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_stops_the_work(wire, ctrl_c, name):
    earlier_threads = thread_ids()
    # The timer can fire only if the GIL is released.
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[name](wire)
    deadline = time.monotonic() + TIMEOUT
    while thread_ids() - earlier_threads:
        assert time.monotonic() < deadline, "the work goes on"
        time.sleep(0.05)
    assert strandline.solve(wire, 0).r_ohm_per_m.item() == pytest.approx(dc_resistance(10))


def dc_resistance(diameter):
    """The wire's DC resistance, in Ω/m, for a diameter in mm."""
    return 2e-8 / (np.pi * (diameter / 2000) ** 2)


def assert_dc_resistances(results, diameters):
    resistances = [result.r_ohm_per_m[0, 0, 0] for result in results]
    assert resistances == pytest.approx([dc_resistance(diameter) for diameter in diameters])


def test_threads(wire):
    diameters = range(1, 41)
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda d: strandline.solve(wire.set({"wire.diameter": d}), [0, 1e3]), diameters)
        assert_dc_resistances(results, diameters)


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_processes_after_a_solve_in_their_parent(wire, method):
    diameters = range(1, 5)
    cases = [wire.set({"wire.diameter": diameter, "frequencies": [0, 1e3]}) for diameter in diameters]
    strandline.solve(cases[0])
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert_dc_resistances(pool.map_async(strandline.solve, cases).get(TIMEOUT), diameters)
        with pytest.raises(strandline.InputError, match="frequencies"):
            pool.apply_async(strandline.solve, (wire,)).get(TIMEOUT)


def test_a_pickle_needs_no_file(coax, tmp_path):
    path = tmp_path / "cable.toml"
    path.write_text(coax.text, "utf-8")
    case = strandline.load(path).set({"screen.thickness": 3}).set({"screen.area": 95})
    result = strandline.solve(case, 50, threads=1)
    pickled = pickle.dumps(result)
    path.unlink()
    copy = pickle.loads(pickled)
    assert copy.case == case != coax and copy.to_dict() == result.to_dict()
    assert copy.figure() == result.figure()
    assert (copy.current_density_a_per_m2 == result.current_density_a_per_m2).all()


@pytest.mark.parametrize("name", ["solve", "losses", "sweep"])
def test_a_pickle_of_the_first_version_opens_whole(name):
    """tests/stored/make.py wrote it, with the table that that version gave, and how many paths its first figure had."""
    with gzip.open(Path(__file__).parent / f"stored/{name}.pickle.gz") as file:
        result, table, paths = pickle.load(file)
    assert list(result.table) == list(table)
    for heading, values in table.items():
        np.testing.assert_equal(result.table[heading].tolist(), values)
    # The figure needs the request, since the case is solved again for it.
    assert result.figure(result.figures[0]).count("<path") == paths
    assert pickle.loads(pickle.dumps(result)).to_csv() == result.to_csv()


def test_a_pickle_does_not_draw_from_a_table_that_has_changed(coax, tmp_path):
    path = tmp_path / "spectrum.csv"
    path.write_text("order,current_a\n1,300\n5,60\n")
    result = strandline.losses(coax, spectrum=path)
    bare = pickle.dumps(result)
    assert result.table and len(pickle.dumps(result)) == len(bare)
    assert pickle.loads(bare).to_html() == result.to_html()
    path.write_text("order,current_a\n1,900\n")
    with pytest.raises(strandline.InputError, match="no longer the file"):
        pickle.loads(bare).to_html()
