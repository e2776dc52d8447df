//! A page cut into prose, code, mathematics and directives.

use std::sync::LazyLock;

use regex::Regex;

use crate::directive::Directive;

/// What may start something other than prose. A backslash protects the character after it.
static OPENING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\\(?s:.)|`+|\$\$?|\{\{[ \t]*#|\n[ \t]*\n").expect("the pattern is valid")
});

static LABEL: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\\label\{([^}]*)\}").expect("the pattern is valid"));

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Piece {
    Prose(String),
    Code(String),
    Math { tex: String, display: bool, label: Option<String> },
    Directive(Directive),
    ParagraphEnd,
}

/// A piece of a page and the line on which it starts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) line: usize,
    pub(crate) piece: Piece,
}

/// The tokens of a page, and its faults with their lines. The last token ends a paragraph.
pub(crate) fn scan(page: &str) -> (Vec<Token>, Vec<(usize, String)>) {
    let (mut tokens, mut faults) = (Vec::new(), Vec::new());
    let (mut rest, mut line) = (page, 1);
    while !rest.is_empty() {
        let (piece, length) = match OPENING.find(rest) {
            Some(opening) if opening.start() == 0 => read(opening.as_str(), rest),
            opening => {
                let length = opening.map_or(rest.len(), |opening| opening.start());
                (Ok(Piece::Prose(rest[..length].to_owned())), length)
            }
        };
        match piece {
            Ok(piece) => tokens.push(Token { line, piece }),
            Err(cause) => faults.push((line, cause)),
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    tokens.push(Token { line, piece: Piece::ParagraphEnd });
    (tokens, faults)
}

/// Reads the piece that `opening` starts at the head of `text`, and says how long it is.
fn read(opening: &str, text: &str) -> (Result<Piece, String>, usize) {
    let after = &text[opening.len()..];
    let paragraph = after.split("\n\n").next().unwrap_or(after);
    let (inside, closing) = match opening.as_bytes()[0] {
        b'\\' => return (Ok(Piece::Prose(opening.to_owned())), opening.len()),
        b'\n' => return (Ok(Piece::ParagraphEnd), opening.len()),
        b'`' if opening.len() >= 3 => (up_to_backticks(after, opening), opening),
        b'`' => (up_to_backticks(paragraph, opening), opening),
        b'$' => (up_to_dollars(paragraph, opening), opening),
        _ => (paragraph.split_once("}}").map(|(inside, _)| inside), "}}"),
    };
    let Some(inside) = inside else {
        let start: String = text.lines().next().unwrap_or_default().chars().take(40).collect();
        return (Err(format!("no {closing} closes \"{start}\"")), opening.len());
    };
    let length = opening.len() + inside.len() + closing.len();
    let piece = match closing {
        "}}" => Directive::parse(inside).map(Piece::Directive),
        "$" => Ok(Piece::Math { tex: inside.to_owned(), display: false, label: None }),
        "$$" => Ok(Piece::Math {
            tex: LABEL.replace(inside, "").into_owned(),
            display: true,
            label: LABEL.captures(inside).map(|label| label[1].to_owned()),
        }),
        _ => Ok(Piece::Code(text[..length].to_owned())),
    };
    (piece, length)
}

/// The text before a run of exactly these backticks.
fn up_to_backticks<'a>(text: &'a str, run: &str) -> Option<&'a str> {
    let is_whole_run =
        |&at: &usize| !text[..at].ends_with('`') && !text[at + run.len()..].starts_with('`');
    text.match_indices(run).map(|(at, _)| at).find(is_whole_run).map(|at| &text[..at])
}

/// The text before dollars that no backslash protects.
fn up_to_dollars<'a>(text: &'a str, dollars: &str) -> Option<&'a str> {
    let is_bare =
        |before: &&str| (before.len() - before.trim_end_matches('\\').len()).is_multiple_of(2);
    text.match_indices(dollars).map(|(at, _)| &text[..at]).find(is_bare)
}
