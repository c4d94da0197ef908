//! Metals and insulation.

use crate::{Place, Result};

/// The temperature at which resistivities are given, in °C.
const REFERENCE_TEMPERATURE: f64 = 20.0;

/// Metal counts as steel above this relative permeability, wherever a rule or a formula tells steel from other metal.
/// It is a judgement, which leaves out stainless steels that cold work has made slightly magnetic. The field solution
/// takes every permeability as it is.
#[doc(hidden)]
pub const STEEL_PERMEABILITY: f64 = 1.5;

/// A linear conducting material at a given temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metal {
    /// The resistivity at 20 °C, in Ω·m.
    pub resistivity: f64,
    /// The relative permeability μr.
    pub permeability: f64,
    /// The magnetic loss tangent: μ = `permeability` × (1 − j `loss_tangent`).
    pub loss_tangent: f64,
    /// The temperature coefficient α of the resistivity at 20 °C, in 1/K.
    pub temperature_coefficient: f64,
    /// The metal's temperature, in °C.
    pub temperature: f64,
}

impl Metal {
    /// A non-magnetic metal at 20 °C, from its resistivity in Ω·m.
    pub fn from_resistivity(resistivity: f64) -> Self {
        Self {
            resistivity,
            permeability: 1.0,
            loss_tangent: 0.0,
            temperature_coefficient: 0.0,
            temperature: REFERENCE_TEMPERATURE,
        }
    }

    /// A non-magnetic metal at 20 °C, from its conductivity in S/m.
    pub fn from_conductivity(conductivity: f64) -> Self {
        Self::from_resistivity(1.0 / conductivity)
    }

    /// Sets the relative permeability.
    pub fn with_permeability(self, permeability: f64) -> Self {
        Self { permeability, ..self }
    }

    /// Sets the magnetic loss tangent.
    pub fn with_loss_tangent(self, loss_tangent: f64) -> Self {
        Self { loss_tangent, ..self }
    }

    /// Sets the temperature coefficient, in 1/K.
    pub fn with_temperature_coefficient(self, temperature_coefficient: f64) -> Self {
        Self { temperature_coefficient, ..self }
    }

    /// Sets the temperature, in °C.
    pub fn with_temperature(self, temperature: f64) -> Self {
        Self { temperature, ..self }
    }

    /// The resistivity at the metal's temperature θ, in Ω·m: ρ = ρ20 (1 + α (θ − 20)).
    pub fn working_resistivity(&self) -> f64 {
        self.resistivity * (1.0 + self.temperature_coefficient * (self.temperature - REFERENCE_TEMPERATURE))
    }

    /// Whether the metal is iron or steel, by its permeability.
    #[doc(hidden)]
    pub fn is_steel(&self) -> bool {
        self.permeability > STEEL_PERMEABILITY
    }

    /// Returns the metal, unless a property is out of range or contradicts another.
    pub(crate) fn checked(self, place: Place) -> Result<Self> {
        place.check_range("resistivity", self.resistivity, [1e-14, 1e4], "Ω·m")?;
        place.check_range("permeability", self.permeability, [0.5, 1e6], "")?;
        place.check_range("loss_tangent", self.loss_tangent, [0.0, 100.0], "")?;
        if self.loss_tangent > 0.0 && self.permeability == 1.0 {
            let cause = "its metal has a magnetic loss_tangent, but is not magnetic";
            return Err(place.error(cause, "give its permeability, or leave out loss_tangent"));
        }
        place.check_range("temperature_coefficient", self.temperature_coefficient, [-1.0, 1.0], "/K")?;
        place.check_range("temperature", self.temperature, [-273.15, 1e4], "°C")?;
        if self.working_resistivity() < 1e-3 * self.resistivity {
            return Err(place.error(
                format!("the linear temperature law leaves no resistivity at {} °C", self.temperature),
                "give the resistivity at that temperature, with temperature_coefficient = 0",
            ));
        }
        Ok(self)
    }
}

/// A material that carries no lengthwise current.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Insulation {
    /// Empty space, in which other cables and bars may lie.
    Air,
    /// A semiconducting screen: an electrode for the electric field.
    Semiconducting,
    /// A solid dielectric.
    #[non_exhaustive]
    Dielectric {
        /// The relative permittivity εr.
        permittivity: f64,
        /// The dielectric loss tangent, tan δ.
        loss_tangent: f64,
        /// Whether it is paper that is impregnated with oil or compound, which also gets between the wires of the core.
        is_impregnated: bool,
    },
    /// A solid whose permittivity is not given, such as concrete or a swelling tape. It is taken as semiconducting.
    Unspecified,
}

impl Insulation {
    /// A solid dielectric, from its relative permittivity and tan δ.
    pub fn dielectric(permittivity: f64, loss_tangent: f64) -> Self {
        Self::Dielectric { permittivity, loss_tangent, is_impregnated: false }
    }

    /// Impregnated paper, from its relative permittivity and tan δ.
    pub fn impregnated(permittivity: f64, loss_tangent: f64) -> Self {
        Self::Dielectric { permittivity, loss_tangent, is_impregnated: true }
    }

    /// Returns the insulation, unless a property is out of range.
    pub(crate) fn checked(self, place: Place) -> Result<Self> {
        if let Self::Dielectric { permittivity, loss_tangent, .. } = self {
            place.check_range("permittivity", permittivity, [1.0, 1e6], "")?;
            place.check_range("loss_tangent", loss_tangent, [0.0, 1e3], "")?;
        }
        Ok(self)
    }
}
