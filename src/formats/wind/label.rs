//! Works out what a column holds from its label: its name and any units written with it.
//!
//! In the lists, a stem matches anywhere in a label, as in "Windgeschwindigkeit". A word must stand alone.

use super::unit::{SpeedScale, SpeedUnit};
use super::words::{is_in_list, split_words};

const WIND_STEMS: &str = "wind wnd vind viento wiatr tuul ruzgar ветр ветер 风 風";
const WIND_WORDS: &str = "vent vento vant vantului vetru vetra szel";
const SPEED_STEMS: &str = "speed spd geschw starke vitesse veloci viteza snelheid hastighe styrk nopeus predkos \
    rychlost sebesseg скорост 风速 風速";
const SPEED_WORDS: &str = "vel sp force intensita intensidad intensidade hiz hizi";
const WIND_SPEED_WORDS: &str = "ws wsp wspd wspm wspeed wv wvel sknt sped ff sfcwind";
const DIRECTION_STEMS: &str = "directi direcc direca direz winddir wnddir richtung richting riktning retning suunta \
    kierun irany bearing azimut направлен 风向 風向";
const DIRECTION_WORDS: &str = "dir direc dirn richt smer rumbo yon yonu heading";
const WIND_DIRECTION_WORDS: &str = "wd wdir wdr wr drct";
const DEGREE_WORDS: &str = "deg degs degree degrees degt grad grados gradi graden degres graus angle compass cardinal";
const EAST_WORDS: &str = "u ua uas ugrd uwnd uwind windu ux vx eastward zonal";
const NORTH_WORDS: &str = "v va vas vgrd vwnd vwind windv uy vy northward meridional";
const MEAN_WORDS: &str = "mean avg ave average mittel mittlere moyen moyenne moy media medio gemiddelde wvt";
/// Gusts, extremes, spreads, flags, waves and other columns that are easily mistaken for the mean wind.
const EXCLUDED_STEMS: &str = "gust peak max minim fastest windboe spitze rafal racha rafaga raffic rajada stoot stoten \
    poryw vindkast byvind vindby puusk naraz порыв 最大 stdev stddev deviation abweich sigma varian uncert qualit wave \
    swell wellen chill windrun window vertical upward turbul shear stress backup beaufort neutral";
const EXCLUDED_WORDS: &str = "gst wg wgst wpgt fx fxi fxx fxy mx hi high highest low lowest lull boe boen boee std sd dev \
    var err error range flag qc qa qf qual code source status count samples unit units type method indicator run bft \
    houle vague vagues ola olas oleaje onda onde temp temperature power energy";
/// Other things that have a speed or a direction. These are ignored in a label that also says "wind".
const NON_WIND_STEMS: &str = "current stromung courant corrient water ship boat vessel vehicle cloud solar sound rotor";
const NON_WIND_WORDS: &str = "tide tidal ice gps sun fan friction time timestamp";

/// The part of the wind that a column gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnRole {
    Speed,
    Direction,
    East,
    North,
}

impl ColumnRole {
    pub(super) fn describe(self) -> &'static str {
        match self {
            ColumnRole::Speed => "the wind's speed",
            ColumnRole::Direction => "the wind's direction",
            ColumnRole::East => "the wind's east component",
            ColumnRole::North => "the wind's north component",
        }
    }
}

/// How strongly a label suggests a role. The numbers are summed into a header's `wind_score`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Confidence {
    /// As in "V (m/s)".
    Hinted = 1,
    /// As in "speed".
    Named,
    /// As in "wind speed".
    NamedAsWind,
}

/// What a column's label says about it.
#[derive(Clone, Debug, Default)]
pub(super) struct ColumnLabel {
    /// Indexed by [`ColumnRole`].
    roles: [Option<Confidence>; 4],
    /// It is a gust, a wave, a spread or the like, and so has no role.
    pub is_excluded: bool,
    pub is_mean: bool,
    pub height_m: Option<f64>,
    pub stated_scale: Option<SpeedScale>,
    /// The unit that this exact name implies by convention.
    pub customary_unit: Option<SpeedUnit>,
    /// Degrees for each unit of a direction, where that is not 1.
    pub degrees_per_unit: Option<f64>,
    /// It is the direction that the wind blows towards.
    pub is_towards: bool,
    /// The label without its units, so that one quantity in two units can be recognised.
    pub quantity: String,
}

