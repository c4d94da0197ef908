//! Seeded random case files shaped like real equipment, with illustrative sizes in mm.

use super::band;
use super::pieces::Random;
use std::f64::consts::TAU;
use std::fmt::Debug;

/// The line that makes the conductor `back` the return.
const RETURN_CONDUCTOR: &str = "conductors.back.connection = 'return'\n";

/// The table of a bar. `shape` is the key `rectangle` or `polygon`, and `sizes` are its sides or its corners.
fn bar(conductor: &str, material: &str, shape: &str, sizes: impl Debug, at: [f64; 2]) -> String {
    format!("[[bar]]\nconductor = '{conductor}'\nmaterial = '{material}'\n{shape} = {sizes:?}\nat = {at:?}\n")
}

/// The table of a cable with a copper core. `outer` lists any further layers, each after a comma.
fn cable(conductor: &str, diameter: impl Debug, outer: &str, at: [f64; 2]) -> String {
    let core = format!("{{ diameter = {diameter:?}, material = 'copper' }}");
    format!("[[cable]]\nconductor = '{conductor}'\nat = {at:?}\nlayers = [{core}{outer}]\n")
}

/// The outline that is symmetric about the y axis, from the corners of its right half.
fn mirrored(right: &[[f64; 2]]) -> Vec<[f64; 2]> {
    right.iter().copied().chain(right.iter().rev().map(|&[x, y]| [-x, y])).collect()
}

/// A closed box of sheet metal, with the width and height of the space inside it.
fn housing(material: &str, [width, height]: [f64; 2], wall: f64) -> String {
    let corners = |margin: f64| {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|[x, y]| [x * (width / 2.0 + margin), y * (height / 2.0 + margin)])
    };
    bar("housing", material, "polygon", corners(wall), [0.0; 2]) + &format!("holes = [{:?}]\n", corners(0.0))
}

impl Random {
    /// The keys before the tables: frequencies in Hz from `lowest` to somewhere in the range `highest`, and a steel
    /// named `iron`.
    fn heading(&mut self, lowest: f64, highest: [f64; 2]) -> String {
        let (resistivity, permeability) = (self.uniform(1.3e-7, 2.5e-7), self.log_uniform(30.0, 1000.0));
        let loss = if self.rng.usize(..3) == 0 { self.uniform(0.05, 0.6) } else { 0.0 };
        format!(
            "format = 1\nlength_unit = 'mm'\nfrequencies = {:?}\n\
             materials.iron = {{ resistivity = {resistivity:?}, permeability = {permeability:?}, loss_tangent = {loss:?} }}\n",
            band(lowest, self.log_uniform(highest[0], highest[1]), 4)
        )
    }

    fn either<T: Copy>(&mut self, choices: [T; 2]) -> T {
        choices[self.rng.usize(..2)]
    }

    /// The heading of a case from 50 Hz, with three phases and a housing that is open or is the return.
    fn three_phase_heading(&mut self) -> String {
        let heading = self.heading(50.0, [500.0, 1e4]);
        let current = |(name, angle): (&str, i32)| {
            format!("conductors.{name}.current = {{ rms = 1, angle = {angle} }}\n")
        };
        let phases: String = [("p0", 0), ("p1", -120), ("p2", 120)].map(current).concat();
        let connection = self.either(["open", "return"]);
        format!("{heading}{phases}conductors.housing.connection = '{connection}'\n")
    }

    /// Three phases of one or two bars each, in a box.
    pub fn enclosure(&mut self) -> String {
        let (sides, per_phase) =
            ([self.uniform(5.0, 12.0), self.uniform(40.0, 120.0)], self.rng.usize(1..=2));
        let pitch = self.uniform(50.0, 120.0);
        let space = [2.0 * pitch + self.uniform(90.0, 200.0), sides[1] + self.uniform(40.0, 150.0)];
        let phase_bar = |index: usize| {
            let x = pitch * ((index / per_phase) as f64 - 1.0) + 2.0 * sides[0] * (index % per_phase) as f64;
            bar(&format!("p{}", index / per_phase), "copper", "rectangle", sides, [x, 0.0])
        };
        let bars: String = (0..3 * per_phase).map(phase_bar).collect();
        let housing = housing(self.either(["iron", "aluminium"]), space, self.uniform(1.0, 4.0));
        self.three_phase_heading() + &bars + &housing
    }

