//! Tables that follow no named format.

use super::*;

#[test]
fn names_are_understood_in_many_languages_and_styles() {
    let headers = [
        "WINDSPEED_MS;WINDDIRECTION",
        "ws (m s-1);wd",
        "Wind (m/s);Wind (°)",
        "V [m s⁻¹];Dir",
        "10 min mean speed, metres per second;bearing",
        "Current wind speed （m/s）;Current wind direction",
        "Windgeschwindigkeit in m/s;Windrichtung in Grad",
        "Vitesse du vent (m/s);Direction du vent",
        "Velocidad del viento (m/s);Dirección del viento",
        "Velocità vento (m/s);Direzione vento",
        "VENTO, VELOCIDADE HORARIA (m/s);VENTO, DIREÇÃO HORARIA (gr)",
        "Windsnelheid (m/s);Windrichting",
        "Vindhastighet (m/s);Vindriktning",
        "Tuulen nopeus (m/s);Tuulen suunta",
        "Prędkość wiatru [m/s];Kierunek wiatru",
        "Rychlost větru (m/s);Směr větru",
        "Скорость ветра, м/с;Направление ветра",
        "风速(m/s);风向",
    ];
    check(headers.map(|header| (format!("{header}\n7,5;200\n"), vec![(7.5, 200.0)])));
}

#[test]
fn legacy_code_pages_are_told_apart_by_their_words() {
    let pages = [
        (encoding_rs::WINDOWS_1252, "Velocità (m/s);Direzione (°)"),
        (encoding_rs::WINDOWS_1250, "Prędkość (m/s);Kierunek"),
        (encoding_rs::WINDOWS_1251, "Скорость ветра, м/с;Направление"),
        (encoding_rs::SHIFT_JIS, "風速(m/s);風向"),
    ];
    for (encoding, header) in pages {
        let record = read_bytes(encoding.encode(&format!("{header}\r\n7,5;200\r\n")).0).unwrap();
        assert_eq!(winds_of(&record), [(7.5, 200.0)]);
        assert!(header.starts_with(&record.provenance.columns[0].1), "{:?}", record.provenance);
    }
}

#[test]
fn gusts_waves_and_spreads_are_not_the_wind() {
    let others = [
        "wind_gust (m/s),gust_direction",
        "Max wind speed (m/s),Wind direction std",
        "WSmax (m/s),wave direction",
        "current speed (m/s),current direction",
        "Windböe (m/s),Wellenrichtung",
        "Rafale (m/s),Direction de la houle",
        "Time (ms),Direct normal",
        "wind speed 80 m (m/s),wind direction 80 m",
    ];
    let file = |others: &str| format!("{others},wind speed (m/s),wind direction\n30,10,7.5,200\n");
    check(others.map(|others| (file(others), vec![(7.5, 200.0)])));
    for others in &others[..7] {
        let error = read_bytes(format!("{others}\n30,10\n")).unwrap_err();
        assert!(matches!(error.question(), Some(Question::SpeedColumn(_))), "{others}: {error}");
    }
}

#[test]
fn a_unit_is_found_in_a_name_row_column_cell_or_title() {
    let files = [
        "windspeedkmh,winddir\n36,90",
        "speed,dir\nkm/h,deg\n36,90",
        "km/h,deg\nspeed,dir\n36,90",
        "Wind speed (km/h),Wind direction (deg)\nws,wd\n36,90",
        "Wind speed in km/h\n\nspeed,dir\n36,90",
        "# Units: km/h\nspeed,dir\n36,90",
        "speed,dir\n36 km/h,90°",
        "speed,dir,humidity\nkm/h,deg,1\n36,90,0.5",
        "Source,Wind Speed Units\nA,km/h\nWind Speed,Wind Direction\n36,90",
        "speed_km_h,from_deg\n36,90",
        "speed,unit,dir\n36,km/h,90",
        "wind_kph,wind_mph,wind_degree,wind_dir\n36,22.4,90,E",
        "speed (0.1 m/s),dir (10s deg)\n100,9",
        "\"Wind speed\n(km/h)\",\"Wind\ndirection\"\n36,90",
        "Wind,,Gust,\nSpeed,Dir,Speed,Dir\nkm/h,deg,km/h,deg\n36,90,70,100",
        "speed (km/h),wind towards (deg)\n36,270",
    ];
    check(files.map(|file| (file, vec![(10.0, 90.0)])));
    check([("speed,dir\n10 m/s,90\n18 km/h,90", vec![(10.0, 90.0), (5.0, 90.0)])]);
}

#[test]
fn components_point_where_the_air_goes() {
    let headers = [
        "u (m/s),v (m/s)",
        "u10,v10",
        "Wind speed east (m/s),Wind speed north (m/s)",
        "U_wind_ms,V_wind_ms",
        "eastward_wind [m/s],northward_wind [m/s]",
    ];
    let winds = vec![(5.0, 270.0), (5.0, 0.0), (0.0, 0.0), (5.0, 143.13)];
    check(headers.map(|header| (format!("{header}\n5,0\n0,-5\n0,0\n-9999,3\n(3),4\n"), winds.clone())));
}

#[test]
fn compass_words_are_read_in_their_own_language() {
    let cases = [
        ("dir", "n|NNE|south-west|Westerly", [0.0, 22.5, 225.0, 270.0]),
        ("dir", "O|NO|SSO|W", [90.0, 45.0, 157.5, 270.0]),
        ("dir", "O|NO|SSO|E", [270.0, 315.0, 202.5, 90.0]),
        ("Windrichtung", "O|NO|Südost|N", [90.0, 45.0, 135.0, 0.0]),
        ("dir", "ZZW|Z|ONO|Noord", [202.5, 180.0, 67.5, 0.0]),
        ("dir", "V|NV|Ø|SØ", [270.0, 315.0, 90.0, 135.0]),
        ("dir", "Nord-Ouest|noreste|Sudoeste|est", [315.0, 45.0, 225.0, 90.0]),
    ];
    check(cases.map(|(name, points, bearings)| {
        (format!("speed (m/s),{name}\n5,{}", points.replace('|', "\n5,")), bearings.map(|deg| (5.0, deg)).to_vec())
    }));
}

