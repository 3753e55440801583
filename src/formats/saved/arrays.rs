//! The `.npy` arrays of a saved field. Each has a known type and shape, so a header is checked and never obeyed.

use std::io::{self, Read, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::entry;
use crate::sim::state::{Array, Number, RestoreError, Store, Values};

/// NumPy's mark and version 1.0. The header's length follows in two bytes.
const NPY_START: &[u8] = b"\x93NUMPY\x01\x00";
/// NumPy starts the data at a multiple of 64 bytes.
const HEADER_BYTES: usize = 128 - NPY_START.len() - 2;

/// NumPy's name for the type, and its size in bytes.
fn layout(number: Number) -> (&'static str, usize) {
    match number {
        Number::U16 => ("<u2", 2),
        Number::I16 => ("<i2", 2),
        Number::F32 => ("<f4", 4),
        Number::F64 => ("<f8", 8),
    }
}

fn header(number: Number, [columns, rows]: [usize; 2]) -> String {
    format!("{{'descr': '{}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}", layout(number).0)
}

pub(super) fn write(zip: &mut ZipWriter<impl Write + Seek>, sides: [usize; 2], values: &Values) -> io::Result<()> {
    let ((array, value_at), [columns, rows]) = (values, sides);
    let quick = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).compression_level(Some(1));
    zip.start_file(format!("{}.npy", array.name), quick)?;
    let header = format!("{:1$}\n", header(array.number, sides), HEADER_BYTES - 1);
    zip.write_all(&[NPY_START, &(HEADER_BYTES as u16).to_le_bytes(), header.as_bytes()].concat())?;
    let mut bytes = Vec::new();
    for row in 0..rows {
        bytes.clear();
        for value in (row * columns..(row + 1) * columns).map(value_at) {
            match array.number {
                Number::U16 => bytes.extend_from_slice(&(value as u16).to_le_bytes()),
                Number::I16 => bytes.extend_from_slice(&(value as i16).to_le_bytes()),
                Number::F32 => bytes.extend_from_slice(&(value as f32).to_le_bytes()),
                Number::F64 => bytes.extend_from_slice(&value.to_le_bytes()),
            }
        }
        zip.write_all(&bytes)?;
    }
    Ok(())
}

pub(super) struct Arrays<R> {
    pub zip: ZipArchive<R>,
    /// The lattice's columns and rows.
    pub sides: [usize; 2],
}

impl<R: Read + Seek> Store for Arrays<R> {
    fn read(&mut self, array: Array, take: &mut dyn FnMut(f64)) -> Result<(), RestoreError> {
        let name = format!("{}.npy", array.name);
        let unreadable = |reason: String| RestoreError::Array(reason.into());
        let input = entry(&mut self.zip, &name).map_err(unreadable)?;
        read(input, array, self.sides, take)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => format!("{name} holds less than its header promises"),
                _ => format!("{name}: {error}"),
            })
            .map_err(unreadable)
    }
}

fn read(mut input: impl Read, array: Array, sides: [usize; 2], take: &mut dyn FnMut(f64)) -> io::Result<()> {
    let ([columns, rows], (type_name, size)) = (sides, layout(array.number));
    let mut start = [0; NPY_START.len() + 2];
    input.read_exact(&mut start)?;
    let [.., low, high] = start;
    let mut bytes = vec![0; u16::from_le_bytes([low, high]).into()];
    input.read_exact(&mut bytes)?;
    if !start.starts_with(NPY_START) || bytes.trim_ascii_end() != header(array.number, sides).as_bytes() {
        return Err(io::Error::other(format!("it is not an array of {type_name} with {rows} rows of {columns}")));
    }
    bytes.resize(columns * size, 0);
    let mut deliver = |value: f64| {
        if !(array.min..=array.max).contains(&value) {
            return Err(io::Error::other(format!("it holds {value:e}, outside {} to {}", array.min, array.max)));
        }
        take(value);
        Ok(())
    };
    for _ in 0..rows {
        input.read_exact(&mut bytes)?;
        match array.number {
            Number::U16 => bytes.as_chunks().0.iter().try_for_each(|&one| deliver(u16::from_le_bytes(one).into())),
            Number::I16 => bytes.as_chunks().0.iter().try_for_each(|&one| deliver(i16::from_le_bytes(one).into())),
            Number::F32 => bytes.as_chunks().0.iter().try_for_each(|&one| deliver(f32::from_le_bytes(one).into())),
            Number::F64 => bytes.as_chunks().0.iter().try_for_each(|&one| deliver(f64::from_le_bytes(one))),
        }?;
    }
    // The checksum is tested on reaching the end.
    match input.read(&mut [0])? {
        0 => Ok(()),
        _ => Err(io::Error::other("it holds more than its header promises")),
    }
}
