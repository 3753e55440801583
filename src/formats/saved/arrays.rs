//! The `.npy` arrays of a saved field. Each has a known type and shape, so a header is only compared with the
//! expected one, and never parsed.

use std::io::{self, Read, Seek, Write};
use std::ops::Range;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::archive::entry;
use super::error::Damage;
use crate::sim::state::{Array, Number, RestoreError, Store, Values};

/// NumPy's magic string and version 1.0. The header's length follows in two bytes.
const NPY_START: &[u8] = b"\x93NUMPY\x01\x00";
/// NumPy starts the data at a multiple of 64 bytes.
const HEADER_BYTES: usize = 128 - NPY_START.len() - 2;
/// Values are read and written this many at a time at most, whatever shape a file claims.
const CHUNK_VALUES: usize = 8192;

fn chunks(values: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    values.clone().step_by(CHUNK_VALUES).map(move |first| first..values.end.min(first + CHUNK_VALUES))
}

/// NumPy's name for the type, and its size in bytes.
fn dtype(number: Number) -> (&'static str, usize) {
    match number {
        Number::U16 => ("<u2", 2),
        Number::I16 => ("<i2", 2),
        Number::F32 => ("<f4", 4),
        Number::F64 => ("<f8", 8),
    }
}

fn header(number: Number, [columns, rows]: [usize; 2]) -> String {
    format!("{{'descr': '{}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}", dtype(number).0)
}

pub(super) fn write(zip: &mut ZipWriter<impl Write + Seek>, sides: [usize; 2], values: &Values) -> io::Result<()> {
    let ((array, value_at), [columns, rows]) = (values, sides);
    let fast_deflate =
        SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).compression_level(Some(1));
    zip.start_file(format!("{}.npy", array.name), fast_deflate)?;
    let header = format!("{:1$}\n", header(array.number, sides), HEADER_BYTES - 1);
    zip.write_all(&[NPY_START, &(HEADER_BYTES as u16).to_le_bytes(), header.as_bytes()].concat())?;
    let mut bytes = Vec::new();
    for chunk in (0..rows).flat_map(|row| chunks(row * columns..(row + 1) * columns)) {
        bytes.clear();
        for value in chunk.map(value_at) {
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

pub(super) struct ArrayReader<R> {
    pub zip: ZipArchive<R>,
    /// The columns and rows of the next array.
    pub sides: [usize; 2],
}

impl<R: Read + Seek> Store for ArrayReader<R> {
    fn read(&mut self, array: Array, take: &mut dyn FnMut(f64)) -> Result<(), RestoreError> {
        let name = format!("{}.npy", array.name);
        entry(&mut self.zip, &name)
            .and_then(|input| read(input, &name, array, self.sides, take))
            .map_err(|damage| RestoreError::Array(damage.into()))
    }
}

fn read(
    mut input: impl Read,
    name: &str,
    array: Array,
    sides: [usize; 2],
    take: &mut dyn FnMut(f64),
) -> Result<(), Damage> {
    let ([columns, rows], (dtype, value_bytes)) = (sides, dtype(array.number));
    let unreadable = |source: io::Error| match source.kind() {
        io::ErrorKind::UnexpectedEof => Damage::ArrayTooShort { name: name.to_owned() },
        _ => Damage::EntryContent { name: name.to_owned(), source },
    };
    let mut start = [0; NPY_START.len() + 2];
    input.read_exact(&mut start).map_err(unreadable)?;
    let [.., low, high] = start;
    let mut bytes = vec![0; u16::from_le_bytes([low, high]).into()];
    input.read_exact(&mut bytes).map_err(unreadable)?;
    if !start.starts_with(NPY_START) || bytes.trim_ascii_end() != header(array.number, sides).as_bytes() {
        return Err(Damage::ArrayHeader { name: name.to_owned(), dtype, columns, rows });
    }
    // The error is the value that is out of range.
    let mut accept = |value: f64| (array.min..=array.max).contains(&value).then(|| take(value)).ok_or(value);
    for chunk in chunks(0..columns * rows) {
        bytes.resize(chunk.len() * value_bytes, 0);
        input.read_exact(&mut bytes).map_err(unreadable)?;
        let accepted = match array.number {
            Number::U16 => bytes.as_chunks().0.iter().try_for_each(|&one| accept(u16::from_le_bytes(one).into())),
            Number::I16 => bytes.as_chunks().0.iter().try_for_each(|&one| accept(i16::from_le_bytes(one).into())),
            Number::F32 => bytes.as_chunks().0.iter().try_for_each(|&one| accept(f32::from_le_bytes(one).into())),
            Number::F64 => bytes.as_chunks().0.iter().try_for_each(|&one| accept(f64::from_le_bytes(one))),
        };
        accepted.map_err(|value| Damage::ArrayValue {
            name: name.to_owned(),
            value,
            min: array.min,
            max: array.max,
        })?;
    }
    // `zip` verifies the checksum only when a read reaches the end.
    match input.read(&mut [0]).map_err(unreadable)? {
        0 => Ok(()),
        _ => Err(Damage::ArrayTooLong { name: name.to_owned() }),
    }
}
