#![no_main]

// The usual hook would abort on a panic that the reader catches and turns into an error.
libfuzzer_sys::fuzz_target!(init: drop(std::panic::take_hook()), |bytes: &[u8]| barchan::fuzzing::terrain(bytes));
