//! `barchan record`, as a script would use it.

mod program;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use program::{assert_fails, command, finish};

const SMALL: &str = "barchans --set lattice.width=96 --set lattice.height=64 --size 97";

fn record(folder: &Path, arguments: &str) -> Command {
    command(folder, &format!("record {arguments}"))
}

/// The width, height and bytes of each numbered picture in `folder`.
fn stills(folder: &Path) -> Vec<(u32, u32, Vec<u8>)> {
    let files = (1..).map_while(|number| File::open(folder.join(format!("f-{number:05}.png"))).ok());
    let read = |file| {
        let mut reader = png::Decoder::new(BufReader::new(file)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        (info.width, info.height, bytes)
    };
    files.map(read).collect()
}

fn mean_difference(a: &[u8], b: &[u8]) -> f64 {
    a.iter().zip(b).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
}

#[test]
fn there_is_a_frame_at_the_start_every_so_often_and_at_the_end_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    for threads in [1, 3] {
        let flags = format!("{SMALL} --steps 25 --every 10 --threads {threads} --out new/{threads}.gif");
        assert_eq!(finish(&mut record(folder.path(), &flags)).stdout, format!("new/{threads}.gif\n").as_bytes());
    }
    let [one, three] = ["new/1.gif", "new/3.gif"].map(|name| fs::read(folder.path().join(name)).unwrap());
    assert!(one == three);
    let decoder = gif::Decoder::new(&one[..]).unwrap();
    assert_eq!((decoder.width(), decoder.height(), decoder.into_iter().count()), (97, 65, 4));
}

#[test]
fn dunes_move_but_single_slabs_do_not_flicker() {
    for (height, size) in [(64, (97, 65)), (1, (97, 25))] {
        let folder = tempfile::tempdir().unwrap();
        let flags = format!("{SMALL} --set lattice.height={height} --set sand.depth=8 --steps 120 --every 1");
        finish(record(folder.path(), &flags).args(["--out", "f.png"]));
        let frames = stills(folder.path());
        assert_eq!((frames.len(), (frames[0].0, frames[0].1)), (121, size));
        let change = |steps: usize| mean_difference(&frames[120].2, &frames[120 - steps].2);
        assert!(change(1) < 0.2 * change(20) && change(20) > 4.0, "{height}: {} and {}", change(1), change(20));
    }
}

#[test]
fn a_frame_keeps_no_ghost_of_one_long_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "--set changes=[{step=1,set={sand.depth=0}}] --steps 200 --every 200 --out f.png";
    finish(&mut record(folder.path(), &format!("{SMALL} {flags}")));
    let is_plain = |(_, _, bytes): &(_, _, Vec<u8>)| bytes.iter().step_by(3).all(|red| red.abs_diff(bytes[0]) <= 1);
    assert_eq!(stills(folder.path()).iter().map(is_plain).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn an_mp4_of_odd_size_and_odd_name_plays_the_same_pictures() {
    // Windows allows no colon in a name.
    let name = if cfg!(windows) { "-a 100%d 'b'/-c%d $x.mp4" } else { "-a: 100%d 'b'/-c:%d $x.mp4" };
    let folder = tempfile::tempdir().unwrap();
    for out in [name, "f.png"] {
        finish(record(folder.path(), &format!("{SMALL} --steps 40 --every 4")).arg(format!("--out={out}")));
    }
    fs::rename(folder.path().join(name), folder.path().join("plain.mp4")).unwrap();
    let play = "-i plain.mp4 -vf format=rgb24,crop=97:65:0:0 -f rawvideo pipe:1";
    let played = finish(Command::new("ffmpeg").args(play.split(' ')).current_dir(folder.path())).stdout;
    let given: Vec<u8> = stills(folder.path()).into_iter().flat_map(|(_, _, bytes)| bytes).collect();
    assert_eq!(played.len(), given.len());
    assert!(mean_difference(&played, &given) < 6.0, "{}", mean_difference(&played, &given));
}

#[cfg(unix)]
#[test]
fn a_missing_or_failing_ffmpeg_is_named_and_leaves_the_older_file() {
    use std::os::unix::fs::symlink;

    let (folder, programs) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(folder.path().join("f.mp4"), "older").unwrap();
    let mut command = record(folder.path(), &format!("{SMALL} --steps 20 --out f.mp4"));
    assert_fails(&command.env("PATH", programs.path()).output().unwrap(), 1, "ffmpeg, which is not on the PATH");
    // This stand-in refuses ffmpeg's options, and says so.
    symlink(env!("CARGO_BIN_EXE_barchan"), programs.path().join("ffmpeg")).unwrap();
    assert_fails(&command.output().unwrap(), 1, "ffmpeg failed (exit status: 2): error: unexpected argument");
    assert_eq!(fs::read(folder.path().join("f.mp4")).unwrap(), b"older");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_bad_request_fails_before_the_run_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("taken.gif")).unwrap();
    for (flags, status, expected) in [
        ("--out f.avi", 2, "f.avi must end in .gif, .mp4 or .png"),
        ("--out f.gif --fps 0", 2, "1 to 50 frames a second"),
        ("--out f.gif --every 0", 2, "--every"),
        ("--out f.gif --size 100000", 2, "--size"),
        ("--out f.gif --set sand.dpth=1", 2, "the nearest is `sand.depth`"),
        ("--out taken.gif", 1, "cannot write taken.gif"),
    ] {
        let output = record(folder.path(), &format!("barchans --steps 1000000000 {flags}")).output().unwrap();
        assert_fails(&output, status, expected);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "{flags}");
    }
}
