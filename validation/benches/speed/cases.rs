//! Cases that only the benchmark solves. Those that grow have no symmetry.

use crate::support::Result;
use num_complex::Complex64;
use std::f64::consts::TAU;
use strandline_mesh::Extent::Thickness;
use strandline_mesh::{Bar, BarShape, Cable, Design, Layer, Wires};
use strandline_solver::{Connection, Options, preview};
use strandline_validation::specimens::{MM, Specimen, air, band, copper};

/// 41 points from 50 Hz.
pub fn sweep_to(top: f64) -> Vec<f64> {
    band(50.0, top, 41)
}

/// Two 10 × 100 mm copper bars, go and return. The return is at a point in mm, turned by degrees.
pub fn busbar_pair([x, y]: [f64; 2], degrees: f64) -> Specimen {
    let bar = |name| Bar::new(name, copper(), BarShape::Rectangle(10.0 * MM, 100.0 * MM));
    let back = bar("back").at(x * MM, y * MM).turned(degrees.to_radians());
    Specimen::new(Design::new().bar(bar("go").at(-10.0 * MM, 0.0)).bar(back))
        .connect("back", Connection::Return)
}

/// Three cables at the corners of a scalene triangle. Each core has `layers` about a central wire, and the
/// rest of the `wires` make up the screens.
pub fn three_cables(wires: usize, layers: usize) -> Specimen {
    const WIRE: f64 = 2.87 * MM;
    let in_core = 1 + 3 * layers * (layers + 1);
    let spacing = (2 * layers + 1) as f64 * WIRE + 50.0 * MM;
    let mut specimen = Specimen::new(Design::new());
    for (phase, [x, y]) in [[0.0, 0.0], [1.1, 0.05], [0.4, 0.95]].into_iter().enumerate() {
        let (core, screen) = (format!("core{phase}"), format!("screen{phase}"));
        let strands = |layer: usize| {
            let mut strands = Wires::new(&core, copper(), (6 * layer).max(1), WIRE);
            strands.angle = 0.37 * (layer + phase) as f64;
            Layer::from(strands)
        };
        let screen_wires = Wires::new(&screen, copper(), (wires + phase) / 3 - in_core, 1.42 * MM);
        let all = (0..=layers).map(strands).chain([air(Thickness(17.5 * MM)), screen_wires.into()]);
        specimen.design.cables.push(Cable::new(all).at(x * spacing, y * spacing));
        let current = Connection::Current(Complex64::cis(-TAU / 3.0 * phase as f64));
        specimen = specimen.connect(&core, current).connect(&screen, Connection::Return);
    }
    specimen
}

/// Unequal bars, go and return by turns in rows of eight: as many as give this many cells on a fixed mesh.
pub fn bars_of(cells: usize, frequencies: &[f64], options: &Options) -> Result<(Specimen, usize)> {
    let mut options = options.clone();
    options.max_memory = u64::MAX;
    let mut specimen = Specimen::new(Design::new()).connect("back", Connection::Return);
    loop {
        let index = specimen.design.bars.len();
        let jitter = (index as f64 * 0.618).fract();
        let shape = BarShape::Rectangle((5.0 + 2.0 * jitter) * MM, (30.0 - 8.0 * jitter) * MM);
        let bar = Bar::new(["go", "back"][index % 2], copper(), shape).turned(0.2 * jitter - 0.1);
        specimen.design.bars.push(bar.at((index % 8) as f64 * 12.0 * MM, (index / 8) as f64 * 35.0 * MM));
        if index > 0 {
            let count = preview(&specimen.case()?, frequencies, &options)?.cells;
            if count >= cells {
                return Ok((specimen, count));
            }
        }
    }
}
