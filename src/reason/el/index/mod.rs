//! Indexing: axioms compiled to rules over *atoms*, each rule filed under the atom that triggers it.
//!
//! As in ELK, an expression has a polarity. Where it occurs *positively*, on the right of
//! `SubClassOf`, deriving it takes it apart. Where it occurs *negatively*, on the left, it is put
//! together from its parts and triggers the axiom. An expression has an atom for each polarity
//! that it occurs in, written ⁺ and ⁻ here. A class name without a definition has one for both.
//!
//! ```text
//! Endocarditis SubClassOf hasLocation some Heart
//!     Endocarditis               Told((∃hasLocation.Heart)⁺)
//!     (∃hasLocation.Heart)⁺      Link(hasLocation, context of Heart)
//!
//! hasLocation some Heart SubClassOf HeartDisease
//!     Heart                      Propagation(hasLocation, (∃hasLocation.Heart)⁻)
//!     (∃hasLocation.Heart)⁻      Told(HeartDisease)
//! ```
//!
//! So nothing that was put together is taken apart again. That is sound and complete for every
//! subset of the axioms, which is what lets all justifications be read off one saturation.

mod aliases;
mod builder;
mod expressions;
mod roles;
mod watches;

use rustc_hash::FxHashMap;

pub use self::builder::Builder;
pub use self::roles::{ChainId, Part, Relation, RoleInclusion, Roles};
use crate::kb::{AxiomId, ExprId, Id, Name, RoleId, When, id_type};
use crate::lists::Lists;
use crate::time::Diamond;

id_type! {
    /// Something that can be derived of an element: ELK's indexed class expression, in one polarity.
    Atom
}
id_type! {
    /// The most general member of some class. The atoms derived in it are that class's subsumers.
    Context
}
id_type! {
    /// A conjunction that occurs negatively.
    ConjunctionId
}
id_type! {
    /// The classes that one axiom says are disjoint.
    GroupId
}
id_type! {
    /// An occurrence of a temporal operator.
    DiamondId
}
id_type! {
    /// A fact that holds at certain times only.
    DatedId
}

impl Atom {
    pub const TOP: Atom = Atom(0);
    pub const BOTTOM: Atom = Atom(1);
}

impl Context {
    pub const TOP: Context = Context(0);
}

/// What an atom says of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Class(ExprId),
    /// `{a}`
    Individual(Name),
    /// `r some Thing`
    Domain(RoleId),
    /// `r Self`
    Loop(RoleId),
    /// Being the object of `r`.
    Range(RoleId),
    /// A class together with its complement.
    Contradiction,
}

/// What follows once the atom X that has this rule is derived.
///
/// The inferences are drawn where they are applied: in `saturation` and in `temporal`.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// The axiom says that X is under this atom.
    Told(Atom, AxiomId),
    /// X is under this atom by its form: a conjunct of X, or a union that has X.
    Implies(Atom),
    /// This atom is X under a temporal operator.
    Diamond(Atom, DiamondId),
    /// X is one of some disjoint classes.
    Disjoint(GroupId),
    /// X is a positive existential.
    Link(Link),
    /// X is `r Self`.
    Loop(Relation),
    /// X is the filler of a negative existential.
    Propagation(Propagation),
    /// X is `{a}`, of which a fact is stated for certain times.
    Dated(DatedId),
}

/// A negative conjunction, as its rarest conjunct sees it.
#[derive(Clone, Copy, Debug)]
pub struct Conjunction {
    pub id: ConjunctionId,
    /// The second rarest conjunct, kept here because it settles most checks.
    pub other: Atom,
}

/// ELK's forward link, C –r→ D: every member of C has an r-successor in D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    pub relation: Relation,
    pub target: Context,
}

/// ELK's propagation: whatever links to this context by `relation` is in `existential`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Propagation {
    pub relation: Relation,
    pub existential: Atom,
}

/// What a context starts from.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub atom: Atom,
    /// The [`Meaning::Range`] of the property it is the filler of, if that has ranges.
    pub range: Option<Atom>,
    /// Whether a link may lead to the context.
    pub is_filler: bool,
}

impl Root {
    /// Thing, the root itself, and the range.
    pub fn atoms(self) -> impl Iterator<Item = Atom> {
        [Atom::TOP, self.atom].into_iter().chain(self.range)
    }
}

/// An atom that is stated of an individual for certain times.
#[derive(Clone, Copy, Debug)]
pub struct Dated {
    pub atom: Atom,
    pub when: When,
    /// None for a hypothesis.
    pub axiom: Option<AxiomId>,
}

/// Whether shortcuts that hide conclusions may be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Only the hierarchy of the named classes is wanted.
    Classify,
    /// Only subsumers are wanted, but a visit may leave out what one axiom states.
    Screen,
    /// Every conclusion and every inference is there to be read.
    Thorough,
}

