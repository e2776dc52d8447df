//! The files that `analyze` writes, and those that it must leave alone.

use std::fs;

use netcdf_reader::NcFile;

use crate::{Folder, GIVEN, waves};

#[test]
fn netcdf_holds_the_numbers_of_the_csv_and_the_settings() {
    let folder = Folder::with("lat,lon,level,height,u,v\n50,0,500,5500,10,0\n52,3,500,5480,9,2\n");
    let flags = format!("{GIVEN} --wind-error 2 --variance --grid -2:4:4,48:54:3");
    let table = folder.analyze(&flags);
    folder.succeed(&format!("analyze obs.csv --out out.nc {flags}"));

    let file = NcFile::open(folder.path("out.nc")).unwrap();
    for name in ["analysis", "u", "v", "error"] {
        let values = file.read_variable_as_f64(name).unwrap();
        assert_eq!(values.shape(), [3, 4]);
        assert_eq!(values.iter().copied().collect::<Vec<f64>>(), table.column(name));
    }
    let text = |variable: &str, name: &str| {
        file.variable(variable).unwrap().attribute(name).unwrap().value.as_string().unwrap()
    };
    assert_eq!(
        [text("lat", "units"), text("u", "standard_name")],
        ["degrees_north", "eastward_wind"]
    );
    let global = |name: &str| &file.global_attribute(name).unwrap().value;
    assert_eq!(global("Conventions").as_string().unwrap(), "CF-1.8");
    assert_eq!(global("correlation").as_string().unwrap(), "gaussian");
    assert_eq!(
        [global("length_scale_km").as_f64(), global("wind_error").as_f64()],
        [Some(300.0), Some(2.0)]
    );
}

#[test]
fn a_constant_field_is_analysed_and_drawn() {
    for constant in [7.3, 0.0] {
        let rows: String =
            (0..30).map(|k| format!("{},{},{constant}\n", 2 * k, k * k % 17)).collect();
        for (header, flags) in [("x,y,t", ""), ("lat,lon,t", ""), ("lat,lon,t", GIVEN)] {
            let folder = Folder::with(format!("{header}\n{rows}"));
            let analysis = folder.analyze(&format!("--plot map.svg {flags}")).column("analysis");
            assert!(analysis.iter().all(|&value| value == constant));
            let map = folder.read("map.svg");
            assert!(map.contains("analysed t") && !map.contains("NaN"));
        }
    }
}

#[test]
fn names_stay_text() {
    let names = ["<script>a&b</script>", "=1+1", "\u{1b}[2Jx"];
    let mut file = waves(100, |k| if [10, 20, 30].contains(&k) { 20.0 + k as f64 } else { 0.0 });
    for (old, new) in ["s10,", "s20,", "s30,"].into_iter().zip(names) {
        file = file.replace(old, &format!("{new},"));
    }
    let folder = Folder::with(file.replace("value", "=<b>t</b>"));
    let stdout = folder.succeed("analyze obs.csv --out out.csv --plot map.svg").stdout;
    assert!(stdout.contains(names[0]) && stdout.contains(names[1]) && !stdout.contains('\u{1b}'));

    let map = folder.read("map.svg");
    assert!(map.contains("&lt;script&gt;a&amp;b"));
    assert!(!map.contains("<script") && !map.contains("<b>") && !map.contains('\u{1b}'));
    assert!(!folder.read("out.csv").contains(['=', '<']));
    let score = folder.validate("");
    assert!(names.iter().all(|&name| score["rejected"].as_array().unwrap().contains(&name.into())));
}

#[test]
fn a_failed_run_leaves_everything_as_it_was() {
    let folder = Folder::with("x,y,t\n0,0,1\n0,0,2\n");
    fs::write(folder.path("out.csv"), "precious").unwrap();
    for (flags, cause) in [
        ("--length-scale 1 --background-error 1 --obs-error 0".to_owned(), "too close"),
        (format!("{GIVEN} --plot absent/map.svg"), "cannot write absent/map.svg"),
        (format!("{GIVEN} --plot map.svg --grid 0:1:2,0:0:1"), "two or more points"),
        (format!("{GIVEN} --plot out.csv"), "the same file"),
    ] {
        folder.refuse(&format!("analyze obs.csv --out out.csv {flags}"), cause);
        assert_eq!(folder.read("out.csv"), "precious");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    }
    folder.refuse(&format!("analyze obs.csv --out out.txt {GIVEN}"), "must end in .nc or .csv");
}

#[test]
fn the_output_is_never_the_input() {
    let observations = "x,y,t\n0,0,1\n";
    let folder = Folder::with(observations);
    fs::hard_link(folder.path("obs.csv"), folder.path("linked.csv")).unwrap();
    let mut outputs = vec!["obs.csv", "./obs.csv", "linked.csv", "out.csv --plot obs.csv"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("obs.csv", folder.path("pointer.csv")).unwrap();
        outputs.push("pointer.csv");
    }
    for output in outputs {
        folder.refuse(
            &format!("analyze obs.csv {GIVEN} --out {output}"),
            "the same file as the input",
        );
        assert_eq!(folder.read("obs.csv"), observations);
    }
}
