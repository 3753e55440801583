use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::*;

pub const CLEAN: &str =
    "ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 2.5\nNODATA_value -1\n1.5 2 -3\n4 -1 6.25\n";

fn with_prj(prj: &str) -> Terrain {
    decode(CLEAN.as_bytes(), Some(prj), &Options::default()).unwrap()
}

#[test]
fn corner_and_centre_origins_are_told_apart() {
    let corner = |text: &str| decoded(text).map.map(|map| [map.west, map.north]);
    assert_eq!(heights(&decoded(CLEAN)), "1.5 2 -3 / 4 NaN 6.25");
    assert_eq!(corner(CLEAN), Some([1000.0, 2005.0]));
    assert_eq!(corner(&CLEAN.replace("corner", "center")), Some([998.75, 2003.75]));
    assert_eq!(corner(&CLEAN.replace("xllcorner", "xllcentre")), Some([998.75, 2005.0]));
    assert_eq!(decoded(CLEAN.replace("cellsize 2.5", "dx 2\ndy 3")).cell_m(), [2.0, 3.0]);
}

#[test]
fn any_way_of_saving_a_grid_reads_as_the_clean_one() {
    let mut random = Random::seed_from_u64(1);
    for round in 0..300 {
        // Some are longer than one of the reader's blocks.
        let most = if round % 50 == 0 { 150 } else { 6 };
        let (columns, rows) = (random.random_range(most / 2..most), random.random_range(1..most));
        let grid = Grid::from_fn(columns, rows, |_, _| random.random_range(-4000..40_000) as f32 / 4.0);
        let (gap, point) =
            *[(" ", "."), ("\t", ","), (";", ","), (",", "."), (", ", "."), ("  ", ",")].choose(&mut random).unwrap();
        let end = *["\n", "\r\n", "\r", " \n\n"].choose(&mut random).unwrap();
        let mut header = [
            ("ncols", columns as f64),
            ("nrows", rows as f64),
            ("xllcorner", 500.5),
            ("yllcorner", 7.0),
            ("cellsize", 1.5),
        ];
        header.shuffle(&mut random);
        let header = header.map(|(key, value)| format!("{key}{gap}{value}{end}")).concat();
        let lines = grid.cells().chunks(*[columns, 7, usize::MAX].choose(&mut random).unwrap());
        let lines = lines.map(|line| line.iter().map(f32::to_string).collect::<Vec<_>>().join(gap) + end);
        let text = (if random.random() { header.to_uppercase() } else { header } + &lines.collect::<String>())
            .replace('.', point);
        let text =
            format!("{}{text}", ["", "\u{feff}", "Survey of 3 May\n", "# a remark\n"].choose(&mut random).unwrap());
        let bytes = match random.random_range(0..4) {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.clone().into_bytes(),
        };
        let terrain = decode(&bytes, None, &Options::default()).unwrap_or_else(|error| panic!("{error}: {text:.300}"));
        assert!(terrain.heights_m == grid && terrain.cell_m() == [1.5; 2], "{text:.300}");
    }
}

#[test]
fn nodata_is_never_a_height() {
    let undeclared = CLEAN.replace("NODATA_value -1\n", "");
    for code in ["NaN", "-nan(ind)", "1.#QNAN", "NA", "-9999", "-32768", "-3.4028235e+38", "1.70141D38", "inf", "65535"]
    {
        assert_eq!(heights(&decoded(undeclared.replace("-1", code))), "1.5 2 -3 / 4 NaN 6.25", "{code}");
    }
    assert!(has_notice(&decoded(undeclared.replace("-1", "-9999")), "-9999.0 are taken as nodata"));
    let trench = undeclared.replace("-1", "-9999").replace("-3", "-9950");
    assert_eq!(heights(&decoded(trench)), "1.5 2 -9950 / 4 -9999 6.25");
    let given = decode(CLEAN.as_bytes(), None, &Options { nodata: Some(1.5), ..Options::default() }).unwrap();
    assert_eq!((given.as_read.nodata_cells, given.as_read.north_west_m), (2, None));
}

