//! Weather services' tables, whose columns and units are fixed by convention.

use super::header::Header;
use super::rows::{Row, Separator};
use crate::formats::wind::number::parse_number;
use crate::formats::wind::unit::{SpeedScale, SpeedUnit};
use crate::formats::wind::words::{is_in_list, normalise};

const M_S: Option<SpeedScale> = Some(SpeedScale { unit: SpeedUnit::MetresPerSecond, multiplier: 1.0 });
const KM_H: Option<SpeedScale> = Some(SpeedScale { unit: SpeedUnit::KilometresPerHour, multiplier: 1.0 });
const TENTHS_M_S: Option<SpeedScale> = Some(SpeedScale::TENTHS_M_S);
const LCD: &str = "NOAA Local Climatological Data";

/// What a table's format implies. Every field is `None` if the format is unknown.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct KnownFormat {
    pub name: Option<&'static str>,
    /// The indices of the speed and direction columns.
    pub columns: Option<[usize; 2]>,
    pub scale: Option<SpeedScale>,
}

/// The format's name; marker columns, of which at least one must be present if any is listed; the speed and direction
/// columns; and the unit. Column names are lower case.
type Signature = (&'static str, &'static str, [&'static str; 2], Option<SpeedScale>);

const SIGNATURES: [Signature; 14] = [
    (LCD, "", ["hourlywindspeed", "hourlywinddirection"], None),
    ("NOAA GHCN hourly", "wind_speed_quality_code", ["wind_speed", "wind_direction"], M_S),
    ("EnergyPlus weather (EPW)", "year", ["field 22", "field 21"], M_S),
    ("NOAA ISD-Lite", "year", ["field 9", "field 8"], TENTHS_M_S),
    ("NOAA National Data Buoy Center", "wvht gst gdr", ["wspd", "wdir"], M_S),
    ("NOAA National Data Buoy Center", "wvht", ["wspd", "wd"], M_S),
    ("Iowa Environmental Mesonet", "", ["sknt", "drct"], None),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["f", "d"], M_S),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["ff", "dd"], M_S),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["ff_10", "dd_10"], M_S),
    ("KNMI", "stn", ["fh", "dd"], TENTHS_M_S),
    ("KNMI", "stn", ["fg", "ddvec"], TENTHS_M_S),
    ("Météo-France", "num_poste numer_sta", ["ff", "dd"], M_S),
    ("Meteostat", "wpgt", ["wspd", "wdir"], KM_H),
];

fn by_signature(names: &[&str]) -> Option<KnownFormat> {
    let names: Vec<String> = names.iter().map(|name| normalise(name.trim_start_matches(['#', ' ']))).collect();
    let index_of = |wanted: &str| names.iter().position(|name| name == wanted);
    SIGNATURES.iter().find_map(|&(name, markers, [speed, direction], scale)| {
        let has_marker = markers.is_empty() || names.iter().any(|name| is_in_list(name, markers));
        has_marker.then_some(KnownFormat {
            name: Some(name),
            columns: Some([index_of(speed)?, index_of(direction)?]),
            scale,
        })
    })
}

/// Whether these names are those of a known format.
pub(super) fn matches_names(names: &[&str]) -> bool {
    by_signature(names).is_some() || isd_column(names).is_some()
}

/// The column in which the CSV form of the Integrated Surface Database packs its wind.
pub(super) fn isd_column(names: &[impl AsRef<str>]) -> Option<usize> {
    let index_of = |wanted: &str| names.iter().position(|name| name.as_ref().eq_ignore_ascii_case(wanted));
    index_of("date").and(index_of("wnd"))
}

