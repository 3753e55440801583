//! Follows the single dunes of a barchan field, and prints each one's height and speed as CSV.
//!
//! `cargo run --release --no-default-features --example speed_against_height`

use barchan::analysis::{Snapshot, Tracker};
use barchan::scenario::Scenario;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut run = Scenario::preset("barchans")?.start()?;
    let mut tracker = Tracker::default();
    run.advance(600);
    tracker.measure(&Snapshot::of(run.simulation()));
    run.advance(30);
    let dunes = tracker.measure(&Snapshot::of(run.simulation())).dunes;

    // A dune that has just merged or calved has no speed.
    let followed: Vec<_> = dunes.iter().filter_map(|dune| Some((dune, dune.speed_cells_per_step?))).collect();
    assert!(!followed.is_empty(), "no dune could be followed");
    println!("dune,height_slabs,speed_cells_per_step");
    for (dune, speed) in followed {
        println!("{},{:.1},{speed:.2}", dune.id, dune.height);
    }
    Ok(())
}
