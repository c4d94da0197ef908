//! The measures by which designs are compared: tables and pages lead with them, and a sweep's statistics are of them.

use crate::quantities::Si;
use crate::units::{Unit, beyond_rounding};
use std::f64::consts::TAU;
use strandline_data::text::{capitalised, printable};
use strandline_mesh::number::{rounded, with_prefix};
use strandline_solver::line::Sequences;
use strandline_solver::{Case, Point, ThreePhase};

/// One number that stands for a design. R, X, L and C are those of the positive sequence of a three-phase line or of
/// the first circuit, and otherwise those of the first port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Resistance,
    Reactance,
    Inductance,
    Capacitance,
    /// The loss in all the metal.
    Loss,
    ScreenLossFactor,
    /// The highest voltage along any screen: on a cross-bonded one, along one section.
    StandingVoltage,
    /// The current that reaches a given temperature.
    Rating,
    /// The rating by IEC 60287.
    IecRating,
    /// The temperature of the hottest metal, at given currents.
    Temperature,
}

/// What a [`Measure`] is called, and its unit.
struct Declaration {
    /// The name in the names of figures.
    name: &'static str,
    symbol: &'static str,
    /// The key in a sweep's statistics: for a port, and for a positive sequence.
    keys: [&'static str; 2],
    unit: Si,
}

/// Every [`Measure`] at one frequency, in SI; NaN where there is none.
#[derive(Clone, Copy, Debug)]
pub struct Headline {
    pub frequency: f64,
    values: [f64; Measure::Temperature as usize + 1],
    /// The least current of any port, in A.
    least_current: f64,
    /// The greatest current of any port, in A.
    pub greatest_current: f64,
    /// The relative error that the mesh leaves.
    pub error_estimate: f64,
}

/// The results at one frequency from which a [`Headline`] is made, in SI; NaN where there is none.
pub struct Solved {
    pub frequency: f64,
    pub resistance: f64,
    pub reactance: f64,
    pub inductance: f64,
    pub capacitance: f64,
    pub screen_loss_factor: f64,
    pub error_estimate: f64,
    pub conductors: Vec<Carried>,
}

/// The sizes of one conductor's current, voltage per metre and loss per metre.
pub struct Carried {
    pub role: Role,
    pub current: f64,
    pub voltage: f64,
    pub loss: f64,
}

/// What a conductor is to the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Port,
    Screen,
    /// A conductor beside the cables, such as an earth wire or a pipeline.
    Neighbour,
}

impl Role {
    /// The role of each of a case's conductors.
    pub fn of_all(case: &Case) -> Vec<Self> {
        let role = |conductor: usize| match case.connections[conductor].is_driven() {
            true => Self::Port,
            false if case.is_screen(conductor) => Self::Screen,
            false => Self::Neighbour,
        };
        (0..case.connections.len()).map(role).collect()
    }
}

impl Headline {
    /// From a point of a solution, which has no capacitance, and the roles of its conductors.
    pub fn of(case: &Case, roles: &[Role], point: &Point) -> Self {
        let omega = TAU * point.frequency;
        let sequences = Sequences::of_impedance(case, point)
            .or_else(|| first_circuit(case)?.impedances(case, &point.impedance()));
        let port_inductance = point.inductance.as_ref().map_or(f64::NAN, |inductance| inductance[(0, 0)]);
        let conductors = roles.iter().zip(&point.conductors).map(|(&role, result)| Carried {
            role,
            current: result.current.norm(),
            voltage: result.voltage.norm(),
            loss: result.loss,
        });
        Self::solved(Solved {
            frequency: point.frequency,
            resistance: sequences.map_or(point.resistance[(0, 0)], |both| both.positive.re),
            reactance: sequences.map_or(omega * port_inductance, |both| both.positive.im),
            inductance: sequences.map_or(port_inductance, |both| both.positive.im / omega),
            capacitance: f64::NAN,
            screen_loss_factor: point.screen_loss_factor.unwrap_or(f64::NAN),
            error_estimate: point.error_estimate,
            conductors: conductors.collect(),
        })
    }

