//! Pages that reload themselves when the book is replaced.
//!
//! A page read from disk may fetch nothing, but it may load a script. So each one keeps loading a
//! script that holds the edition of the book, and compares that with its own.

use std::path::Path;
use std::time::SystemTime;

use crate::error::Error;
use crate::output;
use crate::page::Page;

const FILE: &str = "edition.js";

/// Tells one rendering from every other.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edition(u128);

impl Edition {
    pub(crate) fn now() -> Self {
        Self(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis())
    }

    /// What goes at the top of a page. The print page holds every page's, and starts one timer.
    pub(crate) fn script_for(self, page: &Page) -> String {
        format!(
            r#"<script>window.edition ??= (setInterval(() => {{
const probe = document.createElement("script");
probe.src = "{}?" + Date.now();
probe.onload = probe.onerror = () => probe.remove();
document.head.append(probe);
}}, 300), {});</script>

"#,
            page.link_to(FILE),
            self.0
        )
    }

    pub(crate) fn write_into(self, book: &Path) -> Result<(), Error> {
        output::write(&book.join(FILE), format!("if (edition !== {}) location.reload();\n", self.0))
    }
}