#[test]
fn degrees_are_detected_and_reported() {
    let grid = |west: f64, south: f64, cell: f64, rise: f64| {
        decoded(format!("ncols 2\nnrows 2\nxllcorner {west}\nyllcorner {south}\ncellsize {cell}\n0 {rise}\n0 {rise}"))
    };
    let degrees = grid(10.0, 59.999, 0.001, 2.0);
    // A degree at 60° on WGS 84 is 55,800 m of longitude and 111,412 m of latitude.
    assert_close(degrees.cell_m(), [55.8, 111.412]);
    assert!(has_notice(&degrees, "suggest degrees"));
    assert!(grid(-20.0, 10.0, 0.25, 300.0).cell_m()[0] > 20_000.0);
    for (west, south, cell, rise) in
        [(0.0, 0.0, 0.002, 0.001), (0.0, 0.0, 1.0, 900.0), (12.0, 30.0, 0.5, 1.0), (5e5, 4e6, 0.001, 2.0)]
    {
        assert_eq!(grid(west, south, cell, rise).cell_m(), [cell; 2]);
    }
}

#[test]
fn a_prj_file_gives_the_units() {
    let feet = r#"PROJCS["A, [b]",GEOGCS["G",UNIT["Degree",0.01745]],PROJECTION["P"],UNIT["Foot",0.3048]]"#;
    let in_feet = with_prj(feet);
    assert_close([in_feet.cell_m()[0], in_feet.as_read.max_m.into()], [0.762, 1.905]);
    assert!(has_notice(&in_feet, "taken as feet"));
    let mixed = with_prj(&format!(r#"{feet},VERTCS["V",VDATUM["Sea"],UNIT["Meter",1.0]]"#));
    let crs = mixed.map.unwrap().crs;
    assert_eq!((mixed.as_read.max_m, crs.wkt.as_deref(), crs.height_datum.as_deref()), (6.25, Some(feet), Some("Sea")));
    let old = with_prj("Projection UTM\nZone 12\nDatum WGS84\nZunits FEET\nUnits METERS\nParameters");
    assert_eq!((old.as_read.max_m, old.cell_m(), old.map.unwrap().crs.epsg), (1.905, [2.5; 2], Some(32_612)));
    let counted = with_prj("Projection UTM\nZunits 100\nUnits 3.280839895\nParameters");
    assert_close([counted.cell_m()[0], counted.as_read.max_m.into()], [0.762, 0.0625]);
    assert_close(with_prj("Projection GEOGRAPHIC\nUnits DS\nParameters").cell_m(), [77.3016, 76.7877]);
    assert!(has_notice(&with_prj("]]["), "cannot be understood"));

    let mars = r#"GEOGCS["Mars",DATUM["D",SPHEROID["S",3396190,0]],UNIT["Degree",0.0174532925199433]]"#;
    let equator = CLEAN.replace("2000", "-2.5");
    assert_close(decode(equator.as_bytes(), Some(mars), &Options::default()).unwrap().cell_m(), [148_186.7; 2]);
}

#[test]
fn bad_grids_are_refused_with_the_reason() {
    for (from, to, reason) in [
        (" 6.25", "", "cut short: its header promises 2 rows of 3 values, which is 6, and it holds 5"),
        ("6.25", "6.25 7", "it holds more"),
        ("6.25", "6.2x", "value 3 of row 2 is \"6.2x\""),
        ("ncols 3\nnrows 2", "ncols 16384\nnrows 16384", "cut short"),
        ("ncols 3\nnrows 2", "ncols 16385\nnrows 16384", "past the limit"),
        ("ncols 3", "ncols 1e300", "past the limit"),
        ("ncols 3", "ncols 0", "no cells"),
        ("ncols 3", "ncols -3", "no count"),
        ("ncols 3", "ncols 3\nncols 4", "twice"),
        ("nrows 2\n", "", "no nrows"),
        ("cellsize 2.5", "cellsize 0", "above 0"),
        ("cellsize 2.5", "cellsize 1e9", "a side is from"),
        ("xllcorner 1000", "xllcorner nan", "out of range"),
        ("NODATA_value", "NODATA_valeu", "the nearest is NODATA_value"),
        ("1.5 2 -3\n4 -1 6.25", "-1 -1 -1 -1 -1 -1", "every cell is nodata"),
        (CLEAN, "", "empty"),
        (CLEAN, "speed,direction\n3,270", "it is not a NumPy .npy array, an ESRI ASCII grid"),
    ] {
        assert_refused(CLEAN.replace(from, to), reason);
    }
    assert_refused(CLEAN.replace("6.25", &"6".repeat(200_000)), "too long");
}
