//! Eligibility criteria in English, drafted as queries by rule.
//!
//! The two stages are those of Forkel's thesis, section 6.2: a criterion's phrases get *semantic
//! annotations* (6.2.1), and these are combined into a formal query (6.2.2). For
//! `history of lung disease other than asthma, or severe stroke`:
//!
//! | Step | Gives |
//! |---|---|
//! | [`block`] | the criterion, cut from a list under its heading |
//! | [`words`] | `history`, `of`, `lung`, … each with a stem |
//! | [`phrases`] | a time, a class, an exception, a class, `,`, `or`, a qualifier, a class |
//! | [`grammar`] | a list of two members, the first with a time and an exception |
//! | [`reading`] | the [`meaning`]: at least that lung disease, and at most that or any stroke |
//! | [`draft`] | the [`formula`] that is safe under the heading, and a mark for each phrase |
//!
//! Phrases come from a table of [`cues`], from [`quantities`], and from the [`vocabulary`] of the
//! knowledge base, which also has the classes for [`offers`].
//!
//! # Invariants
//!
//! - What is left out never turns away a patient who qualifies. The rules cannot break this by
//!   forgetting a negation, since they build nothing but a [`meaning::Meaning`].
//! - Each approximation carries the phrases that went into it, and all others are marked as left
//!   out.
//! - A formula that is found unable to match is [`Declined`].

mod block;
mod cues;
mod draft;
mod formula;
mod grammar;
mod meaning;
mod offers;
mod phrases;
mod quantities;
mod reading;
mod vocabulary;
mod words;

pub use self::block::{Choice, CriterionText, Section};
pub use self::draft::{Draft, Fit, SemanticAnnotation, SemanticRole};
pub use self::formula::DraftFormula;
use self::phrases::Phrase;
pub use self::phrases::Presence;
pub use self::vocabulary::{Vocabulary, patients};
use crate::kb::{Axiom, Kb};
use crate::reason::Taxonomy;
use crate::syntax::Span;

/// The knowledge base that criteria are read against. All parts are of the same state of it.
#[derive(Clone, Copy)]
pub struct Background<'a> {
    pub kb: &'a Kb,
    pub taxonomy: &'a Taxonomy,
    pub vocabulary: &'a Vocabulary,
    /// Whether an axiom surely follows. Its expressions are in the given copy of `kb`.
    pub entails: &'a dyn Fn(&Kb, Axiom) -> bool,
}

/// Why a criterion, or a part of it, has no query.
#[derive(Clone, Debug)]
pub struct Declined {
    /// The words in the way; None if it is the criterion as a whole.
    pub span: Option<Span>,
    pub reason: String,
}

impl Declined {
    pub fn whole(reason: impl Into<String>) -> Declined {
        Declined {
            span: None,
            reason: reason.into(),
        }
    }

    fn at(phrase: &Phrase, reason: &str) -> Declined {
        Declined {
            span: Some(phrase.span.clone()),
            reason: reason.into(),
        }
    }
}
