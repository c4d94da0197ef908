//! What a rating leaves out or takes on trust.
//!
//! Each size is a share of the rating. It comes from the comparison that its message names, or else is a judgement.

use super::{Assumption, AssumptionKind, MIN_SIZE, largest_first, percent};
use std::f64::consts::PI;
use std::ops::Range;
use strandline_mesh::{Body, Fill, Insulation, Section, Stratum};

/// Soil is commonly taken to dry out above this temperature, in °C.
const DRYING_TEMPERATURE: f64 = 50.0;
/// The greatest diameter that IEC 60287 gives a surface coefficient for, in m.
const MAX_DIAMETER_IN_AIR: f64 = 0.15;
/// The diameters, in m, of the cables that IEC 60287's formulas for the air in ducts and pipes are for.
const DIAMETERS_IN_DUCTS: Range<f64> = 0.025..0.125;
/// The heat that two plastic faces at about 60 °C exchange by radiation, in W/(m²·K): 4σT³ at an emissivity of 0.9 each.
const RADIATION_ACROSS_A_GAP: f64 = 6.9;

/// What the assumptions need to know of a rated installation.
pub(crate) struct HeatFacts<'a> {
    /// The highest temperature of ground that is in no dry region, in °C. Absent if nothing is buried.
    pub warmest_soil: Option<f64>,
    /// Whether a region in the ground conducts heat worse than the soil.
    pub has_dry_region: bool,
    pub has_bars_in_air: bool,
    /// Whether a face of a bar in air looks at other metal across a gap.
    pub has_facing_bars: bool,
    /// Whether a bare round conductor hangs in the air.
    pub has_bare_conductors: bool,
    /// The insulated cables and the ducts that are in the air, by their indices in the section's bodies.
    pub cables_in_air: Vec<usize>,
    /// For each cable in air that has a gap to its neighbours and is cooled as if it touched them: the factor on its
    /// surface coefficient if it were alone, and its surface's share of the greatest rise.
    pub spaced_cables: Vec<(f64, f64)>,
    pub ducts: Vec<DuctFacts>,
    /// The bodies whose heat has to cross insulation.
    pub insulated_bodies: Vec<&'a Body>,
    /// Whether the current alternates, and no voltage is given.
    pub lacks_voltage: bool,
}

/// One layer of air that heat has to cross.
pub(crate) struct DuctFacts {
    /// The layer that encloses the air, if there is one.
    pub wall: Option<Stratum>,
    /// The diameter of the cables in it together, in m.
    pub diameter: f64,
    /// The air's thermal resistance, in K·m/W, if the layer is so narrow that it conducts as still air.
    pub still_air: Option<f64>,
    /// The drop of temperature across the air, as a share of the greatest rise.
    pub share_of_rise: f64,
}