    pub fn solved(results: Solved) -> Self {
        let [ports, screens] = [Role::Port, Role::Screen]
            .map(|role| Vec::from_iter(results.conductors.iter().filter(|conductor| conductor.role == role)));
        let highest_voltage = |conductors: &[&Carried]| {
            conductors.iter().map(|conductor| conductor.voltage).fold(f64::NAN, f64::max)
        };
        let currents = || ports.iter().map(|port| port.current);
        let measures = [
            (Measure::Resistance, results.resistance),
            (Measure::Reactance, results.reactance),
            (Measure::Inductance, results.inductance),
            (Measure::Capacitance, results.capacitance),
            (Measure::Loss, results.conductors.iter().map(|conductor| conductor.loss).sum()),
            (Measure::ScreenLossFactor, beyond_rounding(results.screen_loss_factor, 1.0)),
            (Measure::StandingVoltage, beyond_rounding(highest_voltage(&screens), highest_voltage(&ports))),
        ];
        Self {
            frequency: results.frequency,
            least_current: currents().fold(f64::NAN, f64::min),
            ..Self::at_current(currents().fold(f64::NAN, f64::max), &measures, results.error_estimate)
        }
    }

    /// Some measures at one current in every port, in A. It stands at DC, as a rating does whatever its frequency.
    pub fn at_current(current: f64, measures: &[(Measure, f64)], error_estimate: f64) -> Self {
        let mut values = [f64::NAN; _];
        measures.iter().for_each(|&(measure, value)| values[measure as usize] = value);
        Self { frequency: 0.0, values, least_current: current, greatest_current: current, error_estimate }
    }

    pub fn get(&self, measure: Measure) -> f64 {
        self.values[measure as usize]
    }
}

/// What the losses are for, such as `500 A`, or `up to 500 A` if the ports or the frequencies differ.
pub fn current<'a>(headlines: impl IntoIterator<Item = &'a Headline>) -> String {
    let widen = |[least, most]: [f64; 2], next: &Headline| {
        [least.min(next.least_current), most.max(next.greatest_current)]
    };
    let [least, most] = headlines.into_iter().fold([f64::NAN; 2], widen).map(|current| rounded(current, 4));
    format!("{}{}", if least < most { "up to " } else { "" }, with_prefix(most, "A"))
}

/// The circuits that have rows and columns of their own: not that of a case which is one three-phase line.
pub fn listed_circuits(case: &Case) -> Vec<&ThreePhase> {
    let circuits = if Sequences::apply_to(case) { &[] } else { &case.circuits[..] };
    circuits.iter().filter(|circuit| circuit.ports(case).is_some()).collect()
}

/// The circuit that stands for a case with listed circuits.
pub fn first_circuit(case: &Case) -> Option<&ThreePhase> {
    listed_circuits(case).first().copied()
}

/// What R1 and X1 are of, in words.
pub fn sequence_name(case: &Case) -> String {
    let circuit = first_circuit(case).map(|circuit| format!(" of circuit {}", printable(&circuit.name)));
    format!("the positive sequence{}", circuit.unwrap_or_default())
}

/// What a case's measures are called, and which it leads with.
#[derive(Clone, Copy)]
pub struct Subject {
    /// Whether the case is a three-phase line or has a circuit.
    pub has_sequences: bool,
    has_many_ports: bool,
}

impl Subject {
    pub fn of(case: &Case) -> Self {
        Self {
            has_sequences: Sequences::apply_to(case) || first_circuit(case).is_some(),
            has_many_ports: case.ports().len() > 1,
        }
    }

