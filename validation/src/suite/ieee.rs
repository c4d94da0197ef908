//! Three concentric-neutral cables in the earth.

use super::{Check, Subject, published, tight};
use crate::Error;
use crate::specimens::{MM, aluminium, buried, copper};
use strandline_data::published::IEEE_606;
use strandline_mesh::Extent::Diameter;
use strandline_mesh::{Cable, Formation, Layer, Solid, Wires};
use strandline_solver::Connection;

pub const SUBJECT: Subject = Subject {
    name: "ieee",
    title: "IEEE 13-node test feeder, configuration 606: the phase impedance matrix at 60 Hz",
    note: "Each core is a solid of 13.385 mm, which has the published GMR. All 39 neutral wires are solved.",
    checks,
};

const INCH: f64 = 0.0254;
const MILE: f64 = 1609.344;
const PHASES: [char; 3] = ['a', 'b', 'c'];

fn checks() -> Result<Vec<Check>, Error> {
    let mut core = Solid::new("core", aluminium(), Diameter(13.385 * MM));
    core.dc_resistance = Some(0.41 / MILE);
    let mut neutral = Wires::new("neutral", copper(), 13, 0.0641 * INCH);
    neutral.pitch_radius = Some((1.29 * INCH - neutral.diameter) / 2.0);
    neutral.dc_resistance = Some(14.8722 / MILE / neutral.count as f64);
    let cable = Cable::new([Layer::from(core), neutral.into()]).in_formation(Formation::Flat(6.0 * INCH));
    let impedance =
        buried(cable).connect("neutral", Connection::Return).solve(&[60.0], &tight())?.points[0].impedance();
    let mut checks = Vec::new();
    for entry in published::rows(IEEE_606) {
        let (row, column) = (entry.value("row")? as usize, entry.value("column")? as usize);
        let ours = impedance[(row, column)] * MILE;
        for (symbol, heading, ours) in [('R', "r_ohm_per_mile", ours.re), ('X', "x_ohm_per_mile", ours.im)] {
            let place = format!("{symbol}_{}{}", PHASES[row], PHASES[column]);
            checks.push(Check::absolute(place, "Ω/mile", entry.value(heading)?, ours).within(0.002));
        }
    }
    Ok(checks)
}
