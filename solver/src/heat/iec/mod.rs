//! The rating by the formulas of IEC 60287. As CIGRE TB 880 advises, each cable has temperatures of its own.
//!
//! The symbols are the standard's:
//!
//! | Symbol | Meaning | Unit |
//! |---|---|---|
//! | R | The AC resistance of a core | Ω/m |
//! | λ1, λ2 | The loss in the sheath and in the armour, divided by that in the core | |
//! | W_d | The dielectric loss of a core | W/m |
//! | T1, T2, T3 | The thermal resistances of the insulation, the bedding under the armour, and the serving | K·m/W |
//! | T4 | The thermal resistance of the surroundings | K·m/W |
//!
//! The standard itself was not seen: its formulas and constants are as public projects quote them. docs/ratings.md says
//! which of them are tested.

mod cable;
mod common;
mod ground;
mod layout;
mod sheath;

use super::network::ThermalNetwork;
use super::root::crossing;
use crate::Case;
use crate::harmonics::Losses;
use cable::{Cable, LayerTemperatures, LossResistances};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use sheath::Position;

/// The number of steps between losses and temperatures. They settle to rounding in far fewer.
const STEPS: usize = 40;
/// The standard's factor on T3 of sheathed single cores that are buried directly, and touch in trefoil.
const TOUCHING_TREFOIL_T3: f64 = 1.6;
/// The standard's factor on T1 of such cores, if their screens are sparse wires, up to [`MEDIUM_VOLTAGE`].
const SPARSE_SCREEN_T1: f64 = 1.07;
/// The factor that replaces [`SPARSE_SCREEN_T1`] above [`MEDIUM_VOLTAGE`].
const SPARSE_SCREEN_T1_HIGH_VOLTAGE: f64 = 1.16;
/// The voltage between phases, in V, that parts the two factors for sparse screens.
const MEDIUM_VOLTAGE: f64 = 35e3;

/// A rating by IEC 60287, for sinusoidal or direct currents.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IecRating {
    /// The rated RMS current of the first driven conductor, in A.
    pub current: f64,
    /// The rating, in A, with the eddy losses that the standard leaves out and CIGRE TB 880 includes: those of sheaths
    /// that are bonded at both ends, and those that steel armour adds in the cores. Absent if the case has neither.
    pub current_with_eddy_loss: Option<f64>,
    /// The terms of the equation for each core, at `current`.
    pub cables: Vec<IecCable>,
}

/// The terms of IEC 60287's equation for one core.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IecCable {
    /// The index of the core in the section's conductors.
    pub conductor: usize,
    /// The temperature of the core, in °C.
    pub temperature: f64,
    /// The core's AC resistance R, in Ω/m.
    pub resistance: f64,
    /// The sheath loss factor λ1: the loss in the sheath, divided by that in the core.
    pub sheath_loss_factor: f64,
    /// The armour loss factor λ2: the loss in the armour, divided by that in the cores.
    pub armour_loss_factor: f64,
    /// The dielectric loss W_d, in W/m.
    pub dielectric_loss: f64,
    /// The thermal resistances T1 to T4, in K·m/W. T4 is the rise of the cable's surface divided by the cable's loss,
    /// so it includes any duct, neighbours and sun.
    pub thermal_resistances: [f64; 4],
}

/// The rating at which the hottest core reaches the temperature `limit`, in °C, or why the formulas do not apply.
/// `alternating` has the frequency and the ports' currents, unless they are direct. `losses` are those of the field's
/// solution, which give the currents of cables that are in no circuit.
pub(super) fn rating(
    case: &Case,
    network: &ThermalNetwork<'_>,
    alternating: Option<(f64, &[Complex64])>,
    losses: &Losses,
    voltage: Option<f64>,
    limit: f64,
) -> Result<IecRating, &'static str> {
    let (section, installation) = (&case.section, network.installation);
    let mut cables = layout::cables(case, installation, alternating, losses)?;
    let buried = cables.iter().filter(|cable| network.surface(cable.outermost).is_none()).count();
    let ground = match installation.soil {
        _ if buried == 0 => DMatrix::zeros(cables.len(), cables.len()),
        Some(soil) if buried == cables.len() => ground::resistances(section, installation, soil, &cables)?,
        _ => return Err("only some of the cables are buried"),
    };
    for cable in &mut cables {
        let is_buried_directly = buried > 0 && network.duct(cable.outermost).is_none();
        let is_touching_trefoil = ground::touches(cable) && cable.placement.position == Position::Trefoil;
        if is_buried_directly && is_touching_trefoil && cable.has_sheath() {
            cable.t3 *= TOUCHING_TREFOIL_T3;
            if cable.has_sparse_screen() {
                let is_high = voltage.is_some_and(|voltage| voltage > MEDIUM_VOLTAGE);
                cable.t1 *= if is_high { SPARSE_SCREEN_T1_HIGH_VOLTAGE } else { SPARSE_SCREEN_T1 };
            }
        }
    }
    let omits_eddies = cables.iter().any(Cable::omits_eddies);
    let equation = RatingEquation { cables, network, ground, limit };
    let (current, cables) = equation.solve(false);
    if current == 0.0 {
        return Err("its formulas reach the temperature with no current");
    }
    Ok(IecRating { current, current_with_eddy_loss: omits_eddies.then(|| equation.solve(true).0), cables })
}

