"""pandapower loads the line type, and its power flow and earth fault meet the matrices that `solve` finds."""

import json
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandapower as pp
from pandapower.shortcircuit import calc_sc
from program import admittance, export, impedance, solve

# The length of the line in m, and its voltage between phases in V.
LENGTH = 10e3
VOLTAGE = 132e3
# The phase currents of the positive and of the zero sequence.
POSITIVE = np.exp(-2j * np.pi / 3 * np.arange(3))
ZERO = np.ones(3)
# Each example, with pandapower's name for its kind of line: a cable or an overhead line.
EXAMPLES = {"132kv-both-ends": "cs", "overhead-ac-300-39": "ol"}


def network(example):
    """A network of a stiff source and one line of the exported type, and the bus at the line's far end."""
    data = json.loads(export(example, "pandapower", "-f", "50", "--max-current", "820A"))
    net = pp.create_empty_network(f_hz=data["frequency_hz"])
    pp.create_std_type(net, data["std_type"], data["name"], element="line")
    near, far = pp.create_buses(net, 2, vn_kv=VOLTAGE / 1e3)
    pp.create_ext_grid(net, near, s_sc_max_mva=1e12, rx_max=0.1, x0x_max=1, r0x0_max=0.1)
    pp.create_line(net, near, far, LENGTH / 1e3, data["name"])
    return net, far


def pi_section(example, pattern):
    """The series impedance and half the shunt admittance that a pattern of currents meets."""
    (point,) = solve(example, "50")
    series, shunt = (pattern.conj() @ matrix @ pattern / 3 * LENGTH for matrix in (impedance(point), admittance(point)))
    return series, shunt / 2


class Pandapower(unittest.TestCase):
    def test_power_flow(self):
        for example, kind in EXAMPLES.items():
            with self.subTest(example):
                net, far = network(example)
                load = 100e6 / VOLTAGE**2
                pp.create_shunt(net, far, q_mvar=0, p_mw=100)
                pp.runpp(net, numba=False, tolerance_mva=1e-9)
                series, shunt = pi_section(example, POSITIVE)
                ratio = 1 / (1 + series * (shunt + load))
                power = VOLTAGE**2 * np.conj(shunt + ratio * (shunt + load)) - abs(VOLTAGE * ratio) ** 2 * load
                line = net.res_line.iloc[0]
                np.testing.assert_allclose([line.pl_mw, line.ql_mvar], [power.real / 1e6, power.imag / 1e6], rtol=1e-6)
                np.testing.assert_allclose(line.loading_percent, line.i_ka / 0.82 * 100)
                self.assertEqual(net.line.type[0], kind)

    def test_the_cold_values_can_take_the_place_of_the_hot(self) -> None:
        data = json.loads(export("132kv-both-ends", "pandapower", "-f", "50", "--max-current", "820A"))
        net = pp.create_empty_network()
        pp.create_std_type(net, data["std_type"] | data["at_20_degree_celsius"], "cold", element="line")
        pp.create_line(net, *pp.create_buses(net, 2, vn_kv=VOLTAGE / 1e3), 1, "cold")
        self.assertEqual(net.line.r_ohm_per_km[0], data["at_20_degree_celsius"]["r_ohm_per_km"])
        self.assertLess(net.line.r_ohm_per_km[0], data["r_ohm_per_km"])

    def test_a_line_keeps_its_name_under_a_new_type_and_can_be_saved(self):
        net, _ = network("132kv-both-ends")
        net.line["name"] = "feeder"
        data = json.loads(export("overhead-ac-300-39", "pandapower", "-f", "50", "--max-current", "600A"))
        pp.create_std_type(net, data["std_type"], "overhead", element="line")
        pp.change_std_type(net, 0, "overhead")
        self.assertEqual((net.line.name[0], net.line.r_ohm_per_km[0]), ("feeder", data["r_ohm_per_km"]))
        with tempfile.TemporaryDirectory() as folder:
            path = str(Path(folder, "net.db"))
            pp.to_sqlite(net, path)
            self.assertEqual(pp.from_sqlite(path).line.r_ohm_per_km[0], data["r_ohm_per_km"])

    def test_earth_fault(self):
        for example in EXAMPLES:
            with self.subTest(example):
                net, far = network(example)
                calc_sc(net, fault="1ph", bus=far)
                series, shunt = pi_section(example, ZERO)
                fault = net.res_bus_sc.loc[far]
                np.testing.assert_allclose(complex(fault.rk0_ohm, fault.xk0_ohm), 1 / (1 / series + shunt), rtol=1e-5)
