//! Every panel and tool on every kind of desert, in no sensible order.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

const DESERTS: [&[&str]; 5] = [
    &["sand.start=ridges", "sand.spacing_cells=48", "sand.depth=8"],
    &["lattice.height=1", "sand.depth=8"],
    &["model=continuum", "lattice.edges=open", "sand.inflow=1", "plants.growth=0.05"],
    &["sand.depth=0", "wind.strength=0", "ground.shape=rocky"],
    &["model=saltation", "lattice.cell_m=2", "sand.start=mound", "sand.heap_height=6", "sand.depth=0.1"],
];

#[test]
fn measure_shows_the_crests_beside_their_prediction() {
    let mut window = Window::open_with(DESERTS[0]);
    window.click("Measure");
    window.wait_until("the crests were measured", |window| window.shows("Measured: 0°"));
    assert!(window.shows("On deep sand: 0°"));
}

#[test]
fn keys_and_drags_at_random_keep_the_window_alive_and_the_ledger_whole() {
    use Key::*;
    let keys =
        [A, B, B, C, D, F, I, J, K, M, P, P, R, S, T, V, Num2, Num4, Num5, Num6, Enter, Escape, ArrowLeft, Period];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for desert in DESERTS {
        let mut window = Window::build(egui::vec2(1024.0, 600.0), desert, 1);
        for turn in 0..60 {
            if turn % 15 == 0 {
                window.click(["Model", "Dune types", "Desert", "Compare"][turn / 15]);
                window.take_steps(5);
            } else if turn % 20 == 19 {
                window.click(["Physical", "Smooth", "Simple"][random.random_range(0..3)]);
            }
            window.press(&[keys[random.random_range(0..keys.len())]]);
            let [from, to] = [(); 2].map(|()| [(); 2].map(|()| random.random_range(0.3..0.7)));
            window.drag_in("Scene", from, if turn % 2 == 0 { from } else { to });
            let ledger = window.ledger();
            let balance = ledger.start + ledger.added - ledger.removed;
            assert!((balance - ledger.now).abs() < 1e-6, "{desert:?}, turn {turn}: {ledger:?}");
        }
    }
}
