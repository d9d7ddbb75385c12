//! Whether an answer is complete. Every answer takes its caveats from [`judge`].
//!
//! An answer can fall short in three ways: a calculus does not use an axiom in full, a reader
//! never made an axiom of something in a file, or the question itself is beyond the calculus.
//! Nothing is worded here; `present::caveats` does that.

use super::branching::Objection;
use crate::kb::{AxiomId, Keyword, Omission, Omissions};

/// An axiom that a calculus does not use in full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub axiom: AxiomId,
    pub limitation: Limitation,
}

/// What a calculus cannot do with an axiom or a question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limitation {
    /// It is outside the logic, because of this constructor if one is to blame.
    Unsupported(Option<Keyword>),
    /// A union that would have to be split into cases.
    Union,
    ComplementOnTheLeft,
    UniversalOnTheLeft,
    /// A number restriction other than `min n`, `max 1` or `max 0` on the right, or `min 1` anywhere.
    Counting,
    /// A property that chains imply, where OWL 2 allows only a simple one.
    CompositeProperty,
    /// A chain that leads back to itself in a way that OWL 2 does not allow.
    IrregularChain,
    /// A datatype, a facet or a literal whose values are not known.
    UnknownValue,
    /// A range of values that would have to be split into cases.
    ValueCases,
    /// An individual in a class, which anonymous elements may be counted at.
    CountedNominal,
    /// It is beyond EL, and the answer is about times or comes from a query.
    OnlyLemmas,
    // These are what the EL calculus alone falls short on.
    Complement,
    Nominal,
    SelfRestriction,
    DataValue,
    TopProperty,
    Equality,
    /// A range of a chain's result that its last property lacks (Suntisrivaraporn, Definition 8).
    RangeOfChain,
    ChainInTime,
    /// A question with a temporal operator inside its left side.
    NestedOperator,
    Branching(Objection),
}

/// How much is drawn from an axiom that has a [`Limitation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Ignored,
    /// What is drawn from it is right, but more may follow.
    Partial,
}

impl Limitation {
    pub fn usage(&self) -> Usage {
        match self {
            Limitation::Branching(Objection::SelfReference) => Usage::Partial,
            Limitation::Unsupported(_) | Limitation::Branching(_) => Usage::Ignored,
            _ => Usage::Partial,
        }
    }

    /// Whether the axiom is likely a slip, so that it is pointed out whenever its file is loaded.
    pub fn deserves_warning(&self) -> bool {
        *self == Limitation::Branching(Objection::SelfReference)
    }
}

/// What the files hold or refer to that never became an axiom.
#[derive(Clone, Debug, Default)]
pub struct Unread {
    pub missing_imports: usize,
    pub skipped_rows: usize,
    pub omissions: Omissions,
}

/// A reason why more may follow than an answer reports. A count is never 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// So many axioms are used only so far.
    Axioms {
        usage: Usage,
        count: usize,
        first: QuotedAxiom,
    },
    MissingImports(usize),
    SkippedRows(usize),
    /// So many of the codes in the tables are in no axiom, which makes `not` hold too often.
    UnknownCodes {
        count: usize,
        among: usize,
        commonest: Vec<String>,
    },
    /// The first cell of a column that may be misread.
    DoubtfulCell {
        cell: String,
        file: String,
        line: u32,
    },
    /// Stray quotes may have made one row of several.
    JoinedRows {
        file: String,
        line: u32,
    },
    Omitted(Omission, usize),
    Question(Limitation),
    /// No value can be compared as this atom of a query asks. The example is one that there is.
    Incomparable {
        atom: String,
        example: Option<String>,
    },
    /// This atom is a saved query, and so false of the anonymous elements that it is put to.
    SavedAtAnonymous {
        atom: String,
    },
}

impl Caveat {
    /// Whether `other` is about the same, and about at least as much of it.
    pub fn is_within(&self, other: &Caveat) -> bool {
        match (self, other) {
            (Caveat::MissingImports(count), Caveat::MissingImports(most))
            | (Caveat::SkippedRows(count), Caveat::SkippedRows(most)) => count <= most,
            (Caveat::Omitted(kind, count), Caveat::Omitted(other_kind, most)) => {
                kind == other_kind && count <= most
            }
            _ => self == other,
        }
    }
}

/// An axiom as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotedAxiom {
    pub text: String,
    pub file: String,
    /// 0 where the format cannot tell.
    pub line: u32,
}

/// The caveats of an answer; none if it is complete. `quote` says which axiom is meant.
pub fn judge(
    gaps: &[Gap],
    unread: Unread,
    question: Option<Limitation>,
    quote: impl Fn(AxiomId) -> QuotedAxiom,
) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    for usage in [Usage::Ignored, Usage::Partial] {
        let mut alike = gaps.iter().filter(|gap| gap.limitation.usage() == usage);
        if let Some(first) = alike.next() {
            caveats.push(Caveat::Axioms {
                usage,
                count: 1 + alike.count(),
                first: quote(first.axiom),
            });
        }
    }
    if unread.missing_imports > 0 {
        caveats.push(Caveat::MissingImports(unread.missing_imports));
    }
    if unread.skipped_rows > 0 {
        caveats.push(Caveat::SkippedRows(unread.skipped_rows));
    }
    for (kind, count) in unread.omissions.counts() {
        caveats.push(Caveat::Omitted(kind, count));
    }
    caveats.extend(question.map(Caveat::Question));
    caveats
}
