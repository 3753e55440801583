use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::decode;

const POINTS_M: [[f64; 2]; 3] = [[0.0, 0.0], [1234.5, 6.25], [1250.0, -0.5]];

fn assert_reads(bytes: &[u8], wanted_m: &[[f64; 2]]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes);
    let loaded = decode(bytes).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let found_m = loaded.profile.points_m();
    let is_close = found_m.as_flattened().iter().zip(wanted_m.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_close && found_m.len() == wanted_m.len(), "{text:?}: {found_m:?}");
    loaded.notices
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    for text in [
        "0,0\n1234.5,6.25\n1250,-0.5",
        "\u{feff}distance_m,height_m\r\n0,0\r\n\r\n1234.5,6.25\r\n1250,-0.5\r\n,\r\n",
        "sep=;\nEntfernung;Höhe\n0;0\n1.234,5;6,25\n1.250;-0,5\n",
        "Transect \"A, 2024\n\nx\tz\n0\t0\n1 234,5\t6,25\n1 250\t−0,5\n",
        "0 0\n  1234,5   6,25\n# lee\n1250 -0,5\n",
        "\"x\",\"z\"\n\"0\",\"0\"\n\"1,234.5\",\"6.25\"\n\"1,250\",\"-0.5\"\n",
        "0, 0\n1.2345e3, +6.25\n1250, -.5\n",
        "1250,-0.5\n1234.5,6.25\n0,0\n",
        "Height (cm),Distance [km]\n0,0\n625,1.2345\n-50,1.25\n",
        "# distance (m) height in mm\n0 0\n1234.5 6250\n1250 -500\n",
        "distance;height\nkm;cm\n0;0\n1,2345;625\n1,25;-50\n",
        "0 m,0 m\n1234.5 m,625cm\n1.25 km,-0.5 m\n",
        "id,x,y,distance,z,note\n1,7,7,0,0,foot\n2,8,8,1234.5,6.25,\"crest, sharp\"\n3,9,9,1250,-0.5,\n",
        "| x | z |\n|---|---|\n| 0 | 0 |\n| 1234.5 | 6.25 |\n| 1250 | -0.5 |\n",
    ] {
        assert_eq!(assert_reads(text.as_bytes(), &POINTS_M), [""; 0], "{text:?}");
    }
    assert_reads(b"Abstand;H\xf6he\r0;0\r1234,5;6,25\r1250;-0,5", &POINTS_M);
    assert_reads(
        &"0\t0\n1234.5\t6.25\n1250\t-0.5".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        &POINTS_M,
    );
    assert_reads(b"x (ft),elevation in feet\n0,0\n100,10\n", &[[0.0, 0.0], [30.48, 3.048]]);
}

#[test]
fn skipped_rows_and_assumed_units_give_notices() {
    for (text, notice) in [
        ("x,z\n-5,\n0,0\n600,nan\n700,-9999\n1234.5,6.25\n1250,-0.5\n", "3 lines lack"),
        ("0,0\n1234.5,6.25\n1250,-0.5\nMean,1.9\n", "Line 4"),
        ("x,z (AHD)\n0,0\n1234.5,6.25\n1250,-0.5\n", "read as metres"),
    ] {
        assert!(assert_reads(text.as_bytes(), &POINTS_M).concat().contains(notice), "{text:?}");
    }
}

#[test]
fn an_ambiguous_or_invalid_table_is_refused_with_its_line() {
    for (text, reason) in [
        ("\n", "it is empty"),
        ("0\n1\n2\n", "no row has two numbers"),
        ("0,O\n5,1\n9,0\n", "line 1: \"O\" is not a number"),
        ("x,z\n0,0\n5,high\n9,0\n", "line 3: \"high\" is not a number"),
        ("x,z\n0,0\n5,1\n9,0\n1O,0\n", "line 5: \"1O\" is not a number"),
        ("0,0\n5,1\n4,1\n9,0\n", "line 3: the distance 4 m follows 5 m"),
        ("0;0\n5;1,250\n9;0\n", "line 2: the comma in 1,250"),
        ("0;0\n5;1,5\n9.5;0\n", "line 2 has a decimal comma"),
        ("x,z\n0,0\n5,1,5\n9,0\n", "line 3 has more numbers"),
        ("x,z\n0,0,0,0\n5,0,1,5\n9,0,0,0\n", "line 2 has more numbers"),
        ("x,z\n0,0\n#DIV/0!,1\n9,0\n", "line 3: \"#DIV/0!\" is not a number"),
        ("0,0,0\n5,1,1\n", "3 columns of numbers"),
        (&format!("x,z\n0,0\n5,0{}\n9,0\n", " 000".repeat(1 << 18)), "line 3: \"0 000 000"),
    ] {
        let error = decode(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(reason), "{text:?}: {error}");
    }
}

#[test]
fn random_tables_read_back_and_damaged_ones_never_panic() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    for _ in 0..400 {
        let points_m: Vec<[f64; 2]> = (0..random.random_range(2..12))
            .map(|step| [step * 400 + random.random_range(0..200), random.random_range(-900..900)])
            .map(|point| point.map(|centimetres| f64::from(centimetres) / 100.0))
            .collect();
        let mut pick = |choices: &[&'static str]| choices[random.random_range(0..choices.len())];
        let (separator, end) = (pick(&[",", ";", "\t", " ", "|"]), pick(&["\n", "\r\n", "\r"]));
        let (mark, heading) = (pick(&[".", ","]), pick(&["", "x/z", "Dune A\ndistance/height"]));
        let quote = if mark == separator { "\"" } else { pick(&["", "\""]) };
        let cell = |value: f64| format!("{quote}{value:.2}{quote}").replace('.', mark);
        let rows = points_m.iter().map(|point| point.map(cell).join(separator));
        let mut bytes =
            [heading.replace('/', separator)].into_iter().chain(rows).collect::<Vec<_>>().join(end).into_bytes();
        assert_reads(&bytes, &points_m);
        for _ in 0..6 {
            let index = random.random_range(0..bytes.len());
            bytes[index] = if random.random() { random.random() } else { b"\",.;e-#\n 9"[random.random_range(0..10)] };
            if let Ok(loaded) = decode(&bytes[..]) {
                assert!(loaded.profile.points_m().is_sorted_by_key(|point| point[0]));
            }
        }
    }
}
