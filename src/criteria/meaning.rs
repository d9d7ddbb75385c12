//! What words say of a patient, when not all of them are understood.
//!
//! The patients that some words describe lie between two sets that queries can find:
//!
//! | Words | Lower approximation | Upper approximation |
//! |---|---|---|
//! | `asthma` | asthma | asthma |
//! | `severe asthma` | nobody | asthma |
//! | `asthma or gout`, where gout is unknown | asthma | everybody |
//! | `no severe asthma` | no asthma | everybody |
//!
//! An inclusion takes the upper one and an exclusion the lower one, so neither turns away a patient
//! who qualifies. Each operation here keeps the truth between the two, and there is no other way to
//! make a [`Meaning`]. So the rules that read a criterion say only what they do not understand, and
//! never need to know whether they stand under a negation.

use super::formula::DraftFormula;
use super::{Background, Declined};

/// One of the two approximations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Everyone in it is as described.
    Lower,
    /// Everyone who is as described is in it.
    Upper,
}

/// A formula, and what went into it.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub formula: DraftFormula,
    /// The positions of the phrases that it accounts for. The others are left out.
    pub phrases: Vec<usize>,
    /// What was assumed.
    pub notes: Vec<&'static str>,
}

/// An error stands for nobody below and for everybody above, and says what is in the way.
type Bound = Result<Approximation, Declined>;

/// A set of patients, known from below and from above.
#[derive(Clone, Debug)]
pub struct Meaning {
    lower: Bound,
    upper: Bound,
}

impl Side {
    pub fn opposite(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        }
    }
}

impl Meaning {
    /// Of the phrase at `position`, which is understood in full.
    pub fn exactly(formula: DraftFormula, position: usize) -> Meaning {
        Meaning::by_side(|_| {
            Ok(Approximation {
                formula: formula.clone(),
                phrases: vec![position],
                notes: Vec::new(),
            })
        })
    }

    /// Of words that could describe anyone.
    pub fn unknown(obstacle: Declined) -> Meaning {
        Meaning::by_side(|_| Err(obstacle.clone()))
    }

    fn by_side(bound: impl Fn(Side) -> Bound) -> Meaning {
        Meaning {
            lower: bound(Side::Lower),
            upper: bound(Side::Upper),
        }
    }

    pub fn side(&self, side: Side) -> Result<&Approximation, &Declined> {
        match side {
            Side::Lower => self.lower.as_ref(),
            Side::Upper => self.upper.as_ref(),
        }
    }

    fn bound(&self, side: Side) -> Bound {
        self.side(side).cloned().map_err(Declined::clone)
    }

    pub fn is_exact(&self) -> bool {
        matches!((&self.lower, &self.upper), (Ok(lower), Ok(upper)) if lower.formula == upper.formula)
    }

    pub fn is_unknown(&self) -> bool {
        self.lower.is_err() && self.upper.is_err()
    }

    /// Some of these patients, and it is not known which.
    pub fn restricted(self, obstacle: Declined) -> Meaning {
        Meaning {
            lower: self.lower.and(Err(obstacle)),
            upper: self.upper,
        }
    }

    /// These patients and others, and it is not known which.
    pub fn extended(self, obstacle: Declined) -> Meaning {
        Meaning {
            lower: self.lower,
            upper: self.upper.and(Err(obstacle)),
        }
    }

    /// `parts` must not be empty.
    pub fn all(parts: &[Meaning]) -> Meaning {
        Meaning {
            lower: of_each(parts, Side::Lower, DraftFormula::all),
            upper: of_those_known(parts, Side::Upper, DraftFormula::all),
        }
    }

    /// `parts` must not be empty.
    pub fn any(parts: &[Meaning]) -> Meaning {
        Meaning {
            lower: of_those_known(parts, Side::Lower, DraftFormula::any),
            upper: of_each(parts, Side::Upper, DraftFormula::any),
        }
    }

