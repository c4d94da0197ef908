//! The coefficients that IEC 60287-1-1 gives a conductor for its construction and its surroundings.

use super::conductor::{Make, RoundConductor};
use super::iec;
use super::options::FormulaOptions;
use std::f64::consts::PI;
use strandline_mesh::number::significant;
use strandline_mesh::{Body, Construction, Fill, Group, Insulation, Section};

/// The coefficients that IEC's formulas take for one conductor.
pub(super) struct Coefficients {
    /// The coefficient of skin effect.
    pub k_s: f64,
    /// The coefficient of proximity effect.
    pub k_p: f64,
    /// The factor on y_s + y_p, which is 1 unless the conductor lies in a steel pipe or a common armour.
    pub pipe_factor: f64,
    /// Sentences that explain the coefficients that were not given.
    pub notes: Vec<String>,
}

/// The coefficients k_s and k_p of the first of these layers that is segmental.
pub(crate) fn segmental_coefficients(layers: &[Group]) -> Option<[f64; 2]> {
    layers.iter().find_map(|layer| match layer.construction {
        Construction::Segmental { skin, proximity } => Some([skin, proximity]),
        _ => None,
    })
}

impl Coefficients {
    /// The coefficients of conductor `index` of the `whole` section.
    pub fn new(whole: &Section, index: usize, conductor: &RoundConductor, options: &FormulaOptions) -> Self {
        let FormulaOptions { mut k_s, mut k_p, .. } = *options;
        let (mut pipe_factor, mut notes) = (1.0, Vec::new());
        let finds_k_s = k_s == 1.0 && !options.k_s_is_given;
        let finds_k_p = k_p == 1.0 && !options.k_p_is_given;
        let body = whole.groups().iter().find(|group| group.conductor == index).map(|group| group.body);
        let segmental = segmental_coefficients(conductor.section.groups());
        if let Some([skin, proximity]) = segmental {
            k_s = if finds_k_s { skin } else { k_s };
            k_p = if finds_k_p { proximity } else { k_p };
            notes.push(format!(
                "The core is segmental, with k_s = {skin} and k_p = {proximity}. Only IEC's formulas know that; the others are for a solid one."
            ));
        } else if conductor.hollow && finds_k_s {
            let outer = (conductor.bore.powi(2) + conductor.whole().area / PI).sqrt();
            k_s = iec::hollow_coefficient(conductor.bore, outer);
            notes.push(format!("k_s is {}, by IEC's formula for a hollow conductor.", significant(k_s, 4)));
        }
        if segmental.is_none() && finds_k_p {
            let is_aluminium = matches!(conductor.make, Some(Make::Aluminium | Make::AluminiumOnSteel));
            let is_compacted =
                whole.groups().iter().any(|group| group.conductor == index && group.is_compacted);
            let is_stranded = conductor.stranded || is_compacted || options.is_compacted;
            if is_stranded && is_aluminium {
                k_p = iec::STRANDED_ALUMINIUM;
                notes.push(format!("k_p is {k_p}, as IEC has it for stranded aluminium."));
            } else if is_stranded && conductor.hollow {
                k_p = iec::HOLLOW_STRANDED;
                notes.push(format!("k_p is {k_p}, as IEC has it for a hollow stranded conductor."));
            } else if is_stranded && body.is_some_and(|body| is_in_paper(&whole.bodies()[body])) {
                k_p = iec::STRANDED_IN_PAPER;
                notes.push(format!(
                    "k_p is {k_p}, as IEC has it for a stranded conductor in impregnated paper."
                ));
            } else if is_aluminium {
                notes.push(format!(
                    "k_p is 1, as for solid aluminium; IEC has {} if it is stranded.",
                    iec::STRANDED_ALUMINIUM
                ));
            }
        }
        let is_steel =
            |body: usize| whole.groups()[whole.bodies()[body].groups.clone()].iter().any(Group::is_steel);
        if body.is_some_and(|body| whole.hosts_of(body).any(|host| is_steel(host.body))) {
            pipe_factor = iec::IN_STEEL_PIPE;
            let note = format!("In a steel pipe or common armour, y_s + y_p is multiplied by {pipe_factor}.");
            notes.push(note);
        }
        Self { k_s, k_p, pipe_factor, notes }
    }
}

/// Whether the first dielectric over a cable's core is impregnated paper.
fn is_in_paper(cable: &Body) -> bool {
    let over_core = cable.strata.iter().skip_while(|layer| layer.group().is_none());
    let mut dielectrics = over_core.filter_map(|layer| match layer.fill {
        Fill::Insulation(Insulation::Dielectric { is_impregnated, .. }) => Some(is_impregnated),
        _ => None,
    });
    dielectrics.next() == Some(true)
}