/// The standard's equation between the current and the temperatures, for all the cores together.
struct RatingEquation<'a> {
    cables: Vec<Cable<'a>>,
    network: &'a ThermalNetwork<'a>,
    /// The thermal resistances of the ground among the cores, in K·m/W. They are zero for cables in air.
    ground: DMatrix<f64>,
    /// The temperature that the hottest core is to reach, in °C.
    limit: f64,
}

/// How warm one core and its surroundings are.
#[derive(Clone, Copy)]
struct ThermalState {
    layers: LayerTemperatures,
    /// The mean temperature of the air in its duct, in °C.
    duct_air: f64,
    /// T4, in K·m/W.
    t4: f64,
}

impl RatingEquation<'_> {
    /// The current of the first port, in A, and each core's terms. With `all_eddies`, the eddy losses count that the
    /// standard leaves out.
    fn solve(&self, all_eddies: bool) -> (f64, Vec<IecCable>) {
        let limit = self.limit;
        let layers = LayerTemperatures { core: limit, sheath: limit, armour: limit };
        let mut states = vec![ThermalState { layers, duct_air: limit, t4: 0.0 }; self.cables.len()];
        // `square` is the square of the current, in A².
        let (mut square, mut resistances) = (1.0f64, Vec::new());
        for _ in 0..STEPS {
            let cables = self.cables.iter().zip(&states);
            resistances = cables.map(|(cable, state)| cable.resistances(state.layers, all_eddies)).collect();
            let states_at = |square| self.states(square, &resistances, &states);
            let hottest =
                |square| states_at(square).iter().map(|state| state.layers.core).fold(f64::MIN, f64::max);
            square = crossing(|square| hottest(square) - limit, square.max(1e-6), f64::MAX.sqrt());
            states = states_at(square);
        }
        let terms =
            self.cables.iter().zip(states).zip(resistances).map(|((cable, state), resistance)| IecCable {
                conductor: cable.placement.conductor,
                temperature: state.layers.core,
                resistance: resistance.core,
                sheath_loss_factor: resistance.sheath / resistance.core,
                armour_loss_factor: resistance.armour / resistance.core,
                dielectric_loss: self.dielectric_loss(cable),
                thermal_resistances: [cable.t1, cable.t2, cable.t3, state.t4],
            });
        (square.sqrt(), terms.collect())
    }

    /// W_d of a core, in W/m.
    fn dielectric_loss(&self, cable: &Cable<'_>) -> f64 {
        self.network.dielectric[cable.body().groups.clone()].iter().sum()
    }

    /// The state of each core at the `square` of the first port's current. The air in each duct has the resistance
    /// that goes with its temperature `before`.
    fn states(
        &self,
        square: f64,
        resistances: &[LossResistances],
        before: &[ThermalState],
    ) -> Vec<ThermalState> {
        let current_squared = |cable: &Cable<'_>| square * cable.placement.relative_current.powi(2);
        let losses = DVector::from_fn(self.cables.len(), |index, _| {
            let (cable, LossResistances { core, sheath, armour }) = (&self.cables[index], resistances[index]);
            let i2 = current_squared(cable);
            i2 * core + i2 * sheath + i2 * armour + self.dielectric_loss(cable)
        });
        let ground_rises = &self.ground * &losses;
        let states = self.cables.iter().enumerate().map(|(index, cable)| {
            let (i2, cores) = (current_squared(cable), f64::from(cable.cores()));
            let heat = cores * losses[index];
            let (ambient, rise) = match self.network.surface(cable.outermost) {
                Some(surface) => (surface.air.temperature, surface.rise(heat)),
                None => (self.network.soil_temperature(), ground_rises[index]),
            };
            let duct = self.network.duct(cable.outermost);
            let air_gap = duct.map_or(0.0, |duct| duct.resistance(before[index].duct_air));
            let surface = ambient + rise + heat * (cable.duct_wall + air_gap);
            let armour = surface + heat * cable.t3;
            let sheath = armour + (heat - cores * (i2 * resistances[index].armour)) * cable.t2;
            let core = sheath + (i2 * resistances[index].core + self.dielectric_loss(cable) / 2.0) * cable.t1;
            ThermalState {
                layers: LayerTemperatures { core, sheath, armour },
                duct_air: surface - heat * air_gap / 2.0,
                t4: (surface - ambient) / heat,
            }
        });
        states.collect()
    }
}
