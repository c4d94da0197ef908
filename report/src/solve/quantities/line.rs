//! The quantities of `solve` for the case as a transmission line: C and G, sequences, waves, and totals for a length.

use super::{At, Entry, Record, Scope};
use crate::headline::listed_circuits;
use crate::quantities::Format::{Arrays, Csv, Text};
use crate::quantities::Si::*;
use crate::solve::line::mode_count;
use crate::units::Unit;
use std::f64::consts::TAU;
use strandline_solver::line::{Admittance, Mode, Sequences, port_voltages};
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Connection, ThreePhase};

impl<'a> At<'a> {
    fn port_admittance(self) -> Option<&'a Admittance> {
        Some(&self.report.line.shunt.as_ref()?.ports)
    }

    fn conductor_admittance(self) -> Option<&'a Admittance> {
        self.report.line.shunt.as_ref()?.conductors.as_ref().ok()
    }

    /// A circuit is found by its name, since a variant of a sweep may have others than the case that set the columns.
    fn circuit(self, name: &str) -> Option<&'a ThreePhase> {
        self.case().circuits.iter().find(|circuit| circuit.name == name)
    }

    /// The sequence impedances of a circuit, or else of the whole three-phase line.
    fn impedances(self, circuit: Option<&str>) -> Option<Sequences> {
        match circuit {
            Some(name) => self.circuit(name)?.impedances(self.case(), &self.line.port_impedances[self.row]),
            None => Sequences::of_impedance(self.case(), self.point()),
        }
    }

    /// The sequence capacitances of a circuit, or else of the whole three-phase line.
    fn capacitances(self, circuit: Option<&str>) -> Option<Sequences> {
        match circuit {
            Some(name) => self.circuit(name)?.capacitances(self.case(), self.port_admittance()?),
            None => Sequences::of_capacitance(self.case(), self.port_admittance()?),
        }
    }

    /// The unit that suits R1 of the line or of all its circuits. The other sequence impedances are read beside it.
    fn sequence_unit(self) -> Unit {
        let circuits =
            || self.case().circuits.iter().map(|circuit| Some(circuit.name.as_str())).chain([None]);
        let rows = (0..self.solution.points.len()).map(|row| Self { row, ..self });
        let impedances = rows.flat_map(|at| circuits().filter_map(move |circuit| at.impedances(circuit)));
        Unit::impedance(impedances.map(|impedance| impedance.positive.re))
    }
}

