//! The weather services' formats. Each file holds 10 m/s from 200°, a calm, and rows that must be left out.

use super::*;

pub(super) fn files() -> Vec<(&'static str, String)> {
    let isd = |wind: &str| format!("0000999999000012024010100004+10000-020000FM-15+001099999V020{wind}99999\n");
    let isd_winds = ["2001N01001", "9999C00001", "9999V00301", "9999999999", "2001N03003", "2007N03001"];
    let packed = |w: &str| {
        format!("\"1\",\"2024-01-01T00:00:00\",\"{},{},{},{},{}\"\n", &w[..3], &w[3..4], &w[4..5], &w[5..9], &w[9..])
    };
    let epw = |wind: &str| format!("2024,1,1,1,0,?{},{wind},9,9\n", ",1".repeat(14));
    let lcd = "STATION,DATE,DailyAverageWindSpeed,HourlyStationPressure,HourlyWindDirection,HourlyWindGustSpeed,HourlyWindSpeed";
    let day = "2024-01-01T00:00:00";
    vec![
        ("fixed width", isd_winds.map(isd).concat()),
        ("Database, CSV", format!("\"STATION\",\"DATE\",\"WND\"\n{}", isd_winds.map(packed).concat())),
        ("ISD-Lite", ["200   100", "  0     0", "-9999 -9999"].map(|wind| format!("2024 01 01 00  50  10 10130 {wind} 0 0 -9999\n")).concat()),
        ("Climatological", format!("{lcd}\n72,{day},,29.9,200,40,22.37\n72,{day},,29.9,000,,0\n72,{day},9,,,,\n72,{day},,29.9,VRB,,5")),
        ("Climatological", format!("{lcd}\nUSW72,{day},,1013,200,20,10\nUSW72,{day},,1013,0,,0\nUSW72,{day},,1013,200,,30s")),
        ("Iowa", "#DEBUG: x\nstation,valid,drct,sknt,gust\nX,2024-01-01 00:00,200,19.44,30\nX,2024-01-01 01:00,0,0,M\nX,2024-01-01 02:00,M,M,M".into()),
        ("Buoy", "YY MM DD hh WD   WSPD GST  WVHT MWD\n98 01 01 00 200 10.0 14.0 99.00 999\n98 01 01 01 999  0.0 99.0 1.0 10\n98 01 01 02 999 99.0 99.0 1.0 10\n98 01 01 03 200 99.0 99.0 1.0 10".into()),
        ("Buoy", "#YY  MM DD hh mm WDIR WSPD GST MWD\n#yr  mo dy hr mn degT m/s  m/s degT\n2024 01 01 00 20 MM MM MM 5\n2024 01 01 00 10 MM 0.0 1.0 5\n2024 01 01 00 00 200 10.0 14.0 5".into()),
        ("Wetterdienst", "STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor\n1;202401010000;3;10.0;200;eor\n1;202401010010;3;0.0;0;eor\n1;202401010020;3;2.0;990;eor".into()),
        ("KNMI", "# FH : Uurgemiddelde windsnelheid (in 0.1 m/s)\n# STN,YYYYMMDD,   HH,   DD,   FH,   FF,   FX\n\n260,20240101,1,200,100,90,150\n260,20240101,2,0,0,0,10\n260,20240101,3,990,10,10,20".into()),
        ("Meteostat", "time,wdir,wspd,wpgt\n2024-01-01 00:00,200,36,50\n2024-01-01 01:00,,0,\n2024-01-01 02:00,,,".into()),
        ("EPW", format!("LOCATION,Here,-,-,-,1,45,8,1,250\nDATA PERIODS,1,1,Data,Monday,1/1,12/31\n{}", ["200,10", "0,0", "999,999"].map(epw).concat())),
        ("SRW", "1,a,b,c,2024,10,20,5\nabout\nSpeed,Direction,Speed,Direction\nm/s,degrees,m/s,degrees\n50,50,10,10\n14,190,10,200\n1,1,0,0\n1,1,-999,0".into()),
        ("TOA5", "\"TOA5\",\"Mast\",\"CR1000\",\"1\"\n\"TIMESTAMP\",\"WS_S_WVT\",\"WindDir_D1_WVT\",\"WindDir_SD1_WVT\"\n\"TS\",\"meters/second\",\"Deg\",\"Deg\"\n\"\",\"WVc\",\"WVc\",\"WVc\"\n\"2024-01-01 00:00:00\",10,200,5\n\"2024-01-01 00:01:00\",0,0,0\n\"2024-01-01 00:02:00\",\"NAN\",7999,0".into()),
        ("Open-Meteo", "latitude,longitude,utc_offset_seconds\n1,2,0\n\ntime,wind_gusts_10m (km/h),wind_speed_10m (km/h),wind_direction_10m (°)\n2024-01-01T00:00,50,36,200\n2024-01-01T01:00,1,0,90\n\ntime,wind_speed_10m_max (km/h),rain (mm),snow (cm)\n2024-01-01,60,1,1".into()),
        ("POWER", "-BEGIN HEADER-\nMissing: -999\nWS50M  Speed at 50 Meters (m/s)\nWS10M  Speed at 10 Meters (m/s)\n-END HEADER-\nYEAR,MO,DY,HR,WS50M,WD50M,WS10M,WD10M\n2024,1,1,0,14,190,10,200\n2024,1,1,1,1,1,0,0\n2024,1,1,2,-999,-999,-999,-999".into()),
    ]
}

#[test]
fn each_named_format_is_recognised_and_read() {
    check(files().into_iter().map(|(_, file)| (file, vec![(10.0, 200.0), (0.0, 0.0)])));
    for (name, file) in files() {
        let record = read_bytes(&file).unwrap();
        assert!(
            record.provenance.format.contains(name) && record.rows_left_out() > 0,
            "{name}: {:?}",
            record.account()
        );
    }
}

#[test]
fn a_netcdf_grid_is_read_at_its_middle_point() {
    for (file, format) in [(GRID_3, "NetCDF-3"), (GRID_4, "NetCDF-4")] {
        let record = read_bytes(file).unwrap();
        assert_eq!(winds_of(&record), [(10.0, 323.13); 47]);
        let account = record.account().join("\n");
        for part in
            [format, "latitude 25.25 (2 of 3), longitude 10.25 (2 of 3)", "2024-01-01 to 2024-01-02", "1 left out"]
        {
            assert!(account.contains(part), "{account}");
        }
    }
}

#[test]
fn a_mast_is_read_at_ten_metres_by_its_standard_names() {
    assert_eq!(winds_of(&read_bytes(MAST_4).unwrap()), [(10.29, 280.0), (10.29, 270.0)]);
}

#[test]
fn a_typical_year_keeps_its_months_in_order() {
    let rows = (1..=28).map(|day| (2020, 1, day)).chain((1..=28).map(|day| (2005, 2, day)));
    let rows: String = rows.map(|(year, month, day)| format!("{year}{month:02}{day:02}:0000,{month},90\n")).collect();
    let winds = winds_of(&read_bytes(format!("time(UTC),WS10m,WD10m\n{rows}")).unwrap());
    assert_eq!((winds[0].0, winds[55].0), (1.0, 2.0));
}