/// The rules of some axioms, and the contexts to run them in. A [`Builder`] makes it.
#[derive(Debug)]
pub struct Index {
    pub mode: Mode,
    pub rules: Lists<Atom, Rule>,
    /// The negative conjunctions, each under its rarest conjunct.
    pub watches: Lists<Atom, Conjunction>,
    pub roles: Roles,
    /// Whether any context may link to itself, and so must publish its propagations.
    pub has_loops: bool,
    /// The members of each group of disjoint classes, sorted.
    groups: Lists<GroupId, Atom>,
    group_axioms: Vec<AxiomId>,
    /// Each conjunction's own atom, then its conjuncts.
    conjunctions: Lists<ConjunctionId, Atom>,
    meanings: Vec<Meaning>,
    roots: Vec<Root>,
    diamonds: Vec<Diamond>,
    dated: Vec<Dated>,
    individuals: FxHashMap<Name, Atom>,
    /// The filler of each negative existential. Empty when classifying.
    fillers: FxHashMap<Atom, Atom>,
}

impl Index {
    /// With Thing, Nothing and the context of Thing alone.
    fn new(roles: Roles, mode: Mode) -> Index {
        let top = Root {
            atom: Atom::TOP,
            range: None,
            is_filler: true,
        };
        Index {
            mode,
            rules: Lists::default(),
            watches: Lists::default(),
            roles,
            has_loops: false,
            groups: Lists::default(),
            group_axioms: Vec::new(),
            conjunctions: Lists::default(),
            meanings: vec![Meaning::Class(ExprId::TOP), Meaning::Class(ExprId::BOTTOM)],
            roots: vec![top],
            diamonds: Vec::new(),
            dated: Vec::new(),
            individuals: FxHashMap::default(),
            fillers: FxHashMap::default(),
        }
    }

    /// Makes ample room for what so many expressions give. Growing would copy it all, while room
    /// that is never used costs no memory.
    fn reserve(&mut self, exprs: usize) {
        self.meanings.reserve(2 * exprs);
        self.roots.reserve(exprs);
        self.conjunctions.reserve(exprs, 4 * exprs);
    }

    pub fn atom_count(&self) -> usize {
        self.meanings.len()
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.atom_count()).map(Atom::new)
    }

    pub fn meaning(&self, atom: Atom) -> Meaning {
        self.meanings[atom.index()]
    }

    /// The class expression that `atom` stands for, unless it is a helper.
    pub fn class(&self, atom: Atom) -> Option<ExprId> {
        match self.meaning(atom) {
            Meaning::Class(class) => Some(class),
            _ => None,
        }
    }

    pub fn contexts(&self) -> impl ExactSizeIterator<Item = Context> + use<> {
        (0..self.roots.len()).map(Context::new)
    }

    pub fn root(&self, context: Context) -> Root {
        self.roots[context.index()]
    }

    /// The atom of a conjunction, and its conjuncts.
    #[inline]
    pub fn conjunction(&self, id: ConjunctionId) -> (Atom, &[Atom]) {
        let atoms = &self.conjunctions[id];
        (atoms[0], &atoms[1..])
    }

    pub fn is_conjunct(&self, atom: Atom) -> bool {
        self.conjunctions.items().contains(&atom)
    }

    pub fn group_axiom(&self, group: GroupId) -> AxiomId {
        self.group_axioms[group.index()]
    }

    /// The members of `group` but for one occurrence of `atom`: a class listed twice is empty.
    pub fn disjoint_from(&self, group: GroupId, atom: Atom) -> impl Iterator<Item = Atom> {
        let members = &self.groups[group];
        let own = members.binary_search(&atom).unwrap_or_default();
        members[..own].iter().chain(&members[own + 1..]).copied()
    }

    /// Those of them that an element has, whose atoms are `known`. The shorter list is gone through,
    /// since one axiom may keep thousands of classes or individuals apart.
    pub fn rivals(
        &self,
        group: GroupId,
        atom: Atom,
        known: impl ExactSizeIterator<Item = Atom>,
        holds: impl Fn(Atom) -> bool,
    ) -> Vec<Atom> {
        let members = &self.groups[group];
        if members.len() <= known.len() {
            let others = self.disjoint_from(group, atom);
            return others.filter(|&other| holds(other)).collect();
        }
        let is_rival = |&other: &Atom| {
            let first = members.partition_point(|&member| member < other);
            members.get(first + usize::from(other == atom)) == Some(&other)
        };
        known.filter(is_rival).collect()
    }

    pub fn diamond(&self, id: DiamondId) -> Diamond {
        self.diamonds[id.index()]
    }

    pub fn dated(&self, id: DatedId) -> Dated {
        self.dated[id.index()]
    }

    pub fn dated_times(&self) -> impl Iterator<Item = When> {
        self.dated.iter().map(|dated| dated.when)
    }

    pub fn individual(&self, name: Name) -> Option<Atom> {
        self.individuals.get(&name).copied()
    }

    /// The filler of a negative existential, in [`Mode::Thorough`].
    pub fn filler(&self, existential: Atom) -> Atom {
        self.fillers[&existential]
    }
}
