//! Chapter 4 against the scores that other software gets from the same reports and statistics.

use crate::report;

fn table(name: &str) -> Vec<Vec<String>> {
    let (_, table) = report(4).tables().iter().find(|(known, _)| *known == name).unwrap();
    table.rows().iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

#[test]
fn the_scores_match_within_half_a_metre() {
    let scores = table("scores");
    for (method, reference, software) in [
        ("Background alone", 149.4, "NumPy"),
        ("Cressman", 43.6, "MetPy 1.7.1"),
        ("Barnes", 41.7, "MetPy 1.7.1"),
        ("Heights, Gaussian", 29.7, "scikit-learn 1.9.1"),
        ("Heights, Matérn", 28.3, "scikit-learn 1.9.1"),
        ("Heights and winds, Gaussian", 25.1, "NumPy"),
        ("Heights and winds, Matérn", 23.8, "NumPy"),
        ("Control", 76.9, "NumPy"),
    ] {
        let score: f64 =
            scores.iter().find(|row| row[0].starts_with(method)).unwrap()[1].parse().unwrap();
        assert!(
            (score - reference).abs() <= 0.5,
            "{method} scores {score} m, and {reference} m with {software}"
        );
    }
}

#[test]
fn the_check_finds_the_two_stations_that_those_scores_leave_out() {
    assert_eq!(
        table("suspects").iter().map(|row| row[0].as_str()).collect::<Vec<_>>(),
        ["42182", "42369"]
    );
}
