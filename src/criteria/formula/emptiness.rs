//! Whether no patient could ever match a formula, whatever the records.
//!
//! The reasoner answers for classes, and a few sound rules for time and negation. So a "yes" is
//! certain, and a contradiction that needs reasoning by cases over time goes unseen.

use super::{DraftFormula, Limit, Occurrence};
use crate::criteria::Background;
use crate::criteria::quantities::{Bounds, Sign};
use crate::criteria::vocabulary::Via;
use crate::kb::{Axiom, Expr, ExprId, Kb, Name};

impl DraftFormula {
    /// Whether it cannot hold together with all of `others`, though each may by itself.
    pub fn contradicts(&self, others: &[DraftFormula], background: Background<'_>) -> bool {
        let all = DraftFormula::all([others, std::slice::from_ref(self)].concat());
        !others.is_empty() && background.contradict(all.conjuncts())
    }

    pub fn cannot_match(&self, background: Background<'_>) -> bool {
        match self {
            DraftFormula::Has(own) => background.is_empty(own) || background.clash(&[own]),
            DraftFormula::Value(_, bounds) | DraftFormula::Latest(.., bounds) => bounds
                .iter()
                .any(|one| bounds.iter().any(|other| exclude(one, other))),
            DraftFormula::IsNew(_) => false,
            DraftFormula::Not(inner) => {
                let each = inner.disjuncts().iter().cloned();
                background.contradict(&each.map(DraftFormula::negated).collect::<Vec<_>>())
            }
            DraftFormula::During(years) => years.last.is_some() && years.first > years.last,
            DraftFormula::Or(parts) => parts.iter().all(|part| part.cannot_match(background)),
            DraftFormula::And(parts) => {
                parts.iter().any(|part| part.cannot_match(background))
                    || background.contradict(parts)
            }
            DraftFormula::Sometime(_, inner)
            | DraftFormula::Always(_, inner)
            | DraftFormula::AtLeast(.., inner)
            | DraftFormula::First(inner)
            | DraftFormula::Previous(inner) => inner.cannot_match(background),
        }
    }
}

