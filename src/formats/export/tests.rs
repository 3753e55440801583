use std::io::Cursor;

use itertools::Itertools;

use super::*;
use crate::scenario::Scenario;

#[test]
fn every_format_encodes_a_run_in_memory_and_heeds_only_the_options_that_it_declares() {
    let scenario = Scenario::parse("lattice = { width = 12, height = 9 }\nground.shape = 'hill'").unwrap();
    let surface = Surface::of_run(&scenario.start().unwrap());
    let usual = ModelOptions::default();
    for format in FORMATS {
        let encoded = |options| {
            let mut bytes = Cursor::new(Vec::new());
            (format.encode)(&mut bytes, &surface, options).unwrap();
            bytes.into_inner()
        };
        let changes_the_file = |options| encoded(options) != encoded(usual);
        assert!(encoded(usual).len() > 12 * 9, "{}", format.label);
        assert_eq!(changes_the_file(ModelOptions { exaggeration: 0.5, ..usual }), format.uses_exaggeration);
        assert_eq!(changes_the_file(ModelOptions { print_mm: 80.0, ..usual }), format.uses_print_size);
    }
}

#[test]
fn each_extension_names_one_format() {
    assert!(FORMATS.iter().flat_map(|format| format.extensions).all_unique());
    assert_eq!(format_for("TIFF").map(|format| format.label), Some("GeoTIFF"));
    assert!(format_for("obj").is_none());
}
