//! Plain text put into a page or a figure.

use std::sync::LazyLock;

use regex::Regex;

/// A Greek or lone letter, an underscore and a short index: `gσ_b` and `w_gj`, but not `file_name`.
static SUBSCRIPT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"((?:^|[^A-Za-z_])[A-Za-z]|[Α-ω])_([a-zA-Z0-9]{1,3})(?-u:\b)")
        .expect("the pattern is valid")
});

/// Text as HTML that neither Markdown nor KaTeX will read anything into. The one thing that is
/// typeset is the subscript of a one-letter symbol.
///
/// ```
/// assert_eq!(chapter::text_to_html("σ_b < *2*"), "σ<sub>b</sub> &#60; &#42;2&#42;");
/// ```
pub fn text_to_html(text: &str) -> String {
    // Control characters stand in for the tags while everything else is escaped.
    let printable = text.replace(char::is_control, " ");
    let escape = |character: char| match character {
        '\u{1}' => "<sub>".to_owned(),
        '\u{2}' => "</sub>".to_owned(),
        '<' | '>' | '&' | '"' | '$' | '*' | '_' | '`' | '\\' | '[' | ']' | '{' | '}' | '|'
        | '~' | '#' => {
            format!("&#{};", u32::from(character))
        }
        _ => character.to_string(),
    };
    typeset_subscripts(&printable, "\u{1}", "\u{2}").chars().map(escape).collect()
}

pub(crate) fn typeset_subscripts(text: &str, open: &str, close: &str) -> String {
    SUBSCRIPT.replace_all(text, format!("${{1}}{open}${{2}}{close}")).into_owned()
}
