"""The functions and the wheel's command give what the native command gives."""

import html
import io
import json
import re
import signal
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import strandline

MEASURED = Path(__file__).parents[2] / "data/tables/surface-layer-synthetic.csv"
# Each call is a function's name, an example, the function's keywords, and the flags that mean the same.
CALLS = [
    (
        "solve",
        "coax-110kv",
        {"frequencies": "0,50:1k:3", "length": 25, "voltage": 64e3, "detail": True, "full_matrix": True},
        "-f 0,50:1k:3 --length 25m --voltage 64kV --detail --full-matrix",
    ),
    (
        "losses",
        "coax-110kv",
        {"shape": "pulses", "duty": 0.25, "current": 400, "harmonics": np.int64(20), "truncate": True},
        "--shape pulses --duty 25% --current 400 --harmonics 20 --truncate",
    ),
    ("rate", "busbar-in-air", {"max_temperature": 65}, "--max-temperature 65"),
    (
        "fit",
        "prasolov-cus1",
        {
            "data": MEASURED,
            "length": "62 cm",
            "free": {"surface.depth": 0.1, "surface.resistivity_factor": 1.05},
        },
        "--length 62cm --free surface.depth=0.1 --free surface.resistivity_factor=1.05",
    ),
]


@pytest.mark.parametrize(("name", "example", "keywords", "flags"), CALLS, ids=[call[0] for call in CALLS])
def test_every_file(command, tmp_path, name, example, keywords, flags):
    files = [f"result.{ending}" for ending in ("txt", "csv", "json", "html", "svg")]
    words = flags.split() + [f"-o{file}" for file in files]
    if name == "fit":
        words.append(f"--data={MEASURED}")
    command(name, "--example", example, "--threads", "1", *words)
    result = getattr(strandline, name)(strandline.example(example), threads=1, **keywords)
    for file in files:
        result.save(tmp_path / f"python-{file}")
        assert (tmp_path / f"python-{file}").read_bytes() == (tmp_path / file).read_bytes(), file
    expected = json.loads((tmp_path / "result.json").read_bytes())
    assert result.to_dict() == expected
    for field in fields(type(result), "Field") - {"temperature_c"}:
        assert getattr(result, field) == expected[field]
    table = pd.read_csv(tmp_path / "result.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(pd.DataFrame(result.table), table, check_dtype=False, check_exact=True)


def fields(result_type, descriptor):
    """The names of a result class's attributes that are descriptors of the named type."""
    return {name for name, member in vars(result_type).items() if type(member).__name__ == descriptor}


def test_every_array_is_an_attribute(command, tmp_path, coax):
    command("solve", "--example", "coax-110kv", "-f", "50,1k", "--threads", "1", "-o", "result.npz")
    result = strandline.solve(coax, [50, 1e3], threads=1)
    with np.load(tmp_path / "result.npz") as arrays:
        numbers = {name for name in arrays if not name.endswith("_json")}
        for name in numbers | fields(strandline.Solution, "Array"):
            np.testing.assert_array_equal(getattr(result, name), arrays.get(name), strict=True)
        assert set(result.arrays()) == set(arrays)
    result.save(tmp_path / "python.npz")
    assert (tmp_path / "python.npz").read_bytes() == (tmp_path / "result.npz").read_bytes()


def test_a_sweep(command, tmp_path, coax):
    words = ["sweep", "--example=coax-110kv", "-f50,1k"]
    words += ["--vary=screen.thickness=1,2,3", "--vary=temperature=20:90:2"]
    result = strandline.sweep(
        coax, {"screen.thickness": np.arange(1, 4), "temperature": "20:90:2"}, frequencies="50,1k"
    )
    assert result.to_csv() == command(
        *words, "-o", "/dev/stdout", "-o", "r.svg", "--figure", "loss:temperature"
    )
    assert result.figure("loss:temperature") == (tmp_path / "r.svg").read_text("utf-8")
    assert result.records == [json.loads(line) for line in command(*words, "--format", "json").splitlines()]
    assert f"{result}\n" == command(*words, "--format", "table")
    table = pd.read_csv(io.StringIO(result.to_csv()), converters={"message": str, "assumptions": str})
    pd.testing.assert_frame_equal(pd.DataFrame(result.table), table, check_dtype=False)


def test_drawn_keys(command, coax):
    draw = {"core.area": ("normal", 240, "1 %"), "screen.thickness": "uniform(0.9, 1.1)"}
    result = strandline.sweep(coax, draw=draw, samples=100, seed=0, frequencies=50)
    words = ["sweep", "--example=coax-110kv", "-f50", "--samples=100", "--seed=0"]
    words += ["--draw=core.area=normal(240,1%)", "--draw=screen.thickness=uniform(0.9,1.1)"]
    assert result.to_csv() == command(*words)
    assert f"{result}\n" == command(*words, "--format=table")


def test_an_export(command, tmp_path, coax):
    exported = strandline.export(coax, "touchstone", [1e3, 1e4], length="10 m", reference=75, threads=1)
    words = "export --example coax-110kv --to touchstone -f 1k,10k --length 10m --reference 75 --threads 1"
    assert exported == command(*words.split())
    exported.save(tmp_path / "line.s2p")
    assert (tmp_path / "line.s2p").read_text("utf-8") == exported
    with pytest.warns(strandline.StrandlineWarning, match=r"should be \.s2p"):
        exported.save(tmp_path / "line.s4p")


def test_jupyter_gets_the_page_and_the_figures(coax):
    result = strandline.solve(coax.set({"name": '"<b>&amp; \\"x\\"</b>"'}), [50, 1e3])
    framed = re.fullmatch(r'<iframe [^>]* srcdoc="([^"]*)"></iframe>', result._repr_html_())
    assert html.unescape(framed[1]) == result.to_html()
    assert "<svg" in result.to_html() and "<b>&amp;" not in result.to_html()
    assert "1 kHz" in result.figure("current", at=1e3)._repr_svg_()


def test_the_message_of_a_bad_case(command, tmp_path, coax):
    path = tmp_path / "bad.toml"
    path.write_text(coax.text.replace('"xlpe"', '"xple"'), "utf-8")
    message = command("solve", path, status=2)
    with pytest.raises(strandline.InputError) as caught:
        strandline.load(path)
    assert str(caught.value) == "; ".join(re.findall(r"(?:error|help): (.*)", message))
    assert "xple" in caught.value.__notes__[0]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("--help", 0),
        ("solve --example coax-110kv --threads 1 --format csv", 0),
        ("sweep --example coax-110kv -f 50 --vary screen.thickness=-1,1", 1),
        ("solve --example nothing", 2),
        ("solve --nothing", 2),
        ("solve --example coax-110kv -f 1M --method cells --density uniform:2 --threads 1", 3),
    ],
)
def test_the_command_of_the_wheel(command, script, words, status):
    process = subprocess.run([script, *words.split()], capture_output=True, encoding="utf-8", check=False)
    assert process.returncode == status
    assert (process.stderr if status == 2 else process.stdout) == command(*words.split(), status=status)


def test_ctrl_c_ends_the_command_without_a_traceback(script, ctrl_c):
    words = [script, "sweep", "--example", "coax-110kv", "--vary", "temperature=20:90:100000"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        assert run.stdout.readline().startswith(b"temperature_c,")
        run.send_signal(signal.SIGINT)
        assert run.communicate()[1] == b""
    assert run.returncode == -signal.SIGINT
