//! Residuals and gross errors.

use serde_json::Value;

use crate::{Folder, GIVEN, assert_close, waves};

fn residuals(score: &Value) -> Vec<f64> {
    let all = score["residuals"].as_array().unwrap();
    all.iter().map(|each| each["residual"].as_f64().unwrap()).collect()
}

#[test]
fn a_residual_is_the_report_minus_an_analysis_without_its_station() {
    let others =
        "lat,lon,height,u,v,station\n50,0,5500,10,0,A\n52,3,5480,9,2,B\n49,5,5520,12,-1,C\n";
    let flags = format!("{GIVEN} --wind-error 2");
    let without = Folder::with(others).analyze(&format!("{flags} --grid 2:2:1,51:51:1")).rows[0][2];
    let score = Folder::with(format!("{others}51,2,5470,30,5,D\n51,2,5475,,,D\n")).validate(&flags);
    assert_eq!(score["residuals"][3]["station"], "D");
    assert_close(&residuals(&score)[3..], &[5470.0 - without, 5475.0 - without], 1e-9);
    assert_close(&[score["rmse"].as_f64().unwrap()], &[chapter::rms(residuals(&score))], 1e-12);
    assert_eq!(score["rejected"], serde_json::json!([]));
}

#[test]
fn planted_errors_are_rejected_and_leave_the_statistics_unharmed() {
    let clean = Folder::with(waves(300, |_| 0.0)).validate("");
    assert_eq!(clean["rejected"], serde_json::json!([]));

    // One station in twenty is out by 16 times the noise, and one is absurd.
    let blunder = |k: usize| match k {
        7 => 99_999.0,
        _ if k.is_multiple_of(40) => 8.0,
        _ if k.is_multiple_of(20) => -8.0,
        _ => 0.0,
    };
    let folder = Folder::with(waves(300, blunder));
    let spoilt = folder.validate("");
    let rejected = spoilt["rejected"].as_array().unwrap();
    let planted: Vec<Value> =
        (0..300).filter(|&k| blunder(k) != 0.0).map(|k| format!("s{k}").into()).collect();
    assert!(planted.iter().all(|name| rejected.contains(name)), "{rejected:?}");
    assert!(rejected.len() <= planted.len() + 1, "{rejected:?}");
    // Losing a twentieth of the sample moves a standard deviation by about one part in a hundred.
    let error = |score: &Value| score["statistics"]["obs_error"].as_f64().unwrap();
    assert_close(&[error(&spoilt) / error(&clean)], &[1.0], 0.04);
    assert_eq!(residuals(&folder.validate(GIVEN)).len(), 300);
}

#[test]
fn hopeful_statistics_do_not_condemn_a_crowd() {
    let folder = Folder::with(waves(300, |k| if k == 5 { 10.0 } else { 0.0 }));
    let score = folder.validate("--length-scale 250 --background-error 3 --obs-error 0.05");
    assert_eq!(score["rejected"], serde_json::json!(["s5"]));
}

#[test]
fn a_bad_wind_costs_the_station_only_its_wind() {
    let row = |k: usize| {
        format!(
            "s{k},{},{},{},{},0\n",
            100 * (k % 5),
            100 * (k / 5),
            k % 2,
            if k == 12 { 60 } else { 0 }
        )
    };
    let folder =
        Folder::with(format!("station,x,y,height,u,v\n{}", (0..25).map(row).collect::<String>()));
    let score =
        folder.validate("--length-scale 300 --background-error 10 --obs-error 1 --wind-error 1");
    assert_eq!(
        [&score["rejected"], &score["rejected_winds"]],
        [&serde_json::json!([]), &serde_json::json!(["s12"])]
    );
    assert_eq!(residuals(&score).len(), 25);
}

#[test]
fn rain_is_no_gross_error_where_most_stations_are_dry() {
    let rain = |line: &str| {
        let (start, value) = line.rsplit_once(',').unwrap();
        let rain = value
            .parse()
            .map_or(value.to_owned(), |value: f64| (value - 12.0).max(0.0).to_string());
        format!("{start},{rain}\n")
    };
    let score =
        Folder::with(waves(200, |_| 0.0).lines().map(rain).collect::<String>()).validate("");
    assert_eq!(score["rejected"], serde_json::json!([]));
}

#[test]
fn copied_rows_flatter_neither_the_statistics_nor_the_score() {
    let nameless: String = waves(60, |_| 0.0)
        .lines()
        .map(|line| format!("{}\n", line.split_once(',').unwrap().1))
        .collect();
    let once = Folder::with(&nameless).validate("--background 10");
    let twice = Folder::with(nameless.repeat(2)).validate("--background 10");
    assert_eq!(twice["statistics"], once["statistics"]);
    // No prediction can beat the noise of 0.5, unless it has seen the copy.
    assert!(twice["rmse"].as_f64().unwrap() > 0.5);
}

#[test]
fn stations_with_a_missing_name_are_not_one_station() {
    let score = Folder::with("station,x,y,t\nNA,0,0,0\nNA,0,0,5\n")
        .validate(&format!("{GIVEN} --background 0"));
    assert_close(&residuals(&score), &[-4.0, 5.0], 1e-12);
}