/// A header with made-up names, for the formats that have no row of names: EPW and ISD-Lite.
pub(super) fn implied_header(rows: &[Row], separator: Separator) -> Option<Header> {
    let is_isd_lite = |row: &Row| {
        let is_year = row.cell(0).len() == 4 && row.cells().all(|cell| cell.parse::<i16>().is_ok());
        row.len() == 12 && is_year && (1..4).all(|at| row.cell(at).len() == 2)
    };
    let row_titled = |title: &str| rows.iter().take(20).position(|row| row.cell(0).eq_ignore_ascii_case(title));
    let (first, width) = match row_titled("location").and(row_titled("data periods")) {
        Some(last) => {
            let is_hour = |row: &Row| (22..100).contains(&row.len()) && !row.is_comment();
            (last + 1..rows.len()).find(|&at| is_hour(&rows[at])).map(|first| (first, rows[first].len()))?
        }
        None if separator == Separator::Spaces && !rows.is_empty() && rows.iter().all(is_isd_lite) => (0, 12),
        None => return None,
    };
    let time_names = ["year", "month", "day", "hour"].map(str::to_owned);
    let names = time_names.into_iter().chain((5..=width).map(|field| format!("field {field}"))).collect();
    Some(Header { wind_score: u8::MAX, ..Header::new(separator, names, rows, first..first) })
}

/// Recognises the format. An SRW file's row of heights is moved from its data into its names.
pub(super) fn recognise(header: &mut Header) -> KnownFormat {
    let names: Vec<&str> = header.names.iter().map(String::as_str).collect();
    if let Some(format) = by_signature(&names) {
        return KnownFormat {
            scale: if format.name == Some(LCD) { lcd_scale(header) } else { format.scale },
            ..format
        };
    }
    let opens_with = |start: &str| header.preamble.iter().take(2).any(|row| normalise(row.cell(0)).starts_with(start));
    let name = if opens_with("toa5") {
        Some("Campbell Scientific TOA5")
    } else if opens_with("-begin header-") {
        Some("NASA POWER")
    } else if header.preamble.iter().any(|row| row.cells().any(|cell| cell == "utc_offset_seconds")) {
        Some("Open-Meteo")
    } else if is_srw(header) {
        move_heights_into_names(header);
        Some("SAM wind resource (SRW)")
    } else {
        None
    };
    KnownFormat { name, ..KnownFormat::default() }
}

fn move_heights_into_names(header: &mut Header) {
    let heights = header.sample.remove(0);
    header.rows_above_data += 1;
    for (name, height) in header.names.iter_mut().zip(heights.cells()).filter(|(name, _)| !name.is_empty()) {
        *name = format!("{name} at {height} m");
    }
}

/// An SRW file has two rows about the site (year, latitude, longitude, elevation), then rows of names, units and heights.
fn is_srw(header: &Header) -> bool {
    let has = |list: &str| header.names.iter().any(|name| is_in_list(&normalise(name), list));
    let is_site = |row: &Row| {
        row.len() >= 8 && ((4..8).all(|at| parse_number(row.cell(at)).is_some()) || row.cell(5).ends_with("??"))
    };
    let is_wind =
        |at: usize| header.names.get(at).is_some_and(|name| is_in_list(&normalise(name), "speed direction dir"));
    let has_heights = header
        .sample
        .first()
        .is_some_and(|row| (0..row.len()).filter(|&at| is_wind(at)).all(|at| parse_number(row.cell(at)).is_some()));
    has("speed")
        && has("direction dir")
        && header.subheaders.len() == 1
        && has_heights
        && header.preamble.iter().any(is_site)
}

/// The unit of a Local Climatological Data file. Version 1 uses mph and inches of mercury, and version 2 uses m/s and
/// hectopascals, under the same column names.
fn lcd_scale(header: &Header) -> Option<SpeedScale> {
    let columns =
        |list: &'static str| (0..header.names.len()).filter(move |&at| is_in_list(&normalise(&header.names[at]), list));
    let cells = |list| columns(list).flat_map(|at| header.cells(at)).filter(|cell| !cell.is_empty());
    let by_pressure =
        cells("hourlystationpressure hourlysealevelpressure hourlyaltimetersetting").find_map(parse_number);
    // Version 2 also gives its stations identifiers such as USW00013874.
    let by_station = || cells("station").next().map(|station| station.starts_with(char::is_alphabetic));
    let is_metric = by_pressure.map(|pressure| pressure > 100.0).or_else(by_station)?;
    if is_metric { M_S } else { Some(SpeedUnit::MilesPerHour.into()) }
}