    /// Flat bars with thin insulation between them, in a close housing.
    pub fn busway(&mut self) -> String {
        let (sides, gap) = ([self.uniform(4.0, 8.0), self.uniform(50.0, 200.0)], self.log_uniform(0.3, 2.0));
        let (metal, pitch) = (self.either(["copper", "aluminium"]), sides[0] + gap);
        let phase_bar = |phase: i32| {
            bar(&format!("p{phase}"), metal, "rectangle", sides, [pitch * f64::from(phase - 1), 0.0])
        };
        let space = [3.0 * pitch + self.log_uniform(0.5, 4.0), sides[1] + self.log_uniform(2.0, 20.0)];
        let housing = housing(self.either(["iron", "aluminium"]), space, self.uniform(1.0, 3.0));
        self.three_phase_heading() + &[0, 1, 2].map(phase_bar).concat() + &housing
    }

    /// Three round cores lying in an open channel.
    pub fn tray(&mut self) -> String {
        let (diameter, cover, wall) =
            (self.uniform(10.0, 30.0), self.uniform(1.5, 5.0), self.uniform(1.0, 2.5));
        let pitch = (diameter + 2.0 * cover) * self.uniform(1.0, 2.0);
        let (half, side) = (pitch * self.uniform(1.8, 3.0), self.uniform(30.0, 100.0));
        let corners = mirrored(&[[half + wall, -wall], [half + wall, side], [half, side], [half, 0.0]]);
        let core = |phase: i32| {
            let at = [pitch * f64::from(phase - 1), cover + diameter / 2.0];
            cable(&format!("p{phase}"), diameter, "", at)
        };
        let tray = bar("housing", self.either(["iron", "aluminium"]), "polygon", &corners, [0.0; 2]);
        self.three_phase_heading() + &[0, 1, 2].map(core).concat() + &tray
    }

    /// A steel rail, with another or a wire as its return.
    pub fn rails(&mut self) -> String {
        // The foot, the web and the head are given by half their widths.
        let (foot, web) = (self.uniform(55.0, 75.0), self.uniform(7.0, 10.0));
        let (head, height) = (self.uniform(30.0, 38.0), self.uniform(140.0, 180.0));
        let corners = mirrored(&[
            [foot, 0.0],
            [foot, self.uniform(8.0, 14.0)],
            [web, self.uniform(22.0, 35.0)],
            [web, height - 52.0],
            [head, height - self.uniform(33.0, 42.0)],
            [head, height],
        ]);
        let at = [self.log_uniform(200.0, 1500.0), self.uniform(0.0, 100.0)];
        let back = match self.rng.bool() {
            true => bar("back", "iron", "polygon", &corners, at),
            false => cable("back", 14, "", at),
        };
        let go = bar("go", "iron", "polygon", &corners, [0.0; 2]);
        self.heading(16.7, [100.0, 2e4]) + RETURN_CONDUCTOR + &go + &back
    }

    /// Two or three wide plates of unequal widths, close together.
    pub fn laminated(&mut self) -> String {
        let (width, thickness, gap) =
            (self.log_uniform(10.0, 300.0), self.log_uniform(0.07, 3.0), self.log_uniform(0.05, 1.0));
        let mut plates = String::new();
        for layer in 0..self.rng.usize(2..=3) {
            let sides = [width * if self.rng.bool() { 1.0 } else { self.uniform(0.2, 1.0) }, thickness];
            let at = [(width - sides[0]) * self.uniform(-0.5, 0.5), (thickness + gap) * layer as f64];
            plates += &bar(["back", "go", "other"][layer], "copper", "rectangle", sides, at);
        }
        self.heading(1e3, [1e5, 3e7]) + RETURN_CONDUCTOR + &plates
    }

