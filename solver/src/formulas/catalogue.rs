//! Which formulas suit a conductor, and where each one holds.

use super::conductor::RoundConductor;
use super::neighbours::Neighbours;
use super::{ExactWire, FieldPoint, Formula, FormulaComparison, FormulaGroup, FormulaPoint};
use super::{iec, nerubatskyi, prasolov};
use strandline_mesh::skin_depth;

/// A formula's resistance, in Ω/m, and the reason why the formula does not hold there, if it does not.
type Evaluation = (f64, Option<&'static str>);

/// The areas that count as a rule's nominal size, as shares of it. A steel core may add a quarter to the area.
const NOMINAL_AREA: std::ops::Range<f64> = 0.9..1.3;

// Several formulas share these reasons for not holding.
const MAGNETIC: &str = "the conductor is magnetic";
const HOLLOW: &str = "the conductor is hollow";

/// The first of the reasons that applies.
fn first_reason<const N: usize>(reasons: [(bool, &'static str); N]) -> Option<&'static str> {
    reasons.into_iter().find_map(|(applies, reason)| applies.then_some(reason))
}

impl FormulaComparison {
    /// Adds every formula that suits the conductor, and notes on those that are left out.
    pub(super) fn add_formulas(&mut self, conductor: &RoundConductor, neighbours: Option<Neighbours>) {
        self.add_exact(conductor);
        self.add_iec(conductor, neighbours);
        self.add_approximations(conductor);
        self.add_rules(conductor);
    }

    /// Adds a formula of the frequency in Hz, with its error against the field solution at each point. It is left out
    /// if there is no field solution to compare with, as for y_p of a conductor that carries no current.
    fn add(&mut self, group: FormulaGroup, [key, name]: [&'static str; 2], at: impl Fn(f64) -> Evaluation) {
        let compare = |point: &FieldPoint| {
            let field = match group {
                FormulaGroup::Proximity => point.r_in_case_ohm_per_m?,
                _ => point.r_ohm_per_m,
            };
            let (resistance, outside_range) = at(point.frequency_hz);
            let (k_r, error) = (resistance / self.r_dc_ohm_per_m, resistance / field - 1.0);
            Some(FormulaPoint { r_ohm_per_m: resistance, k_r, error, outside_range })
        };
        if let Some(points) = self.points.iter().map(compare).collect() {
            self.formulas.push(Formula { key, name, group, points });
        }
    }

    fn note(&mut self, note: &str) {
        self.notes.push(note.into());
    }

    /// Adds the Bessel solution of the conductor or, if it is stranded, of its solid equivalents.
    fn add_exact(&mut self, conductor: &RoundConductor) {
        let mut add = |names, wire: ExactWire, outside| {
            self.add(FormulaGroup::Exact, names, |frequency| (wire.at(frequency).resistance(), outside));
        };
        if !conductor.stranded {
            return add(["bessel", "Bessel"], ExactWire::of_section(&conductor.section), None);
        }
        let (whole, outside) = (conductor.whole(), conductor.hollow.then_some(HOLLOW));
        let solid = ExactWire::solid(whole.radius(), whole.uniform());
        add(["solid_equivalent", "solid equivalent"], solid, outside);
        let Some([core, cladding]) = conductor.core_and_cladding() else {
            return self.note("The strands are of one metal, so the two-ring equivalent is the solid one.");
        };
        let rings = ExactWire::solid(core.radius(), core.uniform()).clad(whole.radius(), cladding.uniform());
        add(["two_ring_equivalent", "two-ring equivalent"], rings, outside);
    }

    /// Adds the formulas of IEC 60287-1-1.
    fn add_iec(&mut self, conductor: &RoundConductor, neighbours: Option<Neighbours>) {
        let Self { r_dc_ohm_per_m: dc, k_s, k_p, pipe_factor, .. } = *self;
        let unsuited = first_reason([
            (conductor.has_steel(), MAGNETIC),
            (conductor.hollow && k_s == 1.0, "a hollow conductor needs its own k_s"),
        ]);
        self.add(FormulaGroup::Iec, ["iec_original", "IEC y_s, original"], |frequency| {
            let x_s = iec::argument(frequency, dc, k_s);
            let outside = unsuited.or((x_s > iec::CRITICAL_ARGUMENT).then_some("x_s is over 2.8"));
            (dc * (1.0 + iec::skin_factor(x_s)), outside)
        });
        let skin = |frequency| 1.0 + iec::three_range_skin_factor(iec::argument(frequency, dc, k_s));
        self.add(FormulaGroup::Iec, ["iec_three_range", "IEC y_s, three ranges"], |frequency| {
            (dc * skin(frequency), unsuited)
        });
        let Some(neighbours) = neighbours else {
            return self.note("IEC's y_p is left out: it needs two or three like conductors side by side.");
        };
        self.add(FormulaGroup::Proximity, ["iec_proximity", "IEC y_s + y_p"], |frequency| {
            let x_p = iec::argument(frequency, dc, k_p);
            let outside = unsuited.or((x_p > iec::CRITICAL_ARGUMENT).then_some("x_p is over 2.8"));
            (dc * (1.0 + pipe_factor * (skin(frequency) - 1.0 + neighbours.proximity_factor(x_p))), outside)
        });
    }

    /// Adds the closed forms of Nerubatskyi et al. and of Prasolov et al.
    fn add_approximations(&mut self, conductor: &RoundConductor) {
        let (dc, whole) = (conductor.dc_resistance, conductor.whole());
        let (radius, resistivity) = (whole.radius(), whole.uniform().resistivity);
        let shape =
            first_reason([(conductor.hollow, HOLLOW), (conductor.stranded, "the conductor is stranded")]);
        let mixed =
            shape.or((!conductor.is_uniform()).then_some("the conductor is not of one uniform metal"));
        let unsuited = conductor.has_steel().then_some(MAGNETIC).or(mixed);
        self.add(FormulaGroup::Approximate, ["nerubatskyi", "Nerubatskyi"], |frequency| {
            let low = iec::argument(frequency, dc, 1.0) <= iec::CRITICAL_ARGUMENT;
            let ratio = nerubatskyi::high_frequency(frequency, radius, resistivity);
            (dc * ratio, low.then_some("x_s is not over 2.8").or(unsuited))
        });
        let metal = if conductor.layers.len() == 1 { conductor.layers[0].uniform() } else { whole.uniform() };
        self.add(FormulaGroup::Approximate, ["prasolov_annulus", "Prasolov, annulus"], |frequency| {
            (prasolov::annulus(frequency, radius, metal), mixed)
        });
        let Some([core, layer]) = conductor.core_and_cladding() else {
            return self.note("Prasolov's two-layer formula is left out: it needs a surface layer.");
        };
        let (depth, core, layer) = (radius - core.radius(), core.uniform(), layer.uniform());
        let unsuited =
            shape.or((conductor.layers.len() > 2).then_some("the conductor has more than two layers"));
        let names = ["prasolov_two_layer", "Prasolov, two layers"];
        self.add(FormulaGroup::Approximate, names, |frequency| {
            let buried = skin_depth(core.resistivity, core.permeability, frequency) < depth;
            let outside =
                unsuited.or(buried.then_some("the core's skin depth is less than the layer's depth"));
            (prasolov::two_layers(frequency, radius, depth, [core, layer]), outside)
        });
    }

    /// Adds the empirical rules, which know only the frequency or the harmonic's order.
    fn add_rules(&mut self, conductor: &RoundConductor) {
        let (dc, area, fundamental) = (self.r_dc_ohm_per_m, self.area_m2 * 1e6, self.fundamental_hz);
        for rule in nerubatskyi::RULES {
            let suits =
                rule.makes.is_empty() || conductor.make.is_some_and(|make| rule.makes.contains(&make));
            let is_other_size = rule.area.is_some_and(|nominal| !NOMINAL_AREA.contains(&(area / nominal)));
            let unsuited = first_reason([
                (!suits, "the rule is for another metal"),
                (is_other_size, "the rule is for another size"),
            ]);
            self.add(FormulaGroup::Empirical, [rule.key, rule.name], |frequency| {
                let ratio = (rule.ratio)(frequency, frequency / fundamental);
                (dc * ratio, unsuited.or((ratio < 1.0).then_some("it gives less than the resistance at DC")))
            });
        }
    }
}
