//! Tables that weather services publish, whose columns and units are known by custom.

use super::cells::number;
use super::header::Header;
use super::rows::{Row, Separator};
use super::unit::{Scale, SpeedUnit};
use super::words::{fold, is_among};

const M_S: Option<Scale> = Some(Scale { unit: SpeedUnit::MetresPerSecond, multiple: 1.0 });
const KM_H: Option<Scale> = Some(Scale { unit: SpeedUnit::KilometresPerHour, multiple: 1.0 });
const TENTHS: Option<Scale> = Some(Scale::TENTHS_M_S);
const LCD: &str = "NOAA Local Climatological Data";

/// What is known of a table besides its header.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Format {
    pub name: Option<&'static str>,
    /// The speed and the direction.
    pub columns: Option<[usize; 2]>,
    pub scale: Option<Scale>,
}

/// A format's name; names of which it has at least one; its speed and direction; and its unit.
type Signature = (&'static str, &'static str, [&'static str; 2], Option<Scale>);

const SIGNATURES: [Signature; 14] = [
    (LCD, "", ["hourlywindspeed", "hourlywinddirection"], None),
    ("NOAA GHCN hourly", "wind_speed_quality_code", ["wind_speed", "wind_direction"], M_S),
    ("EnergyPlus weather (EPW)", "year", ["field 22", "field 21"], M_S),
    ("NOAA ISD-Lite", "year", ["field 9", "field 8"], TENTHS),
    ("NOAA National Data Buoy Center", "wvht gst gdr", ["wspd", "wdir"], M_S),
    ("NOAA National Data Buoy Center", "wvht", ["wspd", "wd"], M_S),
    ("Iowa Environmental Mesonet", "", ["sknt", "drct"], None),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["f", "d"], M_S),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["ff", "dd"], M_S),
    ("Deutscher Wetterdienst", "stations_id mess_datum", ["ff_10", "dd_10"], M_S),
    ("KNMI", "stn", ["fh", "dd"], TENTHS),
    ("KNMI", "stn", ["fg", "ddvec"], TENTHS),
    ("Météo-France", "num_poste numer_sta", ["ff", "dd"], M_S),
    ("Meteostat", "wpgt", ["wspd", "wdir"], KM_H),
];

fn by_signature(names: &[&str]) -> Option<Format> {
    let names: Vec<String> = names.iter().map(|name| fold(name.trim_start_matches(['#', ' ']))).collect();
    let place = |wanted: &str| names.iter().position(|name| name == wanted);
    SIGNATURES.iter().find_map(|&(name, marks, [speed, direction], scale)| {
        let is_marked = marks.is_empty() || names.iter().any(|name| is_among(name, marks));
        is_marked.then_some(Format { name: Some(name), columns: Some([place(speed)?, place(direction)?]), scale })
    })
}

/// Whether these names are those of a known format.
pub(super) fn is_named_by(names: &[&str]) -> bool {
    by_signature(names).is_some() || isd_column(names).is_some()
}

/// The column in which the CSV form of the Integrated Surface Database packs its wind.
pub(super) fn isd_column(names: &[impl AsRef<str>]) -> Option<usize> {
    let place = |wanted: &str| names.iter().position(|name| name.as_ref().eq_ignore_ascii_case(wanted));
    place("date").and(place("wnd"))
}

/// The header that a format with no names would have had.
pub(super) fn without_names(rows: &[Row], separator: Separator) -> Option<Header> {
    let is_isd_lite = |row: &Row| {
        let is_year = row.cell(0).len() == 4 && row.cells().all(|cell| cell.parse::<i16>().is_ok());
        row.len() == 12 && is_year && (1..4).all(|at| row.cell(at).len() == 2)
    };
    let is_titled = |title: &str| rows.iter().take(20).position(|row| row.cell(0).eq_ignore_ascii_case(title));
    let (first, width) = match is_titled("location").and(is_titled("data periods")) {
        Some(last) => {
            let is_hour = |row: &Row| (22..100).contains(&row.len()) && !row.is_comment();
            (last + 1..rows.len()).find(|&at| is_hour(&rows[at])).map(|first| (first, rows[first].len()))?
        }
        None if separator == Separator::Spaces && !rows.is_empty() && rows.iter().all(is_isd_lite) => (0, 12),
        None => return None,
    };
    let timing = ["year", "month", "day", "hour"].map(str::to_owned);
    let names = timing.into_iter().chain((5..=width).map(|place| format!("field {place}"))).collect();
    Some(Header { windiness: u8::MAX, ..Header::new(separator, names, rows, first..first) })
}

/// Recognises the format. An SRW file's row of heights is moved from its data into its names.
pub(super) fn recognise(header: &mut Header) -> Format {
    let names: Vec<&str> = header.names.iter().map(String::as_str).collect();
    if let Some(format) = by_signature(&names) {
        return Format { scale: if format.name == Some(LCD) { lcd_scale(header) } else { format.scale }, ..format };
    }
    let opens_with = |start: &str| header.preamble.iter().take(2).any(|row| fold(row.cell(0)).starts_with(start));
    let name = match () {
        () if opens_with("toa5") => Some("Campbell Scientific TOA5"),
        () if opens_with("-begin header-") => Some("NASA POWER"),
        () if header.preamble.iter().any(|row| row.cells().any(|cell| cell == "utc_offset_seconds")) => {
            Some("Open-Meteo")
        }
        () if is_srw(header) => {
            let heights = header.sample.remove(0);
            header.rows_above_data += 1;
            for (name, height) in header.names.iter_mut().zip(heights.cells()).filter(|(name, _)| !name.is_empty()) {
                *name = format!("{name} at {height} m");
            }
            Some("SAM wind resource (SRW)")
        }
        () => None,
    };
    Format { name, ..Format::default() }
}

/// Two rows about the site, with its year, latitude, longitude and elevation; then names, units and heights.
fn is_srw(header: &Header) -> bool {
    let has = |list: &str| header.names.iter().any(|name| is_among(&fold(name), list));
    let is_site =
        |row: &Row| row.len() >= 8 && ((4..8).all(|at| number(row.cell(at)).is_some()) || row.cell(5).ends_with("??"));
    let is_wind = |at: usize| header.names.get(at).is_some_and(|name| is_among(&fold(name), "speed direction dir"));
    let has_heights = header
        .sample
        .first()
        .is_some_and(|row| (0..row.len()).filter(|&at| is_wind(at)).all(|at| number(row.cell(at)).is_some()));
    has("speed")
        && has("direction dir")
        && header.subheads.len() == 1
        && has_heights
        && header.preamble.iter().any(is_site)
}

/// Version 1 is in mph and inches of mercury, and version 2 in m/s and hectopascals, under the same names.
fn lcd_scale(header: &Header) -> Option<Scale> {
    let columns =
        |list: &'static str| (0..header.names.len()).filter(move |&at| is_among(&fold(&header.names[at]), list));
    let cells = |list| columns(list).flat_map(|at| header.cells(at)).filter(|cell| !cell.is_empty());
    let by_pressure = cells("hourlystationpressure hourlysealevelpressure hourlyaltimetersetting").find_map(number);
    // Version 2 also gives its stations identifiers such as USW00013874.
    let by_station = || cells("station").next().map(|station| station.starts_with(char::is_alphabetic));
    let is_metric = by_pressure.map(|pressure| pressure > 100.0).or_else(by_station)?;
    if is_metric { M_S } else { Some(SpeedUnit::MilesPerHour.into()) }
}
