//! What a column's name says that it holds.
//!
//! A stem may stand anywhere in a name, as in "Windgeschwindigkeit". A word must stand alone.

use super::unit::{Scale, SpeedUnit};
use super::words::{is_among, words};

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
/// Gusts, extremes, spreads, flags, waves, and other things that are told of a wind but are not it.
const OTHER_STEMS: &str = "gust peak max minim fastest windboe spitze rafal racha rafaga raffic rajada stoot stoten \
    poryw vindkast byvind vindby puusk naraz порыв 最大 stdev stddev deviation abweich sigma varian uncert qualit wave \
    swell wellen chill windrun window vertical upward turbul shear stress backup beaufort neutral";
const OTHER_WORDS: &str = "gst wg wgst wpgt fx fxi fxx fxy mx hi high highest low lowest lull boe boen boee std sd dev \
    var err error range flag qc qa qf qual code source status count samples unit units type method indicator run bft \
    houle vague vagues ola olas oleaje onda onde temp temperature power energy";
/// Other things that have a speed or a direction. Beside "wind" they only say where or when it blew.
const MOVER_STEMS: &str = "current stromung courant corrient water ship boat vessel vehicle cloud solar sound rotor";
const MOVER_WORDS: &str = "tide tidal ice gps sun fan friction time timestamp";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Speed,
    Direction,
    East,
    North,
}

/// How plainly a name gives a column its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clarity {
    /// As in "V (m/s)".
    Hinted = 1,
    /// As in "speed".
    Named,
    /// As in "wind speed".
    NamedAsWind,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Meaning {
    roles: [Option<Clarity>; 4],
    /// It is a gust, a wave, a spread or the like, and so has no role.
    pub is_other: bool,
    pub is_mean: bool,
    pub height_m: Option<f64>,
    pub stated_scale: Option<Scale>,
    /// The unit that this very name has by convention.
    pub customary_unit: Option<SpeedUnit>,
    /// Degrees for each unit of a direction, where that is not 1.
    pub degrees_per_unit: Option<f64>,
    /// It is the direction that the wind blows towards.
    pub is_towards: bool,
    /// The name without its units, which two columns of one quantity share.
    pub quantity: String,
}

impl Meaning {
    pub fn of(label: &str) -> Self {
        let mut words = words(label);
        let stated_scale = take_scale(&mut words);
        let joined = words.concat();
        let has = |list: &str| words.iter().any(|word| is_among(word, list));
        let is_only = |list: &str| !words.is_empty() && words.iter().all(|word| is_among(word, list));
        let has_stem = |list: &str| list.split_ascii_whitespace().any(|stem| joined.contains(stem));
        let follows = |first: &dyn Fn(&str) -> bool, list: &str| {
            words.windows(2).any(|pair| first(&pair[0]) && is_among(&pair[1], list))
        };
        // "10 min" is a period, not a minimum.
        let is_least = has("min") && !follows(&|word| word.parse::<f64>().is_ok(), "min");
        // The German for any speed has "wind" within it.
        let rest = joined.replace("schwind", "");
        let is_wind = has(WIND_WORDS) || WIND_STEMS.split(' ').any(|stem| rest.contains(stem));
        let is_mover = !is_wind && (has(MOVER_WORDS) || has_stem(MOVER_STEMS));
        let is_other = has(OTHER_WORDS) || has_stem(OTHER_STEMS) || is_least || is_mover;
        let named = if is_wind { Clarity::NamedAsWind } else { Clarity::Named };
        let is_speed = has_stem(SPEED_STEMS) || has(SPEED_WORDS);

        let direction = match () {
            () if stated_scale.is_some() => None,
            () if has(WIND_DIRECTION_WORDS) => Some(Clarity::NamedAsWind),
            () if has_stem(DIRECTION_STEMS) || has(DIRECTION_WORDS) => Some(named),
            () if is_wind && !is_speed && (has(DEGREE_WORDS) || has("from")) => Some(Clarity::Named),
            () => (has("dd ddd") || is_only("from deg degrees")).then_some(Clarity::Hinted),
        };
        let is_bare =
            words.iter().all(|word| word.len() == 1 || word.parse::<f64>().is_ok() || is_among(word, MEAN_WORDS));
        let component = |own: &str, side: &str, axis: &str| {
            let is_about_wind = is_wind || is_speed || is_bare || stated_scale.is_some() || words.len() == 1;
            let is_own = has(own) || has(side) || (has(axis) && is_wind);
            // "Speed north" may be the speed on the north mast.
            let may_be_place = has(side) && is_speed && !has_stem("comp komp");
            (direction.is_none() && is_about_wind && is_own).then_some(if may_be_place {
                Clarity::Hinted
            } else {
                named
            })
        };
        let (east, north) = (component(EAST_WORDS, "east ost est", "x"), component(NORTH_WORDS, "north nord", "y"));
        let speed = match () {
            () if direction.is_some() => None,
            () if east.max(north) > Some(Clarity::Hinted) => {
                (is_speed || stated_scale.is_some()).then_some(Clarity::Hinted)
            }
            () if has(WIND_SPEED_WORDS) => Some(Clarity::NamedAsWind),
            () if is_speed || (is_wind && stated_scale.is_some()) => Some(named),
            () => (stated_scale.is_some() || (is_wind && words.len() == 1)).then_some(Clarity::Hinted),
        };
        Self {
            roles: if is_other { [None; 4] } else { [speed, direction, east, north] },
            is_other,
            is_mean: has(MEAN_WORDS),
            height_m: height_m(&words),
            stated_scale,
            customary_unit: customary_unit(&joined),
            degrees_per_unit: match () {
                () if has("rad radian radians") => Some(1_f64.to_degrees()),
                () => (has("tens") || follows(&|word| word == "10", "s")).then_some(10.0),
            },
            is_towards: has("toward towards") || follows(&|word| is_among(word, "wind blowing blows"), "to"),
            quantity: words.iter().filter(|word| !is_among(word, DEGREE_WORDS)).map(String::as_str).collect(),
        }
    }

    pub fn clarity(&self, role: Role) -> Option<Clarity> {
        self.roles[role as usize]
    }

    /// Where the wind blows from, by a value in this column of directions. A code stays outside 0 to 360.
    pub fn bearing_deg(&self, written: f64) -> f64 {
        let deg = written * self.degrees_per_unit.unwrap_or(1.0);
        if self.is_towards && (0.0..=360.0).contains(&deg) { (deg + 180.0) % 360.0 } else { deg }
    }
}

/// Takes the unit of speed out of a name, each time that it stands there.
fn take_scale(words: &mut Vec<String>) -> Option<Scale> {
    // As in "windspeedmph".
    let glued = words.iter().enumerate().find_map(|(at, word)| {
        let stem = ["speed", "spd"].into_iter().find_map(|stem| Some(word.find(stem)? + stem.len()))?;
        Scale::spelled(&word[stem..]).map(|_| (at, stem))
    });
    if let Some((at, stem)) = glued {
        let unit = words[at].split_off(stem);
        words.insert(at + 1, unit);
    }
    // The last wins, since a row of units is surer than an abbreviation in the name above it.
    std::iter::from_fn(|| Scale::find(words).map(|(scale, span)| (scale, words.drain(span).count()).0)).last()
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
        _ => is_among(name, METRIC).then_some(SpeedUnit::MetresPerSecond),
    }
}
