//! How a reader reports trouble.

use super::{MAX_DEPTH, Span};

/// Something wrong at a place in a text, worded by the rule of the grammar that finds it.
///
/// Returned, it is an error. Pushed on a reading's warnings, it lets the reader go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// None where the parser cannot tell the place.
    pub span: Option<Span>,
    pub message: String,
    pub hint: Option<String>,
}

/// The hint for a name that nothing has. None if nothing is `nearest`.
pub fn nearest_hint(nearest: &[String]) -> Option<String> {
    match nearest {
        [] => None,
        [only] => Some(format!("the nearest name is {only}")),
        _ => Some(format!("the nearest names are {}", nearest.join(", "))),
    }
}

impl Flaw {
    pub fn new(span: Span, message: impl Into<String>) -> Flaw {
        Flaw {
            span: Some(span),
            message: message.into(),
            hint: None,
        }
    }

    pub fn unplaced(message: impl Into<String>) -> Flaw {
        Flaw {
            span: None,
            message: message.into(),
            hint: None,
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Flaw {
        Flaw {
            hint: Some(hint.into()),
            ..self
        }
    }

    /// `opener` is a bracket, quote or tag.
    pub fn cut_off(opener: Span) -> Flaw {
        Flaw::new(opener, "this is never closed")
            .hint("close it, or check whether the file is cut off")
    }

    /// `text` stops short of `what`.
    pub fn ends_without(text: &str, what: &str) -> Flaw {
        let end = text.trim_end().len();
        Flaw::new(
            end..end,
            format!("the file ends where it should have {what}"),
        )
        .hint("the file may be cut off")
    }

    /// Reading is broken off, through no fault of the text.
    pub fn stopped() -> Flaw {
        Flaw::unplaced("loading was stopped")
    }

    pub fn too_deep(span: Span) -> Flaw {
        Flaw::new(
            span,
            format!("this is nested more than {MAX_DEPTH} levels deep"),
        )
        .hint("give an inner expression a name of its own")
    }
}
