use std::fs::{self, File};

use super::*;
use crate::formats::picture::{Rgb, distance_squared};

/// A shaded band of `tint` that moves with `time`, over a still grey ground.
fn scene((width, height): (usize, usize), time: usize, tint: Rgb) -> Vec<Rgb> {
    let pixel = |column: usize, row: usize| match (column + width - time % width) % width {
        along @ 0..24 => tint.map(|part| (usize::from(part) * (40 + 4 * along + row) / 200) as u8),
        _ => [90; 3],
    };
    (0..width * height).map(|at| pixel(at % width, at / width)).collect()
}

/// What a player shows after each frame, and for how many hundredths of a second.
fn play_gif(path: &Path) -> Vec<(Vec<Rgb>, u16)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(File::open(path).unwrap()).unwrap();
    let mut screen = vec![[255, 0, 255]; usize::from(decoder.width()) * usize::from(decoder.height())];
    let mut shown = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        for (pixel, &[red, green, blue, alpha]) in screen.iter_mut().zip(frame.buffer.as_chunks().0) {
            *pixel = if alpha == 0 { *pixel } else { [red, green, blue] };
        }
        shown.push((screen.clone(), frame.delay));
    }
    shown
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_gif_plays_back_its_frames_at_its_rate_even_when_new_colours_arrive() {
    let folder = tempfile::tempdir().unwrap();
    let tint = |time| if time < 15 { [250, 190, 120] } else { [60, 220, 90] };
    let frames: Vec<_> = (0..30).map(|time| scene((81, 47), time, tint(time))).collect();
    let mut movie = Movie::create(&folder.path().join("dunes.GIF"), 30).unwrap();
    frames.iter().for_each(|frame| movie.push(81, 47, frame.as_flattened()).unwrap());
    // The viewer records on another thread.
    let played = play_gif(&std::thread::spawn(|| movie.finish()).join().unwrap().unwrap());

    assert_eq!((played.len(), played.iter().map(|(_, delay)| delay).sum::<u16>()), (30, 100));
    for ((shown, _), given) in played.iter().zip(&frames) {
        let worst = shown.iter().zip(given).map(|(&shown, &given)| distance_squared(shown, given)).max().unwrap();
        assert!(worst <= 12 * 12, "a pixel is {} off", worst.isqrt());
    }
}

#[test]
fn a_frame_of_another_size_is_letterboxed_without_stretching() {
    let folder = tempfile::tempdir().unwrap();
    let mut movie = Movie::create(&folder.path().join("dunes.gif"), 10).unwrap();
    for (width, height) in [(8, 4), (40, 40), (4, 1), (1, 900)] {
        movie.push(width, height, &vec![200; 3 * width * height]).unwrap();
    }
    let lit = |(screen, _): &(Vec<Rgb>, u16)| screen.iter().filter(|&&pixel| pixel == [200; 3]).count();
    assert_eq!(play_gif(&movie.finish().unwrap()).iter().map(lit).collect::<Vec<_>>(), [32, 16, 16, 4]);
}

#[test]
fn numbered_pictures_replace_the_whole_of_an_older_recording() {
    let folder = tempfile::tempdir().unwrap();
    for count in [4, 2] {
        let mut movie = Movie::create(&folder.path().join("a.b.png"), 10).unwrap();
        (0..count).for_each(|_| movie.push(1, 1, &[1, 2, 3]).unwrap());
        assert_eq!(movie.finish().unwrap(), folder.path().join("a.b-00001.png"));
    }
    assert_eq!(names_in(folder.path()), ["a.b-00001.png", "a.b-00002.png"]);
}

#[test]
fn a_movie_that_is_dropped_or_empty_leaves_the_older_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    assert!(Movie::can_write_mp4(), "this test needs ffmpeg on the PATH");
    for name in ["dunes.gif", "dunes.png", "dunes.mp4"] {
        let path = folder.path().join(name);
        fs::write(&path, "older").unwrap();
        let mut movie = Movie::create(&path, 10).unwrap();
        movie.push(2, 1, &[0; 6]).unwrap();
        assert!(movie.push(2, 2, &[0; 6]).is_err() && movie.push(0, 0, &[]).is_err());
        drop(movie);
        assert!(Movie::create(&path, 10).unwrap().finish().unwrap_err().to_string().contains("no frames"));
        assert_eq!((names_in(folder.path()), fs::read(&path).unwrap()), (vec![name.to_string()], b"older".into()));
        fs::remove_file(path).unwrap();
    }
}