    /// Three cores, at times sheathed, in straight steel wires.
    pub fn armoured(&mut self) -> String {
        let (diameter, insulation, has_sheaths) =
            (self.uniform(8.0, 25.0), self.uniform(1.5, 8.0), self.rng.bool());
        let radius = diameter / 2.0 + insulation + 2.5;
        let sheath = format!(
            ", {{ thickness = {insulation:?}, material = 'air' }}, {{ thickness = 1.5, material = 'lead', conductor = 'housing' }}"
        );
        // Three circles in trefoil have their centres 2/√3 = 1.155 radii from its middle, and fit within 2.155 radii.
        let core = |phase: i32| {
            let (sin, cos) = (TAU * f64::from(phase) / 3.0).sin_cos();
            let at = [cos, sin].map(|share| 1.155 * radius * share);
            cable(&format!("p{phase}"), diameter, if has_sheaths { &sheath } else { "" }, at)
        };
        let (bed, wires) = (2.0 * (2.155 * radius + self.uniform(1.0, 4.0)), self.rng.usize(14..=32));
        let fill = (TAU / 2.0 / wires as f64).sin() * self.uniform(0.75, 0.95);
        let armour = format!(
            "[[cable]]\nlayers = [{{ diameter = {bed:?}, material = 'air' }}, \
             {{ wires = {wires}, wire_diameter = {:?}, material = 'iron', conductor = 'housing' }}]\n",
            bed * fill / (1.0 - fill)
        );
        self.three_phase_heading() + &[0, 1, 2].map(core).concat() + &armour
    }

    /// A layer of straight steel wires of the conductor `armour`, about a bed of this diameter. With it comes the
    /// diameter over the wires.
    fn steel_wires(&mut self, bed: f64) -> (String, f64) {
        let wires = self.rng.usize(8..=30);
        let fill = (TAU / 2.0 / wires as f64).sin() * self.uniform(0.4, 0.95);
        let diameter = bed * fill / (1.0 - fill);
        let layer = format!(
            ", {{ wires = {wires}, wire_diameter = {diameter:?}, material = 'iron', conductor = 'armour' }}"
        );
        (layer, bed + 2.0 * diameter)
    }

    /// A core in steel wires, which lie close to the wide bar that is its return.
    pub fn wires_by_bar(&mut self) -> String {
        let (core, bedding) = (self.uniform(5.0, 20.0), self.uniform(0.5, 3.0));
        let (wires, over) = self.steel_wires(core + 2.0 * bedding);
        let cable =
            cable("go", core, &format!(", {{ thickness = {bedding:?}, material = 'air' }}{wires}"), [0.0; 2]);
        let sides = [over * self.uniform(3.0, 10.0), self.uniform(1.0, 6.0)];
        let at = [sides[0] * self.uniform(-0.3, 0.3), (over + sides[1]) / 2.0 + self.log_uniform(0.1, 2.0)];
        let armour = format!("conductors.armour.connection = '{}'\n", self.either(["open", "return"]));
        self.heading(50.0, [1e3, 2e4])
            + RETURN_CONDUCTOR
            + &armour
            + &cable
            + &bar("back", "copper", "rectangle", sides, at)
    }

    /// A core off the centre of a thin open sheath, under the steel wires that are its return.
    pub fn thin_sheath(&mut self) -> String {
        let (bore, wall, bedding) =
            (self.uniform(20.0, 60.0), self.log_uniform(0.05, 1.0), self.uniform(0.3, 2.0));
        let (wires, _) = self.steel_wires(bore + 2.0 * (wall + bedding));
        let (core, at) = (bore * self.uniform(0.3, 0.6), [(); 2].map(|()| bore * self.uniform(-0.06, 0.06)));
        let sheath = format!(
            "[[cable]]\nlayers = [{{ diameter = {bore:?}, material = 'air' }}, \
             {{ thickness = {wall:?}, material = '{}', conductor = 'sheath' }}, {{ thickness = {bedding:?}, material = 'air' }}{wires}]\n",
            self.either(["lead", "aluminium"])
        );
        let connections = "conductors.sheath.connection = 'open'\nconductors.armour.connection = 'return'\n";
        self.heading(50.0, [500.0, 1e4]) + connections + &cable("go", core, "", at) + &sheath
    }
}
