//! Grows ridges under a west wind, turns the wind, and watches the crests follow it.
//!
//! `cargo run --release --no-default-features --example turn_the_wind`

use barchan::analysis::Snapshot;
use barchan::scenario::Scenario;
use barchan::sim::Edit;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scenario = Scenario::preset("transverse")?.with(["lattice.width=192", "lattice.height=192"])?;
    let mut run = scenario.start()?;
    println!("step  wind from  crests  predicted  type");
    for from_deg in [270.0, 270.0, 315.0, 315.0, 315.0, 315.0] {
        run.edit(&Edit::number("wind.from_deg", from_deg))?;
        run.advance(250);
        let measured = Snapshot::of(run.simulation()).measure();
        let crest_deg = measured.spectrum.and_then(|spectrum| spectrum.crest_deg).ok_or("there are no crests")?;
        let predicted_deg = measured.predicted_crest_deg.ok_or("there is no wind")?;
        println!("{:4} {from_deg:9}° {crest_deg:6.0}° {predicted_deg:9.0}°  {}", measured.step, measured.field_type);
    }
    let ledger = run.simulation().ledger();
    assert_eq!(ledger.start + ledger.added - ledger.removed, ledger.now);
    println!("All {} slabs are still there.", ledger.now);
    Ok(())
}
