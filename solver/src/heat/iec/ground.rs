//! The external thermal resistance T4 of buried cables, by IEC 60287-2-1.
//!
//! These are its formulas, each to be multiplied by the ground's thermal resistivity. In them u is the depth divided by
//! the radius of a cable or duct. A metallic cable has a sheath and no duct.
//!
//! | Cables | Metallic | Others |
//! |---|---|---|
//! | Three that touch in trefoil | 1.5/π · (ln 2u − 0.63) | (ln 2u + 2 ln u)/2π |
//! | Three that touch in a row | 0.475 ln 2u − 0.346 | 0.475 ln 2u − 0.142 |
//! | One by itself | acosh(u)/2π | acosh(u)/2π |
//!
//! Each cable that does not touch it adds ln(d′/d)/2π, where d is the distance to that cable and d′ to its mirror image
//! in the surface.

use super::cable::{ALIKE, Cable};
use super::sheath::Position;
use crate::heat::construction::bounds;
use crate::heat::{Installation, Soil};
use nalgebra::DMatrix;
use std::f64::consts::{PI, TAU};
use strandline_mesh::{Circle, Point, Section};

/// The formula for a backfill holds while its longer side is at most this many times its shorter side.
const MAX_BACKFILL_ASPECT: f64 = 3.0;

/// Whether the single-core cables of a circuit, or their ducts, touch.
pub(super) fn touches(cable: &Cable<'_>) -> bool {
    cable.cores() == 1 && cable.placement.spacing < (1.0 + ALIKE) * 2.0 * cable.outline().radius
}

/// The rise of each cable's or duct's surface (row) for a loss of 1 W/m in each core (column), in K. The `cables` must
/// come circuit by circuit.
pub(super) fn resistances(
    section: &Section,
    installation: &Installation,
    soil: Soil,
    cables: &[Cable<'_>],
) -> Result<DMatrix<f64>, &'static str> {
    let (resistivity, correction) = backfill(section, installation, soil, cables)?;
    let centre = |index: usize| cables[index].outline().centre;
    let meet = |first: &Cable<'_>, second: &Cable<'_>| {
        let (a, b) = (first.outline(), second.outline());
        first.outermost != second.outermost
            && (a.centre - b.centre).norm() < (1.0 + ALIKE) * (a.radius + b.radius)
    };
    let mut must_lie_apart =
        cables.iter().filter(|cable| cable.cores() > 1 || cable.placement.circuit.is_none());
    if must_lie_apart.any(|cable| cables.iter().any(|neighbour| meet(cable, neighbour))) {
        return Err("buried cables touch, and are not the single cores of a circuit");
    }
    Ok(DMatrix::from_fn(cables.len(), cables.len(), |row, column| {
        let cable = &cables[row];
        let is_metallic = cable.has_sheath() && cable.duct_wall == 0.0;
        // Cables that touch take the depth of the middle of their circuit.
        let depth = -(row - row % 3..cables.len()).take(3).map(|core| centre(core).y).sum::<f64>() / 3.0;
        let u = depth / cable.outline().radius;
        let diagonal = f64::from(row == column);
        let geometry = match (touches(cable) && column / 3 == row / 3, cable.placement.position) {
            (true, Position::Trefoil) if is_metallic => diagonal * 1.5 / PI * ((2.0 * u).ln() - 0.63),
            (true, Position::Trefoil) => diagonal * ((2.0 * u).ln() + 2.0 * u.ln()) / TAU,
            // The formula for a row is for the mean loss of the three.
            (true, _) => (0.475 * (2.0 * u).ln() - if is_metallic { 0.346 } else { 0.142 }) / 3.0,
            _ if cable.outermost == cables[column].outermost => {
                (-centre(row).y / cable.outline().radius).acosh() / TAU
            }
            _ => {
                let image = Point::new(centre(column).x, -centre(column).y);
                ((image - centre(row)).norm() / (centre(column) - centre(row)).norm()).ln() / TAU
            }
        };
        // As in CIGRE TB 880, the backfill's term takes every cable to lose as much as this one.
        resistivity * geometry + diagonal * correction * cables.len() as f64
    }))
}

/// The thermal resistivity about the cables, and the thermal resistance that the soil beyond a backfill adds for each
/// cable. Both are in K·m/W.
fn backfill(
    section: &Section,
    installation: &Installation,
    soil: Soil,
    cables: &[Cable<'_>],
) -> Result<(f64, f64), &'static str> {
    const NO_FORMULA: &str = "the ground is neither uniform nor one backfill about all the cables, at most 3 times as wide as high";
    let region = match section.regions() {
        [] => return Ok((soil.resistivity, 0.0)),
        [only] => only,
        _ => return Err(NO_FORMULA),
    };
    let [low, high] = bounds(&region.loops[0]);
    // As in the standard, x is the shorter side of the backfill and y the longer.
    let (x, y, depth) = ((high - low).min(), (high - low).max(), -low.y.midpoint(high.y));
    let holds = |cable: &Cable<'_>| {
        let Circle { centre, radius, .. } = cable.outline();
        (centre - low).min().min((high - centre).min()) > (1.0 - ALIKE) * radius
    };
    // This is the radius of the round backfill that is equivalent to the rectangle.
    let radius = x / 2.0 * (x / (2.0 * y) * (4.0 / PI - x / y) * (1.0 + (y / x).powi(2)).ln()).exp();
    let is_rectangle = region.area() > (1.0 - 1e-6) * x * y;
    if !is_rectangle
        || y > MAX_BACKFILL_ASPECT * x
        || high.y > 0.0
        || radius >= depth
        || !cables.iter().all(holds)
    {
        return Err(NO_FORMULA);
    }
    let resistivity = installation.known_resistivity(region.place).ok_or(NO_FORMULA)?;
    Ok((resistivity, (soil.resistivity - resistivity) / TAU * (depth / radius).acosh()))
}
