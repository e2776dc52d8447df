//! The directives, `{{#name arguments}}`.

/// One directive, with its arguments.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Directive {
    Include(String),
    Value(String),
    Table(String),
    Check { source: String, label: String, part: Option<String> },
    Definition { source: String, label: String },
    Figure(String),
    Reference(Numbered, String),
    Exercise(String),
    Solution,
    End,
    Derivations,
}

/// The things that get a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Numbered {
    Equation,
    Figure,
    Exercise,
}

impl Numbered {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Equation => "equation",
            Self::Figure => "figure",
            Self::Exercise => "exercise",
        }
    }

    /// The `id` of the one with this name.
    pub(crate) fn anchor(self, name: &str) -> String {
        format!("{}-{}", self.noun(), slug(name))
    }
}

/// Lower-case words joined by hyphens.
pub(crate) fn slug(text: &str) -> String {
    let words = text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

const USAGE: [(&str, &str); 13] = [
    ("include", " FILE[:ANCHOR]"),
    ("value", " [CHAPTER/]NAME"),
    ("table", " [CHAPTER/]NAME"),
    ("check", " SOURCE LABEL [PART]"),
    ("definition", " SOURCE LABEL"),
    ("figure", " NAME"),
    ("eq", " NAME"),
    ("fig", " NAME"),
    ("ex", " NAME"),
    ("exercise", " TITLE"),
    ("solution", ""),
    ("end", ""),
    ("derivations", ""),
];

impl Directive {
    /// Reads what stands between `{{#` and `}}`.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        Ok(match words[..] {
            ["include", target] => Self::Include(target.into()),
            ["value", name] => Self::Value(name.into()),
            ["table", name] => Self::Table(name.into()),
            ["check", source, label, ref part @ ..] if part.len() <= 1 => Self::Check {
                source: source.into(),
                label: label.into(),
                part: part.first().map(|&part| part.into()),
            },
            ["definition", source, label] => {
                Self::Definition { source: source.into(), label: label.into() }
            }
            ["figure", name] => Self::Figure(name.into()),
            ["eq", name] => Self::Reference(Numbered::Equation, name.into()),
            ["fig", name] => Self::Reference(Numbered::Figure, name.into()),
            ["ex", name] => Self::Reference(Numbered::Exercise, name.into()),
            ["exercise", _, ..] => Self::Exercise(words[1..].join(" ")),
            ["solution"] => Self::Solution,
            ["end"] => Self::End,
            ["derivations"] => Self::Derivations,
            _ => {
                return Err(match USAGE.iter().find(|(name, _)| words.first() == Some(name)) {
                    Some((name, arguments)) => {
                        format!("`{{{{#{text}}}}}` should read `{{{{#{name}{arguments}}}}}`")
                    }
                    None => format!(
                        "unknown directive `{{{{#{text}}}}}`; the directives are {}",
                        USAGE.map(|(name, _)| name).join(", ")
                    ),
                });
            }
        })
    }
}
