//! What an existential gives the individual that it is stated of.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::kb::{AxiomId, Expr, ExprId, Kb};
use crate::progress::{Progress, Stopped};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Builder, Context, Mode, Relation};

/// The saturation of some classes `r some C`, from which each one's [`Footprint`] is read.
pub struct Consequences {
    model: Model,
    contexts: FxHashMap<ExprId, Context>,
    asked: FxHashMap<ExprId, Atom>,
}

/// All that an existential gives its individual, beyond what holds of everything. Two with the
/// same footprint differ only in the anonymous successor that they call for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Footprint(SmallVec<[Atom; 4]>);

impl Footprint {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Consequences {
    /// A footprint covers the left sides of `axioms`, and the classes that are `asked` about.
    pub fn new(
        kb: &Kb,
        axioms: &[AxiomId],
        existentials: &[ExprId],
        asked: &[ExprId],
        progress: &Progress,
    ) -> Result<Consequences, Stopped> {
        let mut builder = Builder::new(kb, axioms, Mode::Thorough);
        let asked = asked
            .iter()
            .map(|&class| (class, builder.negative(class)))
            .collect();
        let contexts = existentials
            .iter()
            .map(|&class| (class, builder.context(class)))
            .collect();
        Ok(Consequences {
            model: Model::saturate(kb, builder, progress)?,
            contexts,
            asked,
        })
    }

    /// None if `existential` is unsatisfiable, or if its successor does more than one footprint
    /// can say: it goes on into a chain, or matters at other times.
    pub fn of(&self, existential: ExprId) -> Option<Footprint> {
        let Model {
            kb,
            index,
            saturation,
            ..
        } = &self.model;
        let Expr::Some(property, _) = kb[existential] else {
            return None;
        };
        let context = *self.contexts.get(&existential)?;
        if self.reaches_further(property.into()) || saturation.holds(context, Atom::BOTTOM) {
            return None;
        }

        let own = index.root(context).atom;
        let is_news = |&atom: &Atom| atom != own && !saturation.holds(Context::TOP, atom);
        let atoms = saturation.atoms(context).iter().copied();
        let mut atoms: SmallVec<_> = atoms.filter(is_news).collect();
        atoms.sort_unstable();
        Some(Footprint(atoms))
    }

    /// Whether whatever has `footprint` is in `class`, which must have been asked about.
    pub fn includes(&self, footprint: &Footprint, class: ExprId) -> bool {
        let atom = self.asked[&class];
        footprint.0.contains(&atom) || self.model.saturation.holds(Context::TOP, atom)
    }

    fn reaches_further(&self, relation: Relation) -> bool {
        let roles = &self.model.index.roles;
        let mut parts = roles
            .chains()
            .flat_map(|(_, chain)| [chain.first, chain.second]);
        roles.lingers(relation) || parts.any(|part| roles.implies(relation, part))
    }
}
