//! The [canonical model](crate::reason::canonical), read off the EL calculus.
//!
//! | There | Here |
//! |---|---|
//! | a kind of anonymous element, and its classes | a context, and its subsumers |
//! | a successor, and the label of its edge | a link, and its relation |
//! | a named individual | an element of a temporal completion |

mod anonymous;
mod consequences;
mod derivations;
mod named;
mod properties;
mod signature;

use std::sync::Arc;

pub use self::anonymous::AnonymousPart;
pub use self::consequences::Consequences;
pub use self::properties::PropertyHierarchy;
use self::signature::IndexedSignature;
use super::Model;
use super::index::{Builder, Mode};
use super::individuals::Population;
use super::temporal::{Completion, Row, Withheld};
use crate::kb::{Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::canonical::{NamedPart, Signature};
use crate::reason::{Consistency, Theory};

/// The canonical model of a theory in linear time, as far as one [`Signature`] can see it from
/// some individuals.
///
/// The anonymous part is ready. The named part can be huge, and is worked out when asked for.
pub struct CanonicalModel {
    population: Arc<Population>,
    anonymous: Arc<AnonymousPart>,
}

impl AnonymousPart {
    /// For all axioms of `theory`, whether or not a fact leads to them. `kb` is the theory's own,
    /// or a copy that also has the expressions of `signature`.
    pub fn of_theory(
        theory: &Theory,
        kb: &Kb,
        signature: &Signature,
        progress: &Progress,
    ) -> Result<AnonymousPart, Stopped> {
        progress.begin("Indexing", 0);
        let mut builder = Builder::new(kb, &theory.axioms(), Mode::Thorough);
        let indexed = IndexedSignature::new(kb, signature, &mut builder);
        let model = Model::saturate(kb, builder, progress)?;
        Ok(AnonymousPart::new(Arc::new(model), indexed))
    }
}

impl CanonicalModel {
    /// For `individuals` and all that they are related to. `kb` is the theory's own, or a copy
    /// that also has the expressions of `signature`.
    pub fn new(
        theory: &Theory,
        kb: &Kb,
        individuals: &[Name],
        signature: &Signature,
        progress: &Progress,
    ) -> Result<CanonicalModel, Stopped> {
        let index = |builder: &mut Builder<'_>| IndexedSignature::new(kb, signature, builder);
        let (population, indexed) = Population::new(theory, kb, individuals, index, progress)?;
        Ok(CanonicalModel::of(Arc::new(population), indexed))
    }

    /// One model for each of `signatures`, at the price of one saturation.
    pub fn several(
        theory: &Theory,
        kb: &Kb,
        individuals: &[Name],
        signatures: &[Signature],
        progress: &Progress,
    ) -> Result<Vec<CanonicalModel>, Stopped> {
        let index_all = |builder: &mut Builder<'_>| -> Vec<IndexedSignature> {
            let index = |signature| IndexedSignature::new(kb, signature, builder);
            signatures.iter().map(index).collect()
        };
        let (population, indexed) = Population::new(theory, kb, individuals, index_all, progress)?;

        let population = Arc::new(population);
        let model = |signature| CanonicalModel::of(population.clone(), signature);
        Ok(indexed.into_iter().map(model).collect())
    }

    fn of(population: Arc<Population>, signature: IndexedSignature) -> CanonicalModel {
        let anonymous = AnonymousPart::new(population.model.clone(), signature);
        CanonicalModel {
            population,
            anonymous: Arc::new(anonymous),
        }
    }

    pub fn anonymous_part(&self) -> Arc<AnonymousPart> {
        self.anonymous.clone()
    }

    /// Completes the individuals, on all cores.
    pub fn named_part(&self, progress: &Progress) -> Result<NamedPart, Stopped> {
        let individuals = self.population.read(progress, |completion, name| {
            Some((name, named::read(&self.anonymous, completion, name).into()))
        })?;
        Ok(NamedPart::new(self.anonymous.classes(), individuals))
    }

    /// The named part as it is if the `withheld` rows of timelines are not derived.
    pub fn named_part_without(
        &self,
        withheld: Withheld,
        progress: &Progress,
    ) -> Result<NamedPart, Stopped> {
        let Population { model, components } = &*self.population;
        let mut everyone = components.concat();
        everyone.sort_unstable();

        let completion = Completion::withholding(model, &everyone, withheld, progress)?;
        let read = |name| (name, named::read(&self.anonymous, &completion, name).into());
        let individuals = everyone.into_iter().map(read).collect();
        Ok(NamedPart::new(self.anonymous.classes(), individuals))
    }

    /// False for a named class outside the signature.
    pub fn shows(&self, row: Row) -> bool {
        let Row::Class(class) = row else { return true };
        let classes = &self.anonymous.signature.classes;
        self.anonymous.kb().class_name(class).is_none()
            || classes.iter().any(|&(own, _)| own == class)
    }

    /// Whether this is a model at all. `named` is its named part.
    pub fn consistency(&self, named: &NamedPart) -> Consistency {
        let thing_is_empty = self.population.model.is_thing_empty();
        let clashes = if thing_is_empty {
            Vec::new()
        } else {
            named.clashes()
        };
        Consistency {
            thing_is_empty,
            clashes,
        }
    }
}