/// The assumptions of a rating, the largest first.
pub(crate) fn of(section: &Section, facts: HeatFacts<'_>) -> Vec<Assumption> {
    let mut assumptions = Vec::new();
    let mut assume = |applies: bool, size, message: &str| {
        assumptions.extend(applies.then(|| Assumption::new(AssumptionKind::Thermal, size, message)));
    };
    let is_wires = |layer: &Stratum| matches!(layer.fill, Fill::Wires(_));
    let warmest = facts.warmest_soil.unwrap_or(f64::MIN);
    assume(
        warmest > DRYING_TEMPERATURE && facts.has_dry_region,
        0.02,
        &format!(
            "the moist ground reaches {warmest:.0} °C, so more of it may dry than the regions hold: enlarge the dry one"
        ),
    );
    assume(
        warmest > DRYING_TEMPERATURE && !facts.has_dry_region,
        0.05,
        &format!(
            "the soil does not dry out, though it reaches {warmest:.0} °C: drying costs 5 % of the rating in CIGRE TB 963's \
             case 1, and may cost more; give the dry soil as a region"
        ),
    );
    assume(
        facts.has_facing_bars,
        0.15,
        "faces that look at each other cool as a channel, by no more air than its openings let through, and exchange no radiation, which is unchecked against measurements \
         and may move the rating by some 15 %",
    );
    assume(
        facts.has_bars_in_air,
        0.06,
        "bars run horizontally in still, open air: the ratings of DIN 43671 are up to 6 % lower",
    );
    assume(
        facts.has_bare_conductors,
        0.02,
        "a bare conductor is level, and has one temperature throughout: IEEE 738 and CIGRE TB 601 differ by up to 3 % in a \
         light wind, and by more in a strong one",
    );
    assume(
        !facts.cables_in_air.is_empty(),
        0.02,
        "cables in air hang clear of walls in still air, and each has one temperature all round its surface, whatever its emissivity",
    );
    assume(
        facts
            .cables_in_air
            .iter()
            .any(|&body| 2.0 * section.bodies()[body].outline.radius > MAX_DIAMETER_IN_AIR),
        0.03,
        "IEC 60287's coefficient for cables in air is for diameters up to 150 mm, and is extrapolated",
    );
    // A rating goes as the inverse root of the rise, and a surface's rise as its coefficient to the power −0.8.
    let gains = facts
        .spaced_cables
        .iter()
        .map(|(gain, share)| (1.0 - share.min(1.0) * (1.0 - gain.powf(-0.8))).powf(-0.5) - 1.0);
    let gain = gains.fold(0.0, f64::max);
    assume(
        gain >= MIN_SIZE,
        gain,
        &format!(
            "cables in air with a small gap are cooled as IEC 60287 has it for a closer group, which is on the safe side: \
             clear of each other they would rate up to {} higher",
            percent(gain)
        ),
    );
    let radiation_gain = |duct: &DuctFacts| {
        let radiated = RADIATION_ACROSS_A_GAP * PI * duct.diameter * duct.still_air?;
        Some((1.0 - duct.share_of_rise.min(1.0) * radiated / (1.0 + radiated)).powf(-0.5) - 1.0)
    };
    let gain = facts.ducts.iter().filter_map(radiation_gain).fold(0.0, f64::max);
    assume(
        gain >= MIN_SIZE,
        gain,
        &format!(
            "a narrow layer of air conducts as still air, which is on the safe side: radiation across it may add {} to the rating",
            percent(gain)
        ),
    );
    let ducts = || facts.ducts.iter().filter(|duct| duct.still_air.is_none());
    assume(
        ducts().any(|duct| duct.wall.as_ref().is_some_and(is_wires)),
        0.1,
        "the air under a layer of wires moves as in a steel pipe, which fillers would prevent: give them as that layer's material",
    );
    assume(
        ducts().any(|duct| !DIAMETERS_IN_DUCTS.contains(&duct.diameter)),
        0.05,
        "IEC 60287's resistance of the air in a duct is for cables of 25 to 125 mm, and is extrapolated",
    );
    assume(
        ducts().next().is_some(),
        0.025,
        "the air in a duct is a solid with IEC 60287's resistance: solving its flow adds 2.4 % in CIGRE TB 963's case 1",
    );
    let mut layers = section.bodies().iter().flat_map(|body| &body.strata);
    assume(
        facts.lacks_voltage
            && layers.any(|layer| matches!(layer.fill, Fill::Insulation(Insulation::Dielectric { .. }))),
        0.005,
        "there is no dielectric loss, which costs 0.5 % of the rating in XLPE at 132 kV, and more in paper or PVC: give the voltage",
    );
    let has_wires_over_insulation = |body: &Body| {
        body.strata.iter().skip_while(|layer| !matches!(layer.fill, Fill::Insulation(_))).any(is_wires)
    };
    assume(
        facts.insulated_bodies.into_iter().any(has_wires_over_insulation),
        0.03,
        "a layer of screen or armour wires conducts heat as a uniform ring: all the heat that a sheath carries around its cable \
         is worth 3 % in CIGRE TB 880's case 0-1",
    );
    assume(true, 0.0, "the load and the surroundings are constant: a load that varies may peak higher");
    largest_first(assumptions)
}
