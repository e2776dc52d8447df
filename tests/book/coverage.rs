//! `derivations.tsv` lists the results of the sources. The chapters report those, and no others.

use std::collections::BTreeSet;

use crate::reports;

/// Each row as `source label kind chapter`, with tabs between.
pub fn listed() -> BTreeSet<String> {
    include_str!("derivations.tsv").lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn every_result_of_the_sources_is_covered_in_its_chapter() {
    let mut covered = BTreeSet::new();
    for report in reports() {
        // A control alone shows nothing.
        let checks = report
            .checks()
            .iter()
            .filter(|check| !check.is_control)
            .map(|check| (check.label, "check"));
        let definitions =
            report.definitions().iter().map(|definition| (definition.label, "definition"));
        let figures =
            report.drawings().iter().filter_map(|drawing| Some((drawing.label?, "figure")));
        for (label, kind) in
            checks.chain(definitions).chain(figures).filter(|(label, _)| label.is_from_a_source())
        {
            covered.insert(format!(
                "{}\t{}\t{kind}\t{}",
                label.source(),
                label.name(),
                report.chapter().number
            ));
        }
    }
    let listed = listed();
    assert!(listed.is_subset(&covered), "not covered: {:#?}", listed.difference(&covered));
    assert!(
        covered.is_subset(&listed),
        "not in derivations.tsv: {:#?}",
        covered.difference(&listed)
    );
}
