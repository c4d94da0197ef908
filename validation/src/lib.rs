//! Exact solutions, handbook formulas and published tables, beside which the solver is checked.
