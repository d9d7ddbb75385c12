//! One diagnosis that is an A and not a B, or that is or is not at some site.

use super::{DraftFormula, Location, Occurrence};
use crate::criteria::Background;
use crate::criteria::meaning::Side;
use crate::criteria::vocabulary::Site;

impl DraftFormula {
    /// Its disjuncts, if each is just an occurrence.
    fn occurrences(&self) -> Option<Vec<&Occurrence>> {
        let each = self.disjuncts().iter().map(|part| match part {
            DraftFormula::Has(occurrence) => Some(occurrence),
            _ => None,
        });
        each.collect()
    }

    /// The same occurrences, at one of `sites`. None if it is more than occurrences with no site.
    pub(in crate::criteria) fn at(&self, sites: &[Site]) -> Option<DraftFormula> {
        let mut choices = Vec::new();
        for occurrence in self.occurrences()? {
            if occurrence.site.is_some() {
                return None;
            }
            for site in sites {
                for &property in &site.properties {
                    let mut placed = occurrence.clone();
                    placed.site = Some(Location {
                        property,
                        class: site.class,
                        except: Vec::new(),
                    });
                    choices.push(DraftFormula::Has(placed));
                }
            }
        }
        Some(DraftFormula::any(choices))
    }

    /// An approximation of the occurrences that are not among `excepted`. None if either is more
    /// than occurrences, or an exception has one of its own.
    pub(in crate::criteria) fn without(
        &self,
        excepted: &DraftFormula,
        side: Side,
        background: Background<'_>,
    ) -> Option<DraftFormula> {
        let excepted = excepted.occurrences()?;
        if excepted.iter().any(|own| own.has_exception()) {
            return None;
        }
        let (sited, plain): (Vec<&Occurrence>, Vec<&Occurrence>) =
            excepted.into_iter().partition(|own| own.site.is_some());

        let mut choices = Vec::new();
        for occurrence in self.occurrences()? {
            if plain.iter().any(|own| own.via != occurrence.via) {
                return None;
            }
            let mut kept = occurrence.clone();
            kept.except.extend(plain.iter().map(|own| own.class));

            // One pair of braces cannot say that a diagnosis has no site of some kind.
            let mut denied = Vec::new();
            for &other in &sited {
                if side == Side::Lower || !kept.keep_away(occurrence, other, background) {
                    denied.push(DraftFormula::Has(other.clone()));
                }
            }
            let mut parts = vec![DraftFormula::Has(kept)];
            if !denied.is_empty() {
                parts.push(DraftFormula::any(denied).negated());
            }
            choices.push(DraftFormula::all(parts));
        }
        Some(DraftFormula::any(choices))
    }
}

impl Occurrence {
    fn has_exception(&self) -> bool {
        !self.except.is_empty() || self.site.as_ref().is_some_and(|own| !own.except.is_empty())
    }

    /// Makes the site that `original` has by its class differ from that of `other`, where the two
    /// can be the same: a breast cancer at a part of the breast that is no skin. This is the query
    /// of Forkel's Example 3.1. Returns whether it could.
    fn keep_away(
        &mut self,
        original: &Occurrence,
        other: &Occurrence,
        background: Background<'_>,
    ) -> bool {
        let Some(avoided) = &other.site else {
            return false;
        };
        if !background.taxonomy.subsumes(other.class, original.class) {
            return false;
        }
        let can_meet = |property, site| {
            property == avoided.property && background.cuts_into(avoided.class, site)
        };

        if self.site.is_none() {
            let sites = &background.vocabulary.sites;
            let placings = sites.of(background.taxonomy, self.class);
            if let Some(own) = placings.iter().find(|own| can_meet(own.property, own.site)) {
                self.class = own.genus.unwrap_or(self.class);
                self.site = Some(Location {
                    property: own.property,
                    class: own.site,
                    except: Vec::new(),
                });
            }
        }
        match &mut self.site {
            Some(site) if can_meet(site.property, site.class) => {
                site.except.push(avoided.class);
                true
            }
            _ => false,
        }
    }
}
