//! Rows of computed values.

use std::fmt;

use crate::Value;

/// A table with a heading for each column.
///
/// ```
/// use chapter::{Table, fixed};
///
/// let mut table = Table::new(["Method", "Error (m)"]);
/// table.row(["guess".into(), fixed(149.42, 1)]);
/// assert_eq!(table.to_string(), "Method  Error (m)\nguess       149.4\n");
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<Value>>,
}

impl Table {
    /// A table with no rows yet. Put the unit of a column in its heading.
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row, with one cell for each heading.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Value>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// The headings.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    /// Whether a column holds any numbers, and so is aligned on the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().filter_map(|row| row.get(column)).any(|cell| !cell.is_text())
    }

    pub(crate) fn fault(&self) -> Option<String> {
        if self.rows.is_empty() {
            return Some("it has no rows".to_owned());
        }
        self.rows.iter().zip(1..).find_map(|(row, number): (_, usize)| {
            if row.len() != self.headings.len() {
                Some(format!(
                    "row {number} has {} cells under {} headings",
                    row.len(),
                    self.headings.len()
                ))
            } else if row.iter().any(|cell| !cell.is_finite() || cell.is_matrix()) {
                Some(format!("row {number} holds something other than finite numbers and text"))
            } else {
                None
            }
        })
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = self.rows.iter().map(|row| row.iter().map(Value::to_string).collect());
        let lines: Vec<Vec<String>> = std::iter::once(self.headings.clone()).chain(body).collect();
        for line in &lines {
            let pad = |(column, cell): (usize, &String)| {
                let cells = lines.iter().filter_map(|line| line.get(column));
                let width = cells.map(|cell| cell.chars().count()).max().unwrap_or(0);
                if self.is_numeric(column) {
                    format!("{cell:>width$}")
                } else {
                    format!("{cell:<width$}")
                }
            };
            let cells: Vec<String> = line.iter().enumerate().map(pad).collect();
            writeln!(formatter, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    }
}