impl Background<'_> {
    /// Whether the `conjuncts` cannot hold together.
    fn contradict(self, conjuncts: &[DraftFormula]) -> bool {
        let mut denied = Vec::new();
        let mut occurrences = Vec::new();
        let mut dates = Bounds::new();
        for conjunct in conjuncts {
            match conjunct {
                DraftFormula::Not(inner) => denied.push((**inner).clone()),
                DraftFormula::Has(occurrence) => occurrences.push(occurrence),
                // A patient has one birth date, but may have several of any other value.
                DraftFormula::Value(_, bounds) if matches!(bounds[0], (_, Limit::Ago(_))) => {
                    dates.extend(bounds.iter().cloned());
                }
                _ => {}
            }
        }

        let denied = DraftFormula::Or(denied);
        conjuncts.iter().any(|own| self.implies(own, &denied))
            || dates
                .iter()
                .any(|one| dates.iter().any(|other| exclude(one, other)))
            || occurrences.len() > 1 && self.clash(&occurrences)
    }

    /// Whether `conclusion` holds of every patient, at every time, that `premise` holds of.
    fn implies(self, premise: &DraftFormula, conclusion: &DraftFormula) -> bool {
        use DraftFormula::{Always, And, AtLeast, First, Has, Or, Sometime, Value};
        match (premise, conclusion) {
            _ if premise == conclusion => true,
            (Or(parts), _) => parts.iter().all(|own| self.implies(own, conclusion)),
            (_, And(parts)) => parts.iter().all(|own| self.implies(premise, own)),
            (And(parts), _) => parts.iter().any(|own| self.implies(own, conclusion)),
            (_, Or(parts)) => parts.iter().any(|own| self.implies(premise, own)),
            (Has(own), Has(other)) => self.is_within(own, other),
            (Value(property, own), Value(others_property, other)) => {
                let is_met = |wanted| own.iter().any(|bound| is_stricter(bound, wanted));
                property == others_property && other.iter().all(is_met)
            }
            (Sometime(narrow, own) | AtLeast(_, narrow, own), Sometime(wide, other)) => {
                wide.contains(*narrow) && self.implies(own, other)
            }
            (AtLeast(more, narrow, own), AtLeast(fewer, wide, other)) => {
                more >= fewer && wide.contains(*narrow) && self.implies(own, other)
            }
            (Always(long, own), Always(short, other)) => {
                long.seconds() >= short.seconds() && self.implies(own, other)
            }
            (Always(_, own) | First(own), _) => self.implies(own, conclusion),
            (_, Sometime(window, other)) => window.contains_now() && self.implies(premise, other),
            _ => false,
        }
    }

    /// Whether every `narrow` is a `wide`.
    fn is_within(self, narrow: &Occurrence, wide: &Occurrence) -> bool {
        let is_avoided = |&class: &Name| {
            let mut avoided = narrow.except.iter();
            avoided.any(|&own| self.taxonomy.subsumes(own, class))
        };
        let is_plain = wide.site.as_ref().is_none_or(|site| site.except.is_empty());
        if narrow.via != wide.via || !is_plain || !wide.except.iter().all(is_avoided) {
            return false;
        }
        if narrow.site.is_none() && wide.site.is_none() {
            return self.taxonomy.subsumes(wide.class, narrow.class);
        }
        let mut kb = self.kb.clone();
        let question = Axiom::SubClass(narrow.class_in(&mut kb), wide.class_in(&mut kb));
        (self.entails)(&kb, question)
    }

    /// Whether its exceptions leave nothing of `occurrence`.
    fn is_empty(self, occurrence: &Occurrence) -> bool {
        let is_excepted = |class: Name, except: &[Name]| {
            except.iter().any(|&own| self.taxonomy.subsumes(own, class))
        };
        let site = occurrence.site.as_ref();
        is_excepted(occurrence.class, &occurrence.except)
            || site.is_some_and(|site| is_excepted(site.class, &site.except))
    }

    /// Whether a patient with all of `occurrences` would contradict the ontology.
    fn clash(self, occurrences: &[&Occurrence]) -> bool {
        let mut kb = self.kb.clone();
        let mut demands = Vec::new();
        for occurrence in occurrences {
            let class = occurrence.class_in(&mut kb);
            match occurrence.via {
                Via::Property(property) => demands.push(some(&mut kb, property, class)),
                Via::Type => demands.push(class),
                // No axiom speaks of a property that is made up.
                Via::Default if self.taxonomy.is_unsatisfiable(occurrence.class) => return true,
                Via::Default => {}
            }
        }
        if demands.is_empty() {
            return false;
        }
        let patient = kb.conjunction(demands);
        (self.entails)(&kb, Axiom::SubClass(patient, ExprId::BOTTOM))
    }
}

impl Occurrence {
    /// What it is, but for its exceptions, as an expression of `kb`.
    fn class_in(&self, kb: &mut Kb) -> ExprId {
        let mut parts = vec![kb.class(self.class)];
        if let Some(site) = &self.site {
            let class = kb.class(site.class);
            parts.push(some(kb, site.property, class));
        }
        kb.conjunction(parts)
    }
}

fn some(kb: &mut Kb, property: Name, filler: ExprId) -> ExprId {
    let role = kb.property(property);
    kb.expr(Expr::Some(role, filler))
}

impl Limit {
    /// Its place among the limits of its kind. Text has none.
    fn size(&self) -> Option<f64> {
        match self {
            Limit::Literal(text) => text.parse().ok(),
            Limit::Ago(length) => Some(-length.seconds()),
        }
    }
}

/// Whether `low` keeps a value above all that `high` allows.
fn exclude((low_sign, low): &(Sign, Limit), (high_sign, high): &(Sign, Limit)) -> bool {
    let (Some(low), Some(high)) = (low.size(), high.size()) else {
        return false;
    };
    let is_strict = *low_sign == Sign::Greater || *high_sign == Sign::Less;
    let is_apart = if is_strict { low >= high } else { low > high };
    !low_sign.is_upper_bound() && !high_sign.is_lower_bound() && is_apart
}

/// Whether each value within `bound` is within `wanted`.
fn is_stricter(bound: &(Sign, Limit), wanted: &(Sign, Limit)) -> bool {
    let (sign, limit) = wanted.clone();
    match sign {
        Sign::Less => exclude(&(Sign::AtLeast, limit), bound),
        Sign::AtMost => exclude(&(Sign::Greater, limit), bound),
        Sign::Equal => bound == wanted,
        Sign::AtLeast => exclude(bound, &(Sign::Less, limit)),
        Sign::Greater => exclude(bound, &(Sign::AtMost, limit)),
    }
}
