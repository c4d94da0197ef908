#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| strandline::fuzzing::quantity(input));
