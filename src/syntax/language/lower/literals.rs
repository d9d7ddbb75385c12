//! Data values, and the terms of functional syntax.

use super::Lowering;
use crate::kb::vocabulary::XSD;
use crate::kb::{Literal, Term};
use crate::syntax::Flaw;
use crate::syntax::language::ast::{ParsedTerm, ParsedValue, Scalar};
use crate::time::{Clock, Unit};

impl Lowering<'_> {
    pub fn literal(&mut self, value: &ParsedValue) -> Result<Literal, Flaw> {
        match value {
            ParsedValue::Bare(scalar) => self.bare_literal(scalar),
            ParsedValue::Quoted {
                text,
                datatype: Some(datatype),
                ..
            } => {
                let datatype = self.resolver.resolve_any(self.kb, datatype)?;
                Ok(self.kb.typed_literal(text.as_str().into(), datatype))
            }
            ParsedValue::Quoted { text, language, .. } => Ok(Literal {
                text: text.as_str().into(),
                datatype: None,
                language: language.as_deref().map(Into::into),
            }),
        }
    }

    fn bare_literal(&mut self, scalar: &Scalar) -> Result<Literal, Flaw> {
        let Scalar { text, span } = scalar;
        let Some(datatype) = literal_from_value(text) else {
            let message = format!("`{text}` is neither a number nor a date");
            let hint = "write 13.2 or 2019-03-04; other text goes in double quotes";
            return Err(Flaw::new(span.clone(), message).hint(hint));
        };
        Ok(Literal {
            text: text.as_str().into(),
            datatype: Some(self.kb.names.intern(&datatype)),
            language: None,
        })
    }

    pub(super) fn terms(&mut self, terms: &[ParsedTerm]) -> Result<Vec<Term>, Flaw> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &ParsedTerm) -> Result<Term, Flaw> {
        Ok(match term {
            ParsedTerm::Name(name) => Term::Name(self.resolver.resolve_any(self.kb, name)?),
            ParsedTerm::Value(ParsedValue::Bare(bare)) if let Ok(number) = bare.text.parse() => {
                Term::Number(number)
            }
            ParsedTerm::Value(value) => Term::Literal(self.literal(value)?),
            ParsedTerm::Apply(keyword, arguments) => Term::Apply(*keyword, self.terms(arguments)?),
            ParsedTerm::List(members) => Term::List(self.terms(members)?),
        })
    }
}

/// The datatype IRI of a number or date that is written without quotes. None for any other text.
pub fn literal_from_value(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let starts_with_digit = unsigned.starts_with(|c: char| c.is_ascii_digit());
    if !starts_with_digit || text.contains(' ') || text.ends_with('.') {
        return None;
    }

    let datatype = if unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        "integer"
    } else if text.parse::<f64>().is_ok() {
        if text.contains(['e', 'E']) {
            "double"
        } else {
            "decimal"
        }
    } else if has_whole_date(text) {
        if text.contains('T') {
            "dateTime"
        } else {
            "date"
        }
    } else {
        return None;
    };
    Some([XSD, datatype].concat())
}

/// Whether a cell is a code such as `0389` or `038.9`, which would lose its zero as a number.
pub fn has_leading_zero(cell: &str) -> bool {
    let (whole, fraction) = cell.split_once('.').unwrap_or((cell, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    whole.len() > 1 && whole.starts_with('0') && is_digits(whole) && is_digits(fraction)
}

/// A clock also reads `2019-03`, which is no `xsd:date`.
fn has_whole_date(text: &str) -> bool {
    text.len() >= "0000-00-00".len() && Clock::Calendar(Unit::Second).read(text).is_ok()
}
