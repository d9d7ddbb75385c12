#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| elucid::fuzzing::read_table(bytes));
