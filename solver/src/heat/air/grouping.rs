//! The surface coefficient of IEC 60287-2-1 for cables in still air: h = Z/Dᵍ + E, with which a cable sheds
//! π D h Δθ^1.25 by convection and radiation together. The constants are as the project cable-thermal-model has them.

use crate::Error;
use crate::heat::construction::pairs;
use strandline_mesh::Section;

/// Cables that are this many diameters apart side by side, centre to centre, cool as if alone.
const CLEAR: f64 = 1.75;
/// Cables one above the other warm each other up to this many diameters apart.
const PLUME: f64 = 4.0;
/// Cables one above the other count as spaced from this many diameters apart, centre to centre.
const SPACED: f64 = 2.0;
/// Cables have a gap if they are this share further apart than their row is for. It is a judgement.
const GAP: f64 = 0.05;
/// The constants Z, E and g of a single cable.
const SINGLE: [f64; 3] = [0.21, 3.94, 0.6];
/// A limit on a distance is multiplied by this, so that rounding does not put a cable that is on it inside it.
const ROUNDING: f64 = 1.0 - 1e-9;
/// A bare metal sheath or armour sheds this share of what a black serving does: IEC 60287's figure, as Cableizer's
/// documentation of h_bs has it for metal ducts.
pub(super) const UNSERVED: f64 = 0.88;

/// A row of the standard's table, for one way in which a cable lies among its neighbours. Two cables are taken as
/// three, which is on the safe side.
pub(super) struct Grouping {
    /// The coefficient that is used, in words.
    pub name: &'static str,
    /// The constants Z, E and g.
    constants: [f64; 3],
    /// Whether a cable of the group lies further from all others than the row is for.
    has_gap: bool,
}

/// How two cables lie to each other.
struct Relation {
    /// Whether one is above the other: they overlap from above, and the line between them is within 14° of vertical.
    is_stacked: bool,
    /// The distance between their centres, in mean diameters.
    distance: f64,
}

impl Grouping {
    /// The row for a body that lies among some `cables`, which include it. It refuses a group of more than three.
    pub fn of(section: &Section, body: usize, cables: &[usize]) -> Result<Self, Error> {
        let relation = |pair: [usize; 2]| {
            let [a, b] = pair.map(|cable| section.bodies()[cable].outline);
            let offset = ((b.centre - a.centre) / (a.radius + b.radius)).abs();
            Relation { is_stacked: offset.x < 0.25 * offset.y && offset.x < 1.0, distance: offset.norm() }
        };
        let are_near = |pair| {
            let Relation { is_stacked, distance } = relation(pair);
            distance < if is_stacked { PLUME } else { CLEAR * ROUNDING }
        };
        let mut group = vec![body];
        while let Some(&next) = cables
            .iter()
            .find(|&&cable| !group.contains(&cable) && group.iter().any(|&member| are_near([member, cable])))
        {
            group.push(next);
            if group.len() > 3 {
                let body = &section.bodies()[body];
                return Err(Error::input(
                    format!("{} lies in a group of more than three cables in air, for which IEC 60287 has no surface coefficient", body.name),
                    "leave 0.75 diameters clear between groups side by side, or rate one group and apply a reduction factor",
                )
                .at(body.place));
            }
        }
        let relations = || pairs(&group).map(relation);
        let (name, constants) = match group.len() {
            1 => ("IEC 60287's coefficient for a single cable", SINGLE),
            3 if relations().all(|pair| pair.distance < CLEAR) => {
                ("IEC 60287's coefficient for a touching trefoil", [0.96, 1.25, 0.2])
            }
            _ if relations().all(|pair| pair.is_stacked && pair.distance >= SPACED * ROUNDING) => {
                ("IEC 60287's coefficient for three cables spaced one above another", [1.31, 2.0, 0.2])
            }
            _ if relations().any(|pair| pair.is_stacked && pair.distance < SPACED) => {
                ("IEC 60287's coefficient for three cables touching one above another", [1.61, 0.42, 0.2])
            }
            _ => ("IEC 60287's coefficient for three cables touching side by side", [0.62, 1.95, 0.25]),
        };
        let nearest = relations().map(|pair| pair.distance).fold(f64::INFINITY, f64::min);
        let has_gap = group.len() > 1
            && nearest > (1.0 + GAP) * if nearest >= SPACED * ROUNDING { SPACED } else { 1.0 };
        Ok(Self { name, constants, has_gap })
    }

    /// The coefficient of a single cable divided by this row's, if the cables have a gap that the row leaves out.
    pub fn gain_if_clear(&self, diameter: f64) -> Option<f64> {
        self.has_gap
            .then(|| Self { constants: SINGLE, ..*self }.coefficient(diameter) / self.coefficient(diameter))
    }

    /// The surface coefficient h, in W/(m² K^1.25), for an outer diameter in m.
    pub fn coefficient(&self, diameter: f64) -> f64 {
        let [z, e, g] = self.constants;
        z / diameter.powf(g) + e
    }
}
