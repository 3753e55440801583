//! `barchan export`, read back by `analyse` and by the formats' own crates.

mod program;

use std::fs::{self, File};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use gltf_json::validation::Validate;
use program::{array, assert_bad_input, folder_with, json, succeed};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

/// Its highest cell is in the north-west, and one has no data.
const SITE: &str = "ncols 4\nnrows 3\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\nNODATA_value 0\n\
                    130 110 105 100\n110 0 102 100\n100 100 100 100\n";
const UTM: &str = r#"PROJCS["UTM 12N",GEOGCS["WGS 84"],UNIT["metre",1],AUTHORITY["EPSG","32612"]]"#;

fn site() -> tempfile::TempDir {
    folder_with(&[("site.asc", SITE), ("site.prj", UTM)])
}

fn run(lattice: &str) -> tempfile::TempDir {
    let scenario =
        format!("[lattice]\n{lattice}\ncell_m = 6\n[sand]\ndepth = 0\nstart = 'mound'\n[ground]\nshape = 'hill'");
    let folder = folder_with(&[("s.toml", &scenario)]);
    succeed(folder.path(), "run s.toml --steps 2 --out run");
    folder
}

#[test]
fn a_run_becomes_its_surface_in_metres() {
    let folder = run("width = 90\nheight = 50");
    let at = |name: &str| folder.path().join(name);
    // A slab is a third of a 6 m cell.
    let layers = array(&at("run/sand.npy")).1.into_iter().zip(array(&at("run/ground.npy")).1);
    let expected: Vec<f32> = layers.map(|(sand, ground)| 2.0 * (sand + ground)).collect();
    succeed(folder.path(), "export run --out new/f.TIF");
    let mut tiff = Decoder::new(File::open(at("new/f.TIF")).unwrap()).unwrap();
    assert_eq!(tiff.get_tag_f64_vec(Tag::ModelPixelScaleTag).unwrap(), [6.0, 6.0, 0.0]);
    assert!(matches!(tiff.read_image().unwrap(), DecodingResult::F32(heights) if heights == expected));
    succeed(folder.path(), "export run/field.barchan --out f.asc");
    let text = fs::read_to_string(at("f.asc")).unwrap();
    assert_eq!(text.split_whitespace().skip(12).map(|word| word.parse().unwrap()).collect::<Vec<f32>>(), expected);
    assert_eq!(json(folder.path(), "analyse run --json")["max_m"], expected.into_iter().fold(0.0, f32::max));
}

#[test]
fn heights_gaps_and_place_survive_every_grid_format() {
    let folder = site();
    for (from, to) in [("site.asc", "a.tif"), ("a.tif", "b.png"), ("b.png", "c.asc")] {
        succeed(folder.path(), &format!("export {from} --out {to}"));
    }
    let text = fs::read_to_string(folder.path().join("c.asc")).unwrap();
    let numbers = |text: &str| text.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
    let (found, expected) = (numbers(&text), numbers(&SITE.replace(" 0", " -9999")));
    assert!(found.len() == 18 && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.001), "{text}");
    assert!(fs::read_to_string(folder.path().join("c.prj")).unwrap().contains("WGS 84 / UTM zone 12N"));
}

#[test]
fn a_map_in_feet_keeps_its_coordinates_and_datum_with_heights_in_metres() {
    let folder = site();
    let prj = r#"PROJCS["Mine",GEOGCS["G"],UNIT["Foot",0.3048]],VERTCS["V",VDATUM["Harbour"],UNIT["Foot",0.3048]]"#;
    fs::write(folder.path().join("site.prj"), prj).unwrap();
    for (from, to) in [("site.asc", "a.tif"), ("a.tif", "b.asc")] {
        succeed(folder.path(), &format!("export {from} --out {to}"));
        let report = json(folder.path(), &format!("analyse {to} --json"));
        assert_eq!((&report["min_m"], &report["cell_size_m"]["dx"]), (&30.48.into(), &3.048.into()));
    }
    let prj = fs::read_to_string(folder.path().join("b.prj")).unwrap();
    assert!(prj.contains("Mine") && prj.contains("Harbour"), "{prj}");
}

