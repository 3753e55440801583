//! A PNG file that the program has written.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

#[derive(PartialEq)]
pub struct Picture {
    pub size: (usize, usize),
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
        let size = (reader.info().width as usize, reader.info().height as usize);
        let mut pixels = vec![[0; 3]; size.0 * size.1];
        reader.next_frame(pixels.as_flattened_mut()).unwrap();
        Self { size, pixels }
    }

    /// The share of the pixels between these shares of the width and of the height for which `holds(index)`.
    pub fn share(&self, across: [f64; 2], down: [f64; 2], holds: impl Fn(usize) -> bool) -> f64 {
        let range = |[from, to]: [f64; 2], side: usize| (from * side as f64) as usize..(to * side as f64) as usize;
        let (columns, rows) = (range(across, self.size.0), range(down, self.size.1));
        let all = columns.len() * rows.len();
        let indices = rows.flat_map(|row| columns.clone().map(move |column| row * self.size.0 + column));
        indices.filter(|&index| holds(index)).count() as f64 / all as f64
    }
}
