//! Example cases, materials and published tables, embedded in the program.
