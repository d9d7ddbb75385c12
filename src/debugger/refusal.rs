//! Why the debugger declines a file or a request. `present::caveats` words it.

use std::sync::Arc;

use super::{Gap, Limitation, Untranslatable};
use crate::load::{Diagnostic, Loaded, Severity};
use crate::syntax::Flaw;

/// A `text` is what the user typed.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// A file or a typed text is at fault, as its reader says.
    Unreadable(Diagnostic),
    /// The calculus cannot take an axiom of a file.
    Stated { loaded: Arc<Loaded>, gap: Gap },
    /// The calculus cannot take a question or a trial axiom.
    Typed {
        text: String,
        limitation: Limitation,
    },
    /// The class has no instance whose moments could be drawn.
    NoMoments { text: String },
    UnknownQuery {
        text: String,
        name: String,
        nearest: Vec<String>,
    },
    /// Queries are about individuals on a line of time.
    QueryWithoutTimeline,
    /// So are criteria.
    CriteriaWithoutTimeline,
    /// Time branches, so classes have trees of moments instead.
    NoTimeline,
    /// The axiom carries anonymous elements into a property of the query.
    NoMinimalModel {
        property: String,
        axiom: String,
        place: String,
    },
    /// No script would be sure to give the answers of the query.
    NoSql(Untranslatable),
    /// The rewriting of a pattern would have too many queries.
    TooManyRewritings,
    /// The property leads from an anonymous element to an individual, where no rewriting follows.
    RewritingMeetsIndividual { property: String },
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal::Unreadable(diagnostic)
    }
}

/// A flaw in `text`, which was typed and is in no file.
pub fn typed(text: &str, flaw: Flaw) -> Diagnostic {
    Diagnostic::located(Severity::Error, "<input>", text, flaw)
}
