//! How the named part of the model follows from facts that are not at hand.
//!
//! Most rules have one premise and keep to one individual and one time, so they can be applied to
//! the terminology alone: they are the edges of a graph. Only the others need the facts:
//!
//! ```text
//! Flu SubClassOf Infection                 has some Flu ──▶ has some Infection ──▶ Ill
//! has some Infection SubClassOf Ill
//! Ill and Old SubClassOf AtRisk            Conjunction(Ill, Old) ──▶ AtRisk
//! ```
//!
//! A [`Node`] holds of an individual exactly when a [`Source`] of some node that leads to it does.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Successor;
use crate::kb::{AxiomId, ExprId, Name, RoleId, When, id_type};
use crate::lists::Lists;
use crate::time::Diamond;

id_type! {
    /// A class, an existential that is called for, or a relation between individuals.
    Node
}

id_type! {
    /// A position in [`Derivations::inferences`].
    InferenceId
}

/// What the facts that are not at hand may say.
#[derive(Clone, Debug, Default)]
pub struct Assertable {
    pub classes: Vec<ExprId>,
    pub properties: Vec<RoleId>,
    pub data_properties: Vec<Name>,
}

/// A way for a node to hold that no edge gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// It holds of all individuals at all times.
    Everyone,
    /// A fact that is at hand. It has an object if the node is a relation.
    Stated {
        subject: Name,
        object: Option<Name>,
        when: When,
    },
    /// A fact with one of [`Assertable::classes`].
    Class(ExprId),
    /// A fact with one of [`Assertable::properties`].
    Property(RoleId),
    /// A fact with one of [`Assertable::data_properties`], if its value is the one an axiom names.
    Value(Name),
    Inference(InferenceId),
}

/// A rule that looks at several facts, or leads to another individual or another time.
#[derive(Clone, Debug)]
pub enum Premises {
    Conjunction(SmallVec<[Node; 2]>),
    /// Over a class or a relation. An edge leads from that to the conclusion too.
    Diamond(Diamond, Node),
    /// The subjects of `relation` whose object is in `filler`.
    Existential {
        relation: Node,
        filler: Node,
    },
    /// The objects of a relation.
    Range(Node),
    Chain {
        first: Node,
        second: Node,
    },
    /// Each member of a class is related to this individual.
    Pointer(Node, Name),
    /// Each member of a class is related to itself.
    Loop(Node),
}

/// A rule whose premises may all hold.
#[derive(Clone, Debug)]
pub struct Inference {
    pub premises: Premises,
    pub conclusion: Node,
    /// None where it only puts an expression together.
    pub axiom: Option<AxiomId>,
}

/// That a node holds whenever `premise` does.
#[derive(Clone, Copy, Debug)]
pub struct Implication {
    pub premise: Node,
    pub axiom: Option<AxiomId>,
}

/// What a node stands for, as far as a user could write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeMeaning {
    Class(ExprId),
    Property(RoleId),
    /// The opening part of a longer chain.
    Path,
    Successor(Successor),
    Helper,
}

/// The rules that can apply to named individuals, given the facts at hand and any that are
/// [`Assertable`]. A node that can never hold has neither sources nor implications.
#[derive(Debug)]
pub struct Derivations {
    pub meanings: Vec<NodeMeaning>,
    /// By their conclusion.
    pub implications: Lists<Node, Implication>,
    pub sources: Lists<Node, Source>,
    pub inferences: Vec<Inference>,
    pub nothing: Node,
    /// For the classes of the signature.
    pub classes: FxHashMap<ExprId, Node>,
    pub properties: FxHashMap<RoleId, Node>,
    /// The existentials that an individual may call for, within the signature.
    pub calls: Vec<Call>,
    /// The first name of each individual that is stated to have several, by each of the others.
    pub first_names: FxHashMap<Name, Name>,
    /// An axiom that may make further individuals the same. Its effects are not worked out.
    pub equating: Option<AxiomId>,
    /// An individual that an anonymous element is related to. What holds of that element was worked
    /// out from the facts at hand, and further facts about individuals could add to it.
    pub pointed_at: Option<Name>,
}

/// An existential, with the nodes for calling for it and for being in its filler.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub successor: Successor,
    pub node: Node,
    pub filler: Node,
}

impl Premises {
    pub fn nodes(&self) -> SmallVec<[Node; 2]> {
        match *self {
            Premises::Conjunction(ref conjuncts) => conjuncts.clone(),
            Premises::Existential { relation, filler } => smallvec![relation, filler],
            Premises::Chain { first, second } => smallvec![first, second],
            Premises::Diamond(_, node)
            | Premises::Range(node)
            | Premises::Pointer(node, _)
            | Premises::Loop(node) => smallvec![node],
        }
    }
}

impl Derivations {
    /// The name by which the individual `name` appears.
    pub fn first_name(&self, name: Name) -> Name {
        self.first_names.get(&name).copied().unwrap_or(name)
    }

    pub fn may_hold(&self, node: Node) -> bool {
        !self.sources[node].is_empty() || !self.implications[node].is_empty()
    }
}