impl ColumnLabel {
    pub fn parse(label: &str) -> Self {
        let mut words = split_words(label);
        let stated_scale = take_scale(&mut words);
        let joined = words.concat();
        let has = |list: &str| words.iter().any(|word| is_in_list(word, list));
        let is_only = |list: &str| !words.is_empty() && words.iter().all(|word| is_in_list(word, list));
        let has_stem = |list: &str| list.split_ascii_whitespace().any(|stem| joined.contains(stem));
        let has_pair = |first: &dyn Fn(&str) -> bool, list: &str| {
            words.windows(2).any(|pair| first(&pair[0]) && is_in_list(&pair[1], list))
        };
        // "10 min" is a period, not a minimum.
        let is_minimum = has("min") && !has_pair(&|word| word.parse::<f64>().is_ok(), "min");
        // "Geschwindigkeit", German for any speed, contains "wind".
        let without_geschwindigkeit = joined.replace("schwind", "");
        let is_wind = has(WIND_WORDS) || WIND_STEMS.split(' ').any(|stem| without_geschwindigkeit.contains(stem));
        let is_non_wind = !is_wind && (has(NON_WIND_WORDS) || has_stem(NON_WIND_STEMS));
        let is_excluded = has(EXCLUDED_WORDS) || has_stem(EXCLUDED_STEMS) || is_minimum || is_non_wind;
        let named = if is_wind { Confidence::NamedAsWind } else { Confidence::Named };
        let is_speed = has_stem(SPEED_STEMS) || has(SPEED_WORDS);

        let direction = match () {
            () if stated_scale.is_some() => None,
            () if has(WIND_DIRECTION_WORDS) => Some(Confidence::NamedAsWind),
            () if has_stem(DIRECTION_STEMS) || has(DIRECTION_WORDS) => Some(named),
            () if is_wind && !is_speed && (has(DEGREE_WORDS) || has("from")) => Some(Confidence::Named),
            () => (has("dd ddd") || is_only("from deg degrees")).then_some(Confidence::Hinted),
        };
        let has_only_symbols =
            words.iter().all(|word| word.len() == 1 || word.parse::<f64>().is_ok() || is_in_list(word, MEAN_WORDS));
        let component = |component_words: &str, compass_words: &str, axis: &str| {
            let is_about_wind = is_wind || is_speed || has_only_symbols || stated_scale.is_some() || words.len() == 1;
            let is_component = has(component_words) || has(compass_words) || (has(axis) && is_wind);
            // "Speed north" may be the speed on the north mast.
            let may_be_location = has(compass_words) && is_speed && !has_stem("comp komp");
            (direction.is_none() && is_about_wind && is_component).then_some(if may_be_location {
                Confidence::Hinted
            } else {
                named
            })
        };
        let (east, north) = (component(EAST_WORDS, "east ost est", "x"), component(NORTH_WORDS, "north nord", "y"));
        let speed = match () {
            () if direction.is_some() => None,
            () if east.max(north) > Some(Confidence::Hinted) => {
                (is_speed || stated_scale.is_some()).then_some(Confidence::Hinted)
            }
            () if has(WIND_SPEED_WORDS) => Some(Confidence::NamedAsWind),
            () if is_speed || (is_wind && stated_scale.is_some()) => Some(named),
            () => (stated_scale.is_some() || (is_wind && words.len() == 1)).then_some(Confidence::Hinted),
        };
        Self {
            roles: if is_excluded { [None; 4] } else { [speed, direction, east, north] },
            is_excluded,
            is_mean: has(MEAN_WORDS),
            height_m: height_m(&words),
            stated_scale,
            customary_unit: customary_unit(&joined),
            degrees_per_unit: match () {
                () if has("rad radian radians") => Some(1_f64.to_degrees()),
                () => (has("tens") || has_pair(&|word| word == "10", "s")).then_some(10.0),
            },
            is_towards: has("toward towards") || has_pair(&|word| is_in_list(word, "wind blowing blows"), "to"),
            quantity: words.iter().filter(|word| !is_in_list(word, DEGREE_WORDS)).map(String::as_str).collect(),
        }
    }

    pub fn confidence(&self, role: ColumnRole) -> Option<Confidence> {
        self.roles[role as usize]
    }

    /// Converts a value in this column to the bearing that the wind blows from. A missing-value code stays outside
    /// 0 to 360.
    pub fn bearing_deg(&self, value: f64) -> f64 {
        let deg = value * self.degrees_per_unit.unwrap_or(1.0);
        if self.is_towards && (0.0..=360.0).contains(&deg) { (deg + 180.0) % 360.0 } else { deg }
    }
}

/// Removes every unit of speed from `words`, and returns the last.
fn take_scale(words: &mut Vec<String>) -> Option<SpeedScale> {
    // As in "windspeedmph".
    let joined_unit = words.iter().enumerate().find_map(|(at, word)| {
        let stem = ["speed", "spd"].into_iter().find_map(|stem| Some(word.find(stem)? + stem.len()))?;
        SpeedScale::parse(&word[stem..]).map(|_| (at, stem))
    });
    if let Some((at, stem)) = joined_unit {
        let unit = words[at].split_off(stem);
        words.insert(at + 1, unit);
    }
    // The last wins, since a row of units is more reliable than an abbreviation in the name above it.
    std::iter::from_fn(|| SpeedScale::find(words).map(|(scale, span)| (scale, words.drain(span).count()).0)).last()
}

fn height_m(words: &[String]) -> Option<f64> {
    let height = |at: usize| {
        let number = words[at].parse::<f64>().ok().filter(|number| (0.01..1e4).contains(number))?;
        match words.get(at + 1).map(String::as_str) {
            Some("m" | "meter" | "meters" | "metre" | "metres") => Some(number),
            Some("ft" | "feet") => Some(number * 0.3048),
            Some("cm") => Some(number / 100.0),
            // As in "u100". A small number is more likely to count sensors.
            None if at == 1 && (10.0..=200.0).contains(&number) && number % 10.0 == 0.0 => Some(number),
            _ => None,
        }
    };
    (0..words.len()).find_map(height)
}

fn customary_unit(name: &str) -> Option<SpeedUnit> {
    // The Iowa Environmental Mesonet's two; then Beijing's air-quality records, NASA POWER, ERA5, CMIP and NCEP.
    const METRIC: &str =
        "wspm ws2m ws10m ws50m u2m v2m u10m v10m u50m v50m u10 v10 u100 v100 uas vas sfcwind ugrd vgrd";
    match name {
        "sknt" => Some(SpeedUnit::Knots),
        "sped" => Some(SpeedUnit::MilesPerHour),
        _ => is_in_list(name, METRIC).then_some(SpeedUnit::MetresPerSecond),
    }
}
