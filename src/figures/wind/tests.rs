use super::{figure, report};
use crate::formats::wind::tests::properties::records_from_damaged_files;

#[test]
fn a_damaged_record_is_drawn_without_nan_or_control_characters() {
    for record in records_from_damaged_files() {
        let drawn = report::text(&record) + &figure::svg(&record, "");
        assert!(!drawn.contains("NaN "), "{drawn}");
        assert!(!drawn.contains(|letter: char| letter.is_control() && letter != '\n'), "{drawn}");
    }
}
