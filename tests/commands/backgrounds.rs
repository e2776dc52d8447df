//! Backgrounds from NetCDF files. `data/backgrounds.py` says what the files hold.

use crate::{Folder, GIVEN, assert_close};

fn height(longitude: f64, latitude: f64) -> f64 {
    5500.0 - 4.0 * latitude + 0.5 * longitude
}

/// One station that is 5 m above the background, and a wind far from it.
fn folder() -> Folder {
    let rows = format!("55,-5,{},,\n69,-39,,0,0\n31,29,0,,\n", height(-5.0, 55.0) + 5.0);
    let folder = Folder::with(format!("lat,lon,height,u_ms,v_ms\n{rows}"));
    folder.copy_in("tests/commands/data/regional.nc");
    folder.copy_in("tests/commands/data/global.nc");
    folder
}

#[test]
fn both_formats_orders_and_conventions_give_the_same_background() {
    let folder = folder();
    for file in ["regional.nc", "global.nc"] {
        let flags =
            format!("{GIVEN} --no-wind --level 500 --background {file} --grid -5:25:2,35:55:2");
        let analysis = folder.analyze(&flags).column("analysis");
        let expected = [height(-5.0, 35.0), f64::NAN, height(-5.0, 55.0) + 4.0, height(25.0, 55.0)];
        assert_close(&analysis, &expected, 1e-6);

        let stderr =
            folder.succeed(&format!("analyze obs.csv --out out.nc --plot map.svg {flags}")).stderr;
        assert!(
            stderr.contains("skipped 1 row outside the background, or where it is missing"),
            "{stderr}"
        );
        assert!(stderr.contains("missing at 1 grid point"), "{stderr}");
    }
}

#[test]
fn the_wind_is_the_files_own_or_else_geostrophic() {
    let folder = folder();
    let wind = |file: &str| {
        let flags = format!(
            "{GIVEN} --wind-error 1 --level 500 --background {file} --grid 30:30:1,50:50:1"
        );
        folder.analyze(&flags).rows[0][3..].to_vec()
    };
    assert_close(&wind("regional.nc"), &[20.0 * 1852.0 / 3600.0, -2.0], 1e-6);
    let latitude = 50_f64.to_radians();
    let factor = 9.806_65 / (2.0 * 7.292_115e-5 * latitude.sin()) / 6371e3_f64.to_radians();
    // The fade towards the equator takes 6 parts in 10⁴ even here.
    assert_close(&wind("global.nc"), &[4.0 * factor, 0.5 * factor / latitude.cos()], 3e-3);
}

#[test]
fn an_analysis_serves_as_the_next_background() {
    let folder = Folder::with("lat,lon,t\n50,0,5\n");
    folder.succeed(&format!(
        "analyze obs.csv --out first.nc {GIVEN} --background 0 --variance --grid -2:2:5,52:48:5"
    ));
    let table = folder.analyze(&format!("{GIVEN} --background first.nc"));
    let at_station = table.rows.iter().find(|row| row[..2] == [0.0, 50.0]).unwrap();
    assert_close(&at_station[2..], &[4.0 + 0.8 * 1.0], 1e-12);
}

#[test]
fn a_background_that_does_not_fit_is_refused() {
    let folder = folder();
    for (flags, cause) in [
        ("global.nc", "several levels: 850, 500"),
        ("global.nc --level 300", "but not 300 hPa"),
        ("regional.nc --grid 0:50:6,40:50:2", "covers longitudes -40 to 30 and latitudes 30 to 70"),
        ("obs.csv", "cannot be read as NetCDF"),
        ("absent.nc", "absent.nc"),
    ] {
        folder.refuse(
            &format!("analyze obs.csv --out out.csv {GIVEN} --no-wind --background {flags}"),
            cause,
        );
    }
    folder.refuse(
        "analyze obs.csv --out global.nc --background global.nc",
        "the same file as the input",
    );
}

#[test]
fn a_field_cut_from_one_level_keeps_its_level_unit_and_wind() {
    let folder = folder();
    folder.copy_in("tests/commands/data/cut.nc");
    let flags = format!("{GIVEN} --wind-error 1 --background cut.nc --grid 25:25:1,35:65:2");
    let table = folder.analyze(&format!("{flags} --level 500"));
    assert_close(&table.column("analysis"), &[f64::NAN, height(25.0, 65.0)], 1e-4);
    assert_close(&table.column("u")[1..], &[20.0], 1e-4);
    folder.refuse(&format!("analyze obs.csv --out out.csv {flags} --level 850"), "but not 850 hPa");
}

#[test]
fn a_background_of_something_else_is_refused_or_noted() {
    let rows = "50,0,5500\n51,0,5490\n52,0,5480\n53,0,5470\n54,0,5460\n";
    let with_column = |name: &str| {
        let folder = Folder::with(format!("lat,lon,{name}\n{rows}"));
        folder.copy_in("tests/commands/data/temperature.nc");
        folder
    };
    let command = format!("validate obs.csv {GIVEN} --background temperature.nc");
    with_column("height").refuse(&command, "the unit `K` of `t2m`");
    assert!(with_column("value").succeed(&command).stderr.contains("by 5200 on average"));
}