/// R and X of one sequence, whose symbols end in `subscript`.
fn series(
    subscript: &str,
    impedance: impl Fn(At<'_>) -> Option<Complex64> + Clone + Send + Sync + 'static,
) -> [Entry; 2] {
    let part = |key, symbol: &str, part: fn(Complex64) -> f64| {
        let impedance = impedance.clone();
        Entry::new(key, &format!("{symbol}{subscript}"), OhmPerMetre, move |at| impedance(at).map(part))
            .shown_in(|at| at.sequence_unit())
    };
    [part("r_ohm_per_m", "R", |z| z.re), part("x_ohm_per_m", "X", |z| z.im)]
}

impl Scope<'_> {
    /// C and G of the ports, and of all conductors.
    pub(super) fn admittance(self) -> [Entry; 4] {
        type Pick = for<'a> fn(At<'a>) -> Option<&'a Admittance>;
        let c = |key, pick: Pick| {
            Entry::new(key, "", FaradPerMetre, move |at| Some(pick(at)?.capacitance.clone()))
        };
        let g = |key, pick: Pick| {
            Entry::new(key, "", SiemensPerMetre, move |at| Some(pick(at)?.conductance(at.point().frequency)))
        };
        let (ports, conductors) = (self.case.ports().len(), self.case.connections.len());
        let has_full = self.views.full_matrix && self.shunt.is_some_and(|shunt| shunt.conductors.is_ok());
        [
            c("c_f_per_m", |at| at.port_admittance()).matrix(ports).when(self.shunt.is_some()),
            g("g_s_per_m", |at| at.port_admittance()).matrix(ports).when(self.shunt.is_some()),
            c("full_c_f_per_m", |at| at.conductor_admittance()).matrix(conductors).when(has_full),
            g("full_g_s_per_m", |at| at.conductor_admittance()).matrix(conductors).when(has_full),
        ]
    }

    pub fn dielectric_loss(self) -> Entry {
        let loss = |at: At<'_>| {
            let voltages = port_voltages(at.case(), at.views.voltage?);
            Some(at.port_admittance()?.dielectric_loss(at.point().frequency, &voltages))
        };
        Entry::new("dielectric_loss_w_per_m", "loss", WattPerMetre, loss)
            .when(self.views.voltage.is_some() && self.shunt.is_some())
    }

    /// The positive and the zero sequence of a circuit, or else of the whole three-phase line.
    pub fn sequences(self, circuit: Option<&str>) -> Vec<Entry> {
        let sequence = |subscript: &str, pick: fn(Sequences) -> Option<Complex64>| {
            let [of_impedance, of_capacitance] = [circuit; 2].map(|name| name.map(String::from));
            let impedance = move |at: At<'_>| pick(at.impedances(of_impedance.as_deref())?);
            let [r, x] = series(subscript, impedance.clone());
            let has_impedance = impedance.clone();
            let capacitance = move |at: At<'_>| {
                has_impedance(at)
                    .and_then(|_| pick(at.capacitances(of_capacitance.as_deref())?))
                    .map(|c| c.re)
            };
            let inductance = move |at: At<'_>| {
                let frequency = Some(at.point().frequency).filter(|&frequency| frequency > 0.0)?;
                Some(impedance(at)?.im / (TAU * frequency))
            };
            // Datasheets quote the inductance of the positive sequence.
            let l =
                Entry::new("l_h_per_m", "L1", HenryPerMetre, inductance).only(&[Text]).when(subscript == "1");
            let c = Entry::new("c_f_per_m", &format!("C{subscript}"), FaradPerMetre, capacitance);
            [r, x, l, c.when(self.shunt.is_some())]
        };
        let applies = circuit.is_some() || Sequences::apply_to(self.case);
        let positive = sequence("1", |both| Some(both.positive));
        let zero = sequence("0", |both| both.zero);
        vec![
            Entry::group("positive_sequence", positive, |_, stem| format!("{stem}1")).when(applies),
            Entry::group("zero_sequence", zero, |_, stem| format!("{stem}0"))
                .when(applies && self.case.has_return()),
        ]
    }

    /// Each circuit whose three phases are driven, with no current in the other ports. The columns are such as
    /// `circuit_left_r1_ohm_per_m` and `circuit_left_right_r0m_ohm_per_m`.
    pub fn circuits(self) -> Entry {
        // Only JSON repeats the sequences of a case that is one three-phase line under its circuit.
        let is_listed = !listed_circuits(self.case).is_empty();
        let driven: Vec<_> =
            self.case.circuits.iter().filter(|circuit| circuit.ports(self.case).is_some()).collect();
        let circuit = |(index, circuit): (usize, &&ThreePhase)| {
            let others = driven.iter().enumerate().filter(|(_, other)| other.phases != circuit.phases);
            // The tables have each pair of circuits once.
            let mutuals = others.map(|(other_index, other)| {
                let mutual = Record::member(&other.name, other_index, mutual_zero_sequence(circuit, other));
                mutual
                    .in_if(Csv, other_index > index && self.case.has_return())
                    .in_if(Text, other_index > index)
            });
            let mut entries = self.sequences(Some(&circuit.name));
            let mutuals =
                Entry::by_name("mutual_zero_sequence", mutuals, |other, stem| format!("{other}_{stem}0m"));
            entries.push(mutuals.always_in_json());
            Record::member(&circuit.name, index, entries)
        };
        Entry::by_name("circuits", driven.iter().enumerate().map(circuit), |name, stem| {
            format!("circuit_{name}_{stem}")
        })
        .in_if(Csv, is_listed)
        .in_if(Arrays, is_listed)
    }

    /// The waves of the line.
    pub fn modes(self) -> Entry {
        let count = self.shunt.map_or(0, |shunt| mode_count(self.case, shunt, self.views));
        // A variant of a sweep may have other modes than the case that set the columns.
        fn mode(at: At<'_>, count: usize) -> Option<&Mode> {
            Some(at.report.line.modes_at(at.row)).filter(|modes| modes.len() == count)?.get(at.member)
        }
        let number = |key, symbol, unit, read: fn(&Mode) -> f64| {
            Entry::new(key, symbol, unit, move |at| mode(at, count).map(read))
        };
        let carrier =
            move |at: At<'_>| Some(at.case().section.conductors()[mode(at, count)?.carrier].name.clone());
        let entries = vec![
            Entry::new("carrier", "mostly on", One, carrier)
                .in_if(Text, count > 1)
                .not_in(Csv)
                .not_in(Arrays),
            Entry::new("characteristic_impedance_ohm", "|Zc|", Ohm, move |at| {
                Some(mode(at, count)?.impedance)
            })
            .shown_in(|_| Ohm.usual())
            .not_in(Csv),
            number("zc_real_ohm", "", Ohm, |mode| mode.impedance.re).only(&[Csv]),
            number("zc_imag_ohm", "", Ohm, |mode| mode.impedance.im).only(&[Csv]),
            number("zc_angle_deg", "angle", Degree, |mode| mode.impedance.arg().to_degrees())
                .shown_as(|angle| format!("{angle:.2}"))
                .only(&[Text]),
            number("attenuation_np_per_m", "attenuation", NeperPerMetre, |mode| mode.attenuation),
            number("velocity_m_per_s", "velocity", MetrePerSecond, |mode| mode.velocity),
            Entry::detail("currents", move |at| {
                Some(Vec::from_iter(mode(at, count)?.currents.iter().map(|current| [current.re, current.im])))
            }),
        ];
        let members = Record::for_each(1..=count, entries);
        match count {
            1 => Entry::list("modes", members, |_, stem| stem.into()),
            _ => Entry::list("modes", members, |number, stem| format!("mode_{number}_{stem}")),
        }
    }

    /// The values per metre, times the length.
    pub fn totals(self) -> Vec<Entry> {
        let (length, ports) = (self.views.length.unwrap_or(0.0), self.case.ports().len());
        let is_three_phase = Sequences::apply_to(self.case);
        let positive = move |at: At<'_>| Some(at.impedances(None)?.positive * length);
        let loss =
            move |at: At<'_>| at.point().conductors.iter().map(|result| result.loss * length).sum::<f64>();
        // The voltage at the open end of the screen that has the most.
        let is_open_screen = |&conductor: &usize| {
            self.case.connections[conductor] == Connection::Open && self.case.is_screen(conductor)
        };
        let open_screens: Vec<usize> = (0..self.case.connections.len()).filter(is_open_screen).collect();
        let standing_voltage = move |at: At<'_>| {
            open_screens
                .iter()
                .map(|&screen| at.point().conductors[screen].voltage.norm() * length)
                .reduce(f64::max)
        };
        vec![
            Entry::new("r_ohm", "R", Ohm, move |at| at.point().resistance.scale(length)).matrix(ports),
            Entry::new("l_h", "L", Henry, move |at| Some(at.point().inductance.as_ref()?.scale(length)))
                .matrix(ports)
                .always_in_json(),
            Entry::new("c_f", "C", Farad, move |at| Some(at.port_admittance()?.capacitance.scale(length)))
                .matrix(ports)
                .when(self.shunt.is_some()),
            Entry::new("r1_ohm", "R1", Ohm, move |at| Some(positive(at)?.re)).when(is_three_phase),
            Entry::new("x1_ohm", "X1", Ohm, move |at| Some(positive(at)?.im)).when(is_three_phase),
            Entry::new("loss_w", "loss", Watt, loss).before("r1_ohm", &[Csv]),
            Entry::new("standing_voltage_v", "standing voltage", Volt, standing_voltage)
                .when(self.case.connections.contains(&Connection::Open)),
        ]
    }
}

/// The zero-sequence voltage along one circuit for a unit of zero-sequence current in another.
fn mutual_zero_sequence(circuit: &ThreePhase, other: &ThreePhase) -> [Entry; 2] {
    let [name, of_scale, other] = [circuit, circuit, other].map(|circuit| circuit.name.clone());
    let [r, x] = series("0m", move |at| {
        let (circuit, other) = (at.circuit(&name)?, at.circuit(&other)?);
        circuit.mutual_zero_sequence(other, at.case(), &at.line.port_impedances[at.row])
    });
    [r.zero_beside(move |at| at.impedances(Some(&of_scale)).map_or(0.0, |both| both.positive.re)), x]
}