    /// Of `parts` that may be meant together or as alternatives. They must not be empty.
    pub fn all_or_any(parts: &[Meaning]) -> Meaning {
        Meaning {
            lower: Meaning::all(parts).lower,
            upper: Meaning::any(parts).upper,
        }
    }

    pub fn negated(self) -> Meaning {
        let swapped = Meaning {
            lower: self.upper,
            upper: self.lower,
        };
        swapped.changed(|own| own.formula = own.formula.clone().negated())
    }

    /// Under an `operator` that is monotone, and that leaves nobody and everybody as they are.
    pub fn under(self, operator: impl Fn(DraftFormula) -> DraftFormula) -> Meaning {
        self.changed(|own| own.formula = operator(own.formula.clone()))
    }

    /// Under an `operator` that is not monotone, and so needs a meaning that is exact. Otherwise
    /// `fallback` must hold wherever the operator does.
    pub fn under_exact(
        self,
        operator: impl Fn(DraftFormula, Side) -> Option<DraftFormula>,
        obstacle: &Declined,
        fallback: Meaning,
    ) -> Meaning {
        if !self.is_exact() {
            return fallback.restricted(obstacle.clone());
        }
        let applied = Meaning::by_side(|side| {
            let mut own = self.bound(side)?;
            own.formula = operator(own.formula, side).ok_or(obstacle.clone())?;
            Ok(own)
        });
        if applied.is_unknown() {
            return fallback.restricted(obstacle.clone());
        }
        applied
    }

    /// The same diagnoses, but for those that are `excepted`. To except less is to keep more, so
    /// each side takes the other side of the exception.
    pub fn without(
        self,
        excepted: &Meaning,
        obstacle: &Declined,
        background: Background<'_>,
    ) -> Meaning {
        Meaning::by_side(|side| {
            let kept = self.bound(side)?;
            let difference = excepted.bound(side.opposite()).and_then(|excepted| {
                let formula = kept.formula.without(&excepted.formula, side, background);
                let formula = formula.ok_or(obstacle.clone())?;
                Ok(joined(vec![kept.clone(), excepted], |_| formula.clone()))
            });
            match side {
                Side::Lower => difference,
                Side::Upper => difference.or(Ok(kept)),
            }
        })
    }

    /// With the phrases at `positions` accounted for.
    pub fn using(self, positions: impl IntoIterator<Item = usize> + Clone) -> Meaning {
        self.changed(|own| own.phrases.extend(positions.clone()))
    }

    pub fn noting(self, note: &'static str) -> Meaning {
        self.changed(|own| own.notes.push(note))
    }

    fn changed(mut self, change: impl Fn(&mut Approximation)) -> Meaning {
        for own in [&mut self.lower, &mut self.upper].into_iter().flatten() {
            change(own);
        }
        self
    }
}

type Connective = fn(Vec<DraftFormula>) -> DraftFormula;

/// Where one part that is not known leaves nothing known of the whole.
fn of_each(parts: &[Meaning], side: Side, connective: Connective) -> Bound {
    let each: Result<_, _> = parts.iter().map(|part| part.bound(side)).collect();
    Ok(joined(each?, connective))
}

/// Where a part that is not known can be left out.
fn of_those_known(parts: &[Meaning], side: Side, connective: Connective) -> Bound {
    let known: Vec<Approximation> = parts.iter().flat_map(|part| part.bound(side)).collect();
    if known.is_empty() {
        return parts[0].bound(side);
    }
    Ok(joined(known, connective))
}

fn joined(
    parts: Vec<Approximation>,
    connective: impl Fn(Vec<DraftFormula>) -> DraftFormula,
) -> Approximation {
    let mut formulas = Vec::new();
    let mut phrases = Vec::new();
    let mut notes = Vec::new();
    for part in parts {
        formulas.push(part.formula);
        phrases.extend(part.phrases);
        notes.extend(part.notes);
    }
    Approximation {
        formula: connective(formulas),
        phrases,
        notes,
    }
}