    /// The measures that tell something of these results, the weightiest first. One port's own R and L say little of a
    /// line that has several.
    pub fn leading<'a>(self, headlines: impl Iterator<Item = &'a Headline> + Clone) -> Vec<Measure> {
        use Measure::*;
        let is_known = |measure: &Measure| headlines.clone().any(|headline| !headline.get(*measure).is_nan());
        if [Rating, Temperature].iter().any(is_known) {
            return Measure::RATED.into_iter().filter(is_known).collect();
        }
        let order = match (self.has_sequences, self.has_many_ports) {
            (true, _) => [Resistance, Reactance, Loss, ScreenLossFactor, StandingVoltage],
            (_, true) => [Loss, ScreenLossFactor, StandingVoltage, Resistance, Inductance],
            _ => [Resistance, Inductance, Loss, ScreenLossFactor, StandingVoltage],
        };
        let has = |measure| headlines.clone().any(|headline| headline.get(measure) > 0.0);
        let is_telling = |&measure: &Measure| match measure {
            // Beside one port, a return is half of the circuit and no screen.
            ScreenLossFactor => has(measure) && (self.has_many_ports || has(StandingVoltage)),
            StandingVoltage => has(measure),
            _ => true,
        };
        order.into_iter().filter(is_telling).collect()
    }

    /// Such as `R1` or `loss`.
    pub fn symbol(self, measure: Measure) -> String {
        let subscript = if self.has_sequences && measure.is_line_constant() { "1" } else { "" };
        format!("{}{subscript}", measure.declaration().symbol)
    }

    /// Such as `r1_ohm_per_m`, as the columns of CSV are named.
    pub fn key(self, measure: Measure) -> &'static str {
        measure.declaration().keys[usize::from(self.has_sequences)]
    }

    /// Such as `Positive-sequence resistance`.
    pub fn title(self, measure: Measure) -> String {
        let Declaration { name, symbol, .. } = measure.declaration();
        capitalised(&match measure.is_line_constant() {
            true if self.has_sequences => format!("positive-sequence {name}"),
            true if self.has_many_ports && measure.is_impedance() => format!("self {name}"),
            true => name.into(),
            false => symbol.into(),
        })
    }
}

impl Measure {
    /// The measures that a sweep of ratings has figures of.
    pub const RATED: [Self; 4] = [Self::Rating, Self::IecRating, Self::Temperature, Self::Loss];
    /// The measures that a sweep of solutions has figures of.
    pub const SOLVED: [Self; 6] = [
        Self::Resistance,
        Self::Reactance,
        Self::Inductance,
        Self::Loss,
        Self::ScreenLossFactor,
        Self::StandingVoltage,
    ];

    fn declaration(self) -> Declaration {
        let (name, symbol, keys, unit) = match self {
            Self::Resistance => ("resistance", "R", ["r_ohm_per_m", "r1_ohm_per_m"], Si::OhmPerMetre),
            Self::Reactance => ("reactance", "X", ["x_ohm_per_m", "x1_ohm_per_m"], Si::OhmPerMetre),
            Self::Inductance => ("inductance", "L", ["l_h_per_m", "l1_h_per_m"], Si::HenryPerMetre),
            Self::Capacitance => ("capacitance", "C", ["c_f_per_m", "c1_f_per_m"], Si::FaradPerMetre),
            Self::Loss => ("loss", "loss", ["loss_w_per_m"; 2], Si::WattPerMetre),
            Self::ScreenLossFactor => {
                ("screen-loss-factor", "screen loss factor", ["screen_loss_factor"; 2], Si::One)
            }
            Self::StandingVoltage => {
                ("standing-voltage", "standing voltage", ["standing_voltage_v_per_m"; 2], Si::VoltPerMetre)
            }
            Self::Rating => ("rating", "rating", ["rating_a"; 2], Si::Ampere),
            Self::IecRating => ("iec-rating", "rating by IEC 60287", ["iec_60287_rating_a"; 2], Si::Ampere),
            Self::Temperature => ("temperature", "temperature", ["temperature_c"; 2], Si::Celsius),
        };
        Declaration { name, symbol, keys, unit }
    }

    /// Its name in the names of figures.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    pub fn is_impedance(self) -> bool {
        matches!(self, Self::Resistance | Self::Reactance | Self::Inductance)
    }

    /// Whether it is R, X, L or C, which belong to a port or to a sequence.
    fn is_line_constant(self) -> bool {
        self.is_impedance() || self == Self::Capacitance
    }

    /// Whether it grows with the current, and so means nothing without it.
    pub fn needs_current(self) -> bool {
        matches!(self, Self::Loss | Self::StandingVoltage | Self::Temperature)
    }

    /// The unit that suits these values of it.
    pub fn unit_for(self, values: impl IntoIterator<Item = f64>) -> Unit {
        if self == Self::Loss {
            Unit::prefixed("W/m", values)
        } else {
            self.declaration().unit.suiting(values)
        }
    }

    /// The unit that suits these results. X is read beside R, and so takes its unit.
    pub fn unit<'a>(self, headlines: impl IntoIterator<Item = &'a Headline>) -> Unit {
        let deciding = if self == Self::Reactance { Self::Resistance } else { self };
        self.unit_for(headlines.into_iter().map(|headline| headline.get(deciding)))
    }
}
