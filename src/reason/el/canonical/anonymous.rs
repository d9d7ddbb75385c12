//! The kinds of anonymous elements, read off the saturation.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::properties::inclusions_into;
use super::signature::IndexedSignature;
use crate::kb::{ExprId, Id, Kb, Name, RoleId};
use crate::reason::canonical::{ComplexInclusion, EdgeLabel, ElementKind, Successor};
use crate::reason::el::Model;
use crate::reason::el::index::{Atom, Context, Link, Relation, Roles, Rule};

/// The kinds of anonymous elements of a canonical model, with their classes and successors.
///
/// It does not depend on what is stated of individuals at certain times, and has a kind for every
/// filler, whether or not anything calls for it.
#[derive(Debug)]
pub struct AnonymousPart {
    pub(super) model: Arc<Model>,
    pub(super) signature: IndexedSignature,
    /// For each class of the signature, the contexts that are in it.
    members: Vec<FixedBitSet>,
    /// The relations that imply a property of the signature.
    visible: FixedBitSet,
}

impl AnonymousPart {
    pub(super) fn new(model: Arc<Model>, signature: IndexedSignature) -> AnonymousPart {
        let contexts: Vec<Context> = model.index.contexts().collect();
        let atoms = signature.classes.iter().map(|&(_, atom)| atom);
        let members = atoms.map(|atom| members(&model, &contexts, atom)).collect();

        let roles = &model.index.roles;
        let is_visible = |&relation: &Relation| {
            let mut wanted = signature.relations.iter();
            // A link by the opening part of a chain only records a path.
            roles.role(relation).is_some() && wanted.any(|&sup| roles.implies(relation, sup))
        };
        let visible = roles.all().filter(is_visible).map(Id::index).collect();
        AnonymousPart {
            model,
            signature,
            members,
            visible,
        }
    }

    /// The knowledge base that the ids belong to.
    pub fn kb(&self) -> &Kb {
        &self.model.kb
    }

    /// The kind of an element of which nothing is known.
    pub fn most_general(&self) -> ElementKind {
        ElementKind::new(Context::TOP.index())
    }

    /// The class that an element of `kind` is made for.
    pub fn filler(&self, kind: ElementKind) -> ExprId {
        let index = &self.model.index;
        let root = index.root(kind.into()).atom;
        index.class(root).unwrap_or(ExprId::TOP)
    }

    /// The individual a, if the filler is `{a}`. No anonymous element is made for such a kind.
    pub fn individual(&self, kind: ElementKind) -> Option<Name> {
        self.model.object(kind.into())
    }

    /// Whether an element of `kind` is in `class`, which must be in the signature.
    pub fn is_in(&self, kind: ElementKind, class: ExprId) -> bool {
        let classes = &self.signature.classes;
        let position = classes.partition_point(|&(known, _)| known < class);
        self.members[position].contains(kind.index())
    }

    /// The existentials that an element of `kind` calls for, minimal or not.
    pub fn successors(&self, kind: ElementKind) -> impl Iterator<Item = Successor> {
        let links = self.model.saturation.published(kind.into()).links();
        links
            .iter()
            .filter(|link| self.is_visible(link.relation))
            .map(|&link| link.into())
    }

    /// The labels of the edges from an element of `kind` to itself.
    pub fn loops(&self, kind: ElementKind) -> SmallVec<[EdgeLabel; 2]> {
        let index = &self.model.index;
        let mut labels = SmallVec::new();
        if !index.has_loops {
            return labels;
        }
        for &atom in self.model.saturation.atoms(kind.into()) {
            for rule in &index.rules[atom] {
                if let Rule::Loop(relation) = *rule {
                    labels.push(EdgeLabel::new(relation.index()));
                }
            }
        }
        labels
    }

    /// Whether `property` relates an element of `kind` to itself.
    pub fn has_loop(&self, kind: ElementKind, property: RoleId) -> bool {
        let mut labels = self.loops(kind).into_iter();
        labels.any(|label| self.implies(label, property))
    }

    /// The most specific property of an edge with `label`.
    pub fn property(&self, label: EdgeLabel) -> Option<RoleId> {
        self.roles().role(label.into())
    }

    /// Whether an edge with `label` is in `property`.
    pub fn implies(&self, label: EdgeLabel, property: RoleId) -> bool {
        self.roles().implies(label.into(), property.into())
    }

