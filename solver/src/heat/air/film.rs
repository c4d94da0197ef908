//! The air at a warm surface, and the surface's radiation.

use crate::heat::Air;

/// The temperature of 0 °C, in K.
const ZERO_CELSIUS: f64 = 273.15;
/// The constant of Stefan and Boltzmann, in W/(m² K⁴).
const STEFAN_BOLTZMANN: f64 = 5.670_374e-8;
/// The acceleration of gravity, in m/s².
const GRAVITY: f64 = 9.807;
/// The specific heat capacity of air, in J/(kg K).
const HEAT_CAPACITY: f64 = 1005.0;
/// The share of the ideal flow that passes a sharp-edged opening.
const DISCHARGE: f64 = 0.6;
/// The fits below are not followed beyond this temperature, in °C.
const HOTTEST_FILM: f64 = 1000.0;

/// Air at the mean of its own temperature and the surface's.
pub(super) struct Film {
    /// The temperature of the film, in °C.
    temperature: f64,
    /// The density, in kg/m³.
    pub density: f64,
    /// The dynamic viscosity, in Pa s.
    viscosity: f64,
    /// The thermal conductivity, in W/(m K).
    pub conductivity: f64,
}

impl Film {
    /// The film by the fits of CIGRE TB 601, for a surface that is `rise` kelvins over the air.
    pub fn cigre(air: &Air, rise: f64) -> Self {
        let (t, y) = ((air.temperature + rise / 2.0).min(HOTTEST_FILM), air.altitude);
        Self {
            temperature: t,
            density: (1.293 - 1.525e-4 * y + 6.379e-9 * y * y) / (1.0 + 0.00367 * t),
            viscosity: (17.239 + 4.635e-2 * t - 2.03e-5 * t * t) * 1e-6,
            conductivity: still_air_conductivity(t),
        }
    }

    /// The film by the fits of IEEE 738, which has the same density as CIGRE TB 601.
    pub fn ieee(air: &Air, rise: f64) -> Self {
        let film = Self::cigre(air, rise);
        let t = film.temperature;
        Self {
            viscosity: 1.458e-6 * (t + 273.0).powf(1.5) / (t + 383.4),
            conductivity: 2.424e-2 + 7.477e-5 * t - 4.407e-9 * t * t,
            ..film
        }
    }

    /// The Reynolds number for a speed in m/s and a length in m.
    pub fn reynolds(&self, speed: f64, length: f64) -> f64 {
        speed * length * self.density / self.viscosity
    }

    pub fn prandtl(&self) -> f64 {
        HEAT_CAPACITY * self.viscosity / self.conductivity
    }

    /// The heat, in W/(m²·K), that a draught through an opening can carry for each kelvin that it warms. The draught is
    /// that of a chimney of this height, in m, which is `rise` kelvins over the air.
    pub fn draught(&self, rise: f64, height: f64) -> f64 {
        let speed = DISCHARGE * (GRAVITY * height * rise / (self.temperature + ZERO_CELSIUS)).sqrt();
        self.density * HEAT_CAPACITY * speed
    }

    /// The Rayleigh number Gr Pr, for a rise over the air in K and a length in m.
    pub fn rayleigh(&self, rise: f64, length: f64) -> f64 {
        let kinematic = self.viscosity / self.density;
        GRAVITY * length.powi(3) * rise / ((self.temperature + ZERO_CELSIUS) * kinematic * kinematic)
            * self.prandtl()
    }
}

/// The thermal conductivity of air at a temperature in °C, in W/(m·K), by the fit of CIGRE TB 601.
pub(in crate::heat) fn still_air_conductivity(temperature: f64) -> f64 {
    let t = temperature.min(HOTTEST_FILM);
    2.368e-2 + 7.23e-5 * t - 2.763e-8 * t * t
}

/// What a black surface radiates to surroundings at the air's temperature, in W/m².
pub(super) fn black_radiation(air: &Air, rise: f64) -> f64 {
    let cold = air.temperature + ZERO_CELSIUS;
    // This is σ (T⁴ − T₀⁴), in a form that keeps its digits at a small rise.
    STEFAN_BOLTZMANN * rise * (2.0 * cold + rise) * ((cold + rise).powi(2) + cold * cold)
}
