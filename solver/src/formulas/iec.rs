//! IEC 60287-1-1: R = R′ (1 + y_s + y_p), with R′ the resistance at DC in Ω/m.

use std::f64::consts::PI;

/// The largest x_s for which the original formula of y_s holds. It is also the largest x_p for y_p.
pub const CRITICAL_ARGUMENT: f64 = 2.8;

/// The argument x_s from the coefficient k_s, or x_p from k_p: x² = 8πf · 1e-7 · k / R′.
pub fn argument(frequency: f64, dc_resistance: f64, coefficient: f64) -> f64 {
    (8.0 * PI * frequency * 1e-7 * coefficient / dc_resistance).sqrt()
}

/// The critical frequency F_crit, in Hz, at which x_s reaches 2.8.
pub fn critical_frequency(dc_resistance: f64, k_s: f64) -> f64 {
    (CRITICAL_ARGUMENT / argument(1.0, dc_resistance, k_s)).powi(2)
}

/// The skin effect factor y_s in its original form, which holds up to x_s = 2.8.
pub fn skin_factor(x_s: f64) -> f64 {
    x_s.powi(4) / (192.0 + 0.8 * x_s.powi(4))
}

/// The skin effect factor y_s for any x_s, by a formula for each of three ranges.
pub fn three_range_skin_factor(x_s: f64) -> f64 {
    match x_s {
        ..=CRITICAL_ARGUMENT => skin_factor(x_s),
        ..=3.8 => -0.136 - 0.0177 * x_s + 0.0563 * x_s * x_s,
        _ => 0.354 * x_s - 0.733,
    }
}

/// The proximity effect factor y_p of two conductors. `closeness` is their diameter divided by their spacing.
pub fn proximity_factor_of_two(x_p: f64, closeness: f64) -> f64 {
    2.9 * skin_factor(x_p) * closeness * closeness
}

/// The proximity effect factor y_p of three conductors. `closeness` is their diameter divided by their spacing.
pub fn proximity_factor_of_three(x_p: f64, closeness: f64) -> f64 {
    let (g, q) = (skin_factor(x_p), closeness * closeness);
    g * q * (0.312 * q + 1.18 / (g + 0.27))
}

/// The coefficient k_p of a round conductor of stranded aluminium.
pub const STRANDED_ALUMINIUM: f64 = 0.8;
/// The coefficient k_p of a round stranded conductor in impregnated paper.
pub const STRANDED_IN_PAPER: f64 = 0.8;
/// The coefficient k_p of a hollow stranded conductor.
pub const HOLLOW_STRANDED: f64 = 0.8;
/// The factor on y_s + y_p of cables in a steel pipe.
pub const IN_STEEL_PIPE: f64 = 1.5;

/// The coefficient k_s of a hollow conductor, from its bore and the outer size of a solid tube with the same bore and
/// area. The two sizes may both be radii or both be diameters.
pub fn hollow_coefficient(bore: f64, outer: f64) -> f64 {
    (outer - bore) / (outer + bore) * ((outer + 2.0 * bore) / (outer + bore)).powi(2)
}
