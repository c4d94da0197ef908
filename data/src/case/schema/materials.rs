//! `[materials.NAME]`.

use super::common::{PLAIN, THERMAL_RESISTIVITY};
use crate::case::grammar::{Limits::*, Schema, ValueKind, ValueKind::*, Variant, When};
use crate::quantity::Dimension::*;

/// The fix for a material that has keys of both a metal and insulation.
const MIXED_KEYS_FIX: &str = "a material is a metal or insulation: keep the keys of one";

/// One point of a magnetisation curve.
const CURVE_POINT: ValueKind = Row(&[
    ("field", Quantity(MagneticField, AtLeast(0.0))),
    ("permeability", Quantity(Number, AtLeast(1.0))),
    ("loss_tangent", Quantity(Number, AtLeast(0.0))),
]);

pub const MATERIAL: Schema = Schema {
    title: "a material",
    keys: &[
        ("conductivity", Quantity(Conductivity, Positive), "Of a metal at 20 °C, in S/m."),
        ("resistivity", Quantity(Resistivity, Positive), "Of a metal at 20 °C, in Ω·m."),
        ("permeability", Quantity(Number, AtLeast(0.5)), "Of a metal, relative; 1 by default."),
        (
            "temperature_coefficient",
            Quantity(TemperatureCoefficient, Within(-1.0, 1.0)),
            "Of resistivity, in 1/K; 0 by default.",
        ),
        ("permittivity", Quantity(Number, AtLeast(1.0)), "Of insulation, relative."),
        ("loss_tangent", Quantity(Number, AtLeast(0.0)), "Dielectric, or of a metal magnetic; 0 by default."),
        (
            "impregnated",
            Flag,
            "Of insulation: it is paper in oil or compound, for IEC's k_p; false by default.",
        ),
        (
            "magnetisation",
            List(&CURVE_POINT, 1),
            "Of steel wires: points [H in A/m RMS, permeability, loss_tangent], by rising H.",
        ),
        (
            "thermal_resistivity",
            THERMAL_RESISTIVITY,
            "In K·m/W, for ratings. It may be a material's only value.",
        ),
    ],
    exclusive: &[&["conductivity", "resistivity"]],
    variants: &[
        Variant {
            title: "a metal",
            when: When::Has(&["conductivity", "resistivity"]),
            needs: &[],
            refuses: &[(&["permittivity", "impregnated"], MIXED_KEYS_FIX)],
        },
        Variant {
            title: "insulation",
            when: When::Has(&["permittivity"]),
            needs: &[],
            refuses: &[(&["permeability", "temperature_coefficient", "magnetisation"], MIXED_KEYS_FIX)],
        },
        Variant {
            title: "a material with no conductivity, resistivity or permittivity",
            when: When::Otherwise,
            needs: &[&["conductivity", "resistivity", "permittivity", "thermal_resistivity"]],
            refuses: &[(
                &["permeability", "temperature_coefficient", "magnetisation", "loss_tangent", "impregnated"],
                "add one of those",
            )],
        },
    ],
    ..PLAIN
};