    pub fn is_subproperty(&self, sub: RoleId, sup: RoleId) -> bool {
        self.roles().implies(sub.into(), sup.into())
    }

    /// Forkel's Definition 3.4: `r some A` is structurally subsumed by `t some B` if r ⊑ t and
    /// A ⊑ B. A successor for the one then does for the other, whose ranges follow from r ⊑ t.
    pub fn is_structurally_subsumed(&self, sub: Successor, sup: Successor) -> bool {
        if !self.roles().implies(sub.label.into(), sup.label.into()) {
            return false;
        }
        let is_in_filler = |&filler: &Atom| self.model.saturation.holds(sub.kind.into(), filler);
        let fillers = &self.signature.fillers;
        sub.kind == sup.kind || fillers.get(&sup.kind.into()).is_some_and(is_in_filler)
    }

    /// For each of `sups`, those of `subs` that it [structurally subsumes](Self::is_structurally_subsumed).
    /// The cost follows the subsumers of `subs`, not the number of pairs.
    pub fn structurally_below(
        &self,
        sups: &[Successor],
        subs: &[Successor],
    ) -> Vec<Vec<Successor>> {
        let mut by_filler: FxHashMap<Atom, Vec<usize>> = FxHashMap::default();
        for (position, sup) in sups.iter().enumerate() {
            if let Some(&filler) = self.signature.fillers.get(&sup.kind.into()) {
                by_filler.entry(filler).or_default().push(position);
            }
        }

        let mut below = vec![Vec::new(); sups.len()];
        for &sub in subs {
            let subsumers = self.model.saturation.atoms(sub.kind.into()).iter();
            for &position in subsumers.filter_map(|atom| by_filler.get(atom)).flatten() {
                if self
                    .roles()
                    .implies(sub.label.into(), sups[position].label.into())
                {
                    below[position].push(sub);
                }
            }
        }
        below
    }

    /// Every existential that the axioms and facts may call for and that makes an anonymous
    /// element. Those with fewer subsumers come first, so as a rule the more general.
    pub fn existentials(&self) -> Vec<Successor> {
        let Model {
            index, saturation, ..
        } = &*self.model;
        let mut links = Vec::new();
        for rule in index.rules.items() {
            if let Rule::Link(link) = *rule
                && self.is_visible(link.relation)
                && self.model.object(link.target).is_none()
                && !saturation.published(link.target).is_unsatisfiable()
            {
                links.push(link);
            }
        }
        links.sort_by_cached_key(|&link| (saturation.atoms(link.target).len(), link));
        links.dedup();
        links.into_iter().map(Successor::from).collect()
    }

    /// Whether `kind` is that of `{a}`, where a is `name` or another name of that individual.
    pub fn stands_for(&self, kind: ElementKind, name: Name) -> bool {
        let has_atom = |atom| self.model.saturation.holds(kind.into(), atom);
        self.individual(kind).is_some() && self.model.index.individual(name).is_some_and(has_atom)
    }

    /// Those of the model's axioms that lead into `property`, the nearest first.
    pub fn inclusions_into(&self, property: RoleId) -> Vec<ComplexInclusion> {
        inclusions_into(self.kb(), self.roles(), property)
    }

    /// The classes of the signature, sorted.
    pub(super) fn classes(&self) -> Vec<ExprId> {
        let classes = self.signature.classes.iter();
        classes.map(|&(class, _)| class).collect()
    }

    pub(super) fn is_visible(&self, relation: Relation) -> bool {
        self.visible.contains(relation.index())
    }

    fn roles(&self) -> &Roles {
        &self.model.index.roles
    }
}

/// Those of `contexts` that have `atom`.
fn members(model: &Model, contexts: &[Context], atom: Atom) -> FixedBitSet {
    let members: Vec<usize> = contexts
        .par_iter()
        .filter(|&&context| model.saturation.holds(context, atom))
        .map(|context| context.index())
        .collect();
    members.into_iter().collect()
}

impl From<ElementKind> for Context {
    #[inline]
    fn from(kind: ElementKind) -> Context {
        Context::new(kind.index())
    }
}

impl From<EdgeLabel> for Relation {
    #[inline]
    fn from(label: EdgeLabel) -> Relation {
        Relation::new(label.index())
    }
}

impl From<Link> for Successor {
    #[inline]
    fn from(link: Link) -> Successor {
        Successor {
            label: EdgeLabel::new(link.relation.index()),
            kind: ElementKind::new(link.target.index()),
        }
    }
}
