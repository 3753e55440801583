//! Where a lattice lies on Earth. Saved fields hold these types, so their keys must not change, and new keys need
//! defaults.

use serde::{Deserialize, Serialize};

/// The georeferencing of a lattice that was made from a terrain file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    /// The real height of the lattice's height 0.
    pub zero_m: f64,
    /// The side of a cell on the ground. Unlike `lattice.cell_m`, no edit changes it.
    pub cell_m: f64,
    /// Unknown for a plain picture or array.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<Map>,
}

/// A north-up grid in a map's own coordinates, which may be metres, feet or degrees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Map {
    /// The outer edge of column 0.
    pub west: f64,
    /// The outer edge of row 0.
    pub north: f64,
    /// The distance east from one column to the next.
    pub column_step: f64,
    /// The distance south from one row to the next.
    pub row_step: f64,
    #[serde(default)]
    pub crs: Crs,
}

/// A coordinate reference system, in each form that its file gave. All are empty if it gave none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Crs {
    /// The EPSG code of the horizontal system.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsg: Option<u16>,
    /// The text of a `.prj` file, without any vertical system.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wkt: Option<String>,
    /// A GeoTIFF's keys, without the raster type and the vertical ones.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub geo_keys: Vec<GeoKey>,
    /// The EPSG code of the vertical system, which is always one in metres.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height_epsg: Option<u16>,
    /// The name of the level that heights are measured from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height_datum: Option<String>,
}

/// One entry of a GeoTIFF's key directory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GeoKey {
    pub id: u16,
    pub value: GeoValue,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum GeoValue {
    Code(u16),
    Numbers(Vec<f64>),
    Text(String),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_form_stays_readable() {
        let stored = r#"{"zero_m":52.0,"cell_m":30.0,"map":{"west":54.5,"north":21.25,"column_step":0.5,"row_step":0.25,
            "crs":{"epsg":4326,"wkt":"W","geo_keys":[{"id":1024,"value":{"code":2}},{"id":2057,"value":{"numbers":[1.5]}},
            {"id":2049,"value":{"text":"T"}}],"height_epsg":5773,"height_datum":"D"}}}"#;
        for stored in [stored, r#"{"zero_m":-3.5,"cell_m":1.0}"#] {
            let place: Place = serde_json::from_str(stored).unwrap();
            assert_eq!(serde_json::to_string(&place).unwrap(), stored.split_whitespace().collect::<String>());
            assert_eq!(toml::from_str(&toml::to_string(&place).unwrap()), Ok(place));
        }
    }
}