#[test]
fn a_print_is_closed_faces_outwards_and_is_not_mirrored() {
    let solid = |folder: &Path, arguments: &str| {
        succeed(folder, &format!("export {arguments} --out f.stl"));
        let mesh = stl_io::read_stl(&mut File::open(folder.join("f.stl")).unwrap()).unwrap();
        mesh.validate().unwrap();
        assert_eq!(mesh.vertices.len(), mesh.faces.len() / 2 + 2);
        let volume = mesh.faces.iter().map(|face| {
            let [a, b, c] = face.vertices.map(|vertex| mesh.vertices[vertex].0);
            ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) * (a[2] + b[2] + c[2]) / 6.0
        });
        assert!(volume.sum::<f32>() > 0.0);
        mesh.vertices.iter().map(|vertex| vertex.0).max_by(|a, b| a[2].total_cmp(&b[2])).unwrap()
    };
    assert_eq!(solid(site().path(), "site.asc --print-mm 60 --exaggerate 0.5"), [0.0, 40.0, 33.0]);
    solid(run("width = 90\nheight = 50").path(), "run");
    solid(run("width = 90\nheight = 1").path(), "run");
}

#[test]
fn both_kinds_of_gltf_hold_one_valid_coloured_model() {
    let folder = run("width = 90\nheight = 50");
    let [binary, text] = ["f.glb", "f.gltf"].map(|name| {
        succeed(folder.path(), &format!("export run --out {name}"));
        fs::read(folder.path().join(name)).unwrap()
    });
    let word = |at: usize| u32::from_le_bytes(binary[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&binary[..4], word(8), word(12) % 4), (&b"glTF"[..], binary.len(), 0));
    let (root, data) = (gltf_json::Root::from_slice(&binary[20..][..word(12)]).unwrap(), &binary[28 + word(12)..]);
    root.validate(&root, gltf_json::Path::new, &mut |path, error| panic!("{}: {error}", path()));
    let uri = gltf_json::Root::from_slice(&text).unwrap().buffers.remove(0).uri.unwrap();
    assert!(BASE64_STANDARD.decode(uri.split_once(',').unwrap().1).unwrap() == data);

    let words = |view: usize| {
        let view = &root.buffer_views[view];
        data[view.byte_offset.unwrap().0 as usize..][..view.byte_length.0 as usize].as_chunks::<4>().0
    };
    // The first vertex is in the north-west, where z is least; and the first triangle faces up.
    assert_eq!([0, 2].map(|axis| f32::from_le_bytes(words(0)[axis])), [-267.0, -147.0]);
    assert_eq!([0, 1, 2].map(|corner| u32::from_le_bytes(words(3)[corner])), [0, 90, 1]);
    let (_, sand) = array(&folder.path().join("run/sand.npy"));
    assert_eq!((words(2).len(), words(3).len()), (sand.len(), 6 * 89 * 49));
    assert!(words(2).iter().zip(sand).all(|(colour, depth)| (colour[0] > 100) == (depth > 0.0)));
}

#[test]
fn a_refused_export_leaves_every_file_as_it_was() {
    let folder = site();
    fs::write(folder.path().join("roads.prj"), "of a shapefile").unwrap();
    for (arguments, fault) in [
        ("export site.asc --out f.obj", "must end in one of .tif"),
        ("export site.asc --out ./site.asc", "the file being read"),
        ("export site.asc --out roads.asc", "roads.prj gives another coordinate system"),
        ("export site.asc --out f.tif --exaggerate 2", "is for glTF and STL"),
        ("export site.prj --out f.tif", "cannot read site.prj"),
        ("export . --out f.tif", "summary.json"),
    ] {
        assert_bad_input(folder.path(), arguments, fault);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    assert_eq!(fs::read_to_string(folder.path().join("site.asc")).unwrap(), SITE);
}
