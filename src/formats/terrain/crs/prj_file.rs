//! Reads and writes the text of a `.prj` file.

use super::arcinfo::{is_wkt, keyword, keyword_unit_in_metres};
use super::epsg::{WGS_84, metres_per_named_unit, vertical_system_in_metres};
use super::map_unit::{MapUnit, map_unit_of};
use super::wkt::{HORIZONTAL_KEYWORDS, Node, horizontal_text};
use crate::scenario::place::Crs;

/// Common vertical systems in metres, and their datums. A `.prj` file often gives only the name, and a GeoTIFF the code.
const HEIGHT_DATUMS: [(u16, &str); 7] = [
    (3855, "EGM2008 geoid"),
    (5701, "Ordnance Datum Newlyn"),
    (5703, "North American Vertical Datum 1988"),
    (5711, "Australian Height Datum"),
    (5714, "Mean Sea Level"),
    (5773, "EGM96 geoid"),
    (7968, "National Geodetic Vertical Datum 1929"),
];

/// The system in a `.prj` file, and the metres in its unit of height if it gives one.
pub(crate) fn parse_prj(text: &str) -> Option<(Crs, Option<f64>)> {
    if let Some(projection) = keyword(text, "projection") {
        let height_unit_m = keyword_unit_in_metres(text, "zunits");
        let zone = keyword(text, "zone").and_then(|zone| zone.parse::<u16>().ok());
        let has_standard_units = keyword(text, "units")
            .is_none_or(|name| name == "dd" || metres_per_named_unit(&name) == Some(1.0))
            && keyword(text, "yshift").is_none_or(|shift| shift.parse() == Ok(0.0));
        let epsg = match (projection.as_str(), keyword(text, "datum").as_deref(), zone) {
            ("geographic", Some("wgs84"), _) => Some(WGS_84),
            ("geographic", Some("nad83"), _) => Some(4269),
            ("utm", Some("wgs84"), Some(zone @ 1..=60)) => Some(32_600 + zone),
            ("utm", Some("nad83"), Some(zone @ 1..=23)) => Some(26_900 + zone),
            _ => None,
        };
        let kept: Vec<&str> = text.lines().filter(|line| keyword(line, "zunits").is_none()).collect();
        return Some((
            Crs { epsg: epsg.filter(|_| has_standard_units), wkt: Some(kept.join("\n")), ..Crs::default() },
            height_unit_m,
        ));
    }
    let root = Node::parse(text)?;
    let (horizontal, vertical) = (root.find(HORIZONTAL_KEYWORDS)?, root.find(&["VERT_CS", "VERTCS", "VERTCRS"]));
    let datum = vertical.and_then(|vertical| vertical.find(&["VERT_DATUM", "VDATUM"])).map(Node::name);
    let is_named = |name: &str| datum.is_some_and(|datum| datum.replace('_', " ").eq_ignore_ascii_case(name));
    let by_name = HEIGHT_DATUMS.iter().find(|(_, name)| is_named(name)).map(|&(code, _)| code);
    let crs = Crs {
        epsg: horizontal.epsg(),
        wkt: Some(horizontal.text.to_owned()),
        geo_keys: Vec::new(),
        height_epsg: vertical.and_then(Node::epsg).map(|code| vertical_system_in_metres(code).0).or(by_name),
        height_datum: datum.filter(|_| !is_named("unknown")).map(str::to_owned),
    };
    Some((crs, vertical.and_then(Node::unit)))
}

/// The text of a `.prj` file for heights in metres, if the system has such a form.
pub(crate) fn prj(crs: &Crs) -> Option<String> {
    let horizontal = horizontal_text(crs)?;
    if !is_wkt(horizontal) {
        // Whatever follows `Parameters` is read as one of them.
        let (first, rest) = horizontal.trim().split_once('\n').unwrap_or((horizontal, ""));
        return Some(format!("{first}\nZunits METERS\n{rest}\n"));
    }
    let is_in_feet = matches!(map_unit_of(crs), Some(MapUnit::Length { metres }) if metres != 1.0);
    if crs.height_epsg.is_none() && crs.height_datum.is_none() && !is_in_feet {
        return Some(horizontal.to_owned());
    }
    let by_code = HEIGHT_DATUMS.iter().find(|&&(code, _)| crs.height_epsg == Some(code)).map(|&(_, name)| name);
    let datum = by_code.or(crs.height_datum.as_deref()).unwrap_or("unknown").replace('"', "'");
    let authority = crs.height_epsg.map_or(String::new(), |code| format!(r#",AUTHORITY["EPSG","{code}"]"#));
    let vertical = format!(r#"VERT_CS["{datum}",VERT_DATUM["{datum}",2005],UNIT["metre",1],AXIS["Up",UP]{authority}]"#);
    Some(format!(r#"COMPD_CS["unnamed",{horizontal},{vertical}]"#))
}