#[test]
fn calms_variable_winds_and_codes_are_neither_north_winds_nor_gales() {
    let rows = "0,VRB\ncalm,\n,CALM\n0,999\n8,360\n\
                3,VRB\n3,V\n3,\n3,calm\n3,999\n3,-1\n99,10\n99.9,10\n999.9,10\n\"9,999\",10\n-999,10\nNaN,10\ninf,10\n4s,10";
    for unit in SpeedUnit::ALL {
        let record = read_bytes(format!("speed ({}),dir\n{rows}", unit.name())).unwrap();
        let drift = record.drift();
        assert_eq!((drift.rows, drift.calm_rows, record.rows_left_out()), (5, 4, 14), "{unit:?}");
    }
    let storm = read_bytes("speed (km/h),dir\n85,10\n99,10").unwrap();
    assert_eq!(storm.drift().rows, 2);
}

#[test]
fn the_summary_gives_each_reason_for_leaving_rows_out() {
    let file =
        "Mast 4\n\ntime,ws (kt),wd\n2024-01-01,5,VRB\n2024-01-02,,90\n2024-01-03,5,90\n2024-01-04,5,2,90\nMean,5,90";
    let account = [
        "Format: a table separated by commas",
        "Columns: speed from \"ws (kt)\", direction from \"wd\"",
        "Unit: knots, as the file states",
        "Rows: 1 used of 5, with 0 calm; 4 left out",
        "Left out: 1 row, no speed (line 5)",
        "Left out: 1 row, variable direction (line 4)",
        "Left out: 1 row, too many or too few cells (line 7)",
        "Left out: 1 row, a note, a total or a repeated header (line 8)",
        "Period: 2024-01-03 to 2024-01-03",
        "Order: oldest first, as in the file",
    ];
    assert_eq!(read_bytes(file).unwrap().account(), account);
}

#[test]
fn untidy_tables_read_as_tidy_ones() {
    let files = [
        "time speed (m/s) direction (deg)\n2024-01-01 00:00 5 90\n2024-01-01 01:00 6 80",
        "Wind speed m/s   Wind direction\n5                90\n6\u{a0}               80",
        "\"speed (m/s),dir\"\n\"5,90\"\n\"6,80\"",
        "| speed (m/s) | dir |\n|---|---|\n| 5 | 90 |\n| 6 | 80 |",
        "speed (m/s),dir\n5,90\nspeed (m/s),dir\n6,80\n\nspeed (mph),dir\n20,70",
        "speed (m/s),dir,note\n5,90,\"gusty,\nthen rain\"\n# 9,9\n6,80\0\0\0\0",
        "speed (m/s),dir,pressure\n5,90,1\u{202f}013.2\n6,80,1\u{a0}013 2",
    ];
    check(files.map(|file| (file, vec![(5.0, 90.0), (6.0, 80.0)])));
}

#[test]
fn rows_are_put_in_time_order() {
    // Each is the third time, then the first, then the second.
    let shuffled = [
        ("time", "2024-02-01T00:00|2024-01-31T09:00|2024-01-31T10:00"),
        ("time", "2024-01-01T09:30:00-01:00|2024-01-01T10:00:00+02:00|2024-01-01T10:00:00+01:00"),
        ("date", "01/02/2024|02/01/2024|13/01/2024"),
        ("date", "1/13/2024 1:00 PM|1/13/2024 12:10 AM|1/13/2024 11:00 AM"),
        ("Datum,Zeit", "01.02.2024,00:00|02.01.2024,9:00|02.01.2024,10:00"),
        ("date", "1 Feb 2024|31 Dec 2023|Jan 5 2024"),
        ("date", "45323.5|45322.25|45322.75"),
        ("dt", "1706745600|1706600000|1706700000"),
        ("year,month,day,hour", "2024,1,10,0|2024,1,9,3|2024,1,9,23"),
        ("Year,DOY", "2024,1|2023,99|2023,365"),
    ];
    let file = |names: &str, times: &str, speeds: [u8; 3]| {
        let rows = times.split('|').zip(speeds).map(|(time, speed)| format!("{time},{speed},90\n"));
        format!("{names},speed (m/s),dir\n{}", rows.collect::<String>())
    };
    let in_order = || vec![(1.0, 90.0), (2.0, 90.0), (3.0, 90.0)];
    check(shuffled.map(|(names, times)| (file(names, times, [3, 1, 2]), in_order())));
    check([(file("date", "03/01/24|02/01/24|02/01/24", [3, 2, 1]), in_order())]);
    let unclear =
        read_bytes(file("date", "03/03/2024|01/02/2024|02/01/2024|", [1, 2, 3]) + "01/01/2023,4,90\n05/05/2025,5,90");
    assert_eq!(unclear.unwrap().order, order::RowOrder::AmbiguousDates);
}

#[test]
fn twelve_knots_moves_no_sand_in_any_unit() {
    for file in ["speed (knots),dir\n12,90", "speed (km/h),dir\n22.224,90"] {
        assert!(read_bytes(file).unwrap().seasons().unwrap_err().to_string().contains("moves no sand"));
    }
    assert_eq!(
        read_bytes("speed (knots),dir\n12.1,90").unwrap().seasons().unwrap(),
        [crate::sim::Season::new(90.0, 1000)]
    );
}
