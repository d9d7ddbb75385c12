//! Class and property expressions. Equal expressions share one id.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::arena::id_type;
use super::{DataRangeId, Kb, Name, vocabulary};
use crate::time::Diamond;

id_type! {
    /// A class expression of a [`Kb`]. Equal ids mean equal structure, and the reverse.
    ExprId
}

id_type! {
    /// A [`Role`] of a [`Kb`]. `r` and `past r` have different ids.
    RoleId
}

id_type! {
    /// A [`Literal`] of a [`Kb`].
    LiteralId
}

impl ExprId {
    pub const TOP: ExprId = ExprId(0);
    pub const BOTTOM: ExprId = ExprId(1);
}

/// The outermost constructor of a class expression (a *concept*), over the ids of its parts.
///
/// Nothing is simplified: `A and (B and C)` keeps its nesting, and differs from `A and B and C`.
/// Readers bound the depth, so it is safe to recurse over the parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// `⊤`, owl:Thing.
    Top,
    /// `⊥`, owl:Nothing.
    Bottom,
    /// Any other named class. Made only by [`Kb::class`].
    Class(Name),
    /// `{a}`. An enumeration is a union of these, and `r value a` is `r some {a}`.
    Nominal(Name),
    /// `C ⊓ D ⊓ …`
    And(Operands<ExprId>),
    /// `C ⊔ D ⊔ …`
    Or(Operands<ExprId>),
    /// `¬C`
    Not(ExprId),
    /// `∃r.C`, an existential restriction with its role and its filler.
    Some(RoleId, ExprId),
    /// `∀r.C`
    Only(RoleId, ExprId),
    /// `≥n r.C`, `≤n r.C` or `=n r.C`. Without a class, the filler is Thing.
    Count(Cardinality, RoleId, ExprId),
    /// `∃r.Self`
    HasSelf(RoleId),
    /// `p = v`: the data property has this value.
    HasData(Name, LiteralId),
    /// `∃p.R`, for a data property and a data range.
    DataSome(Name, DataRangeId),
    /// `∀p.R`
    DataOnly(Name, DataRangeId),
    /// `≥n p.R`, `≤n p.R` or `=n p.R`. Without a range, it is [`Kb::any_value`].
    DataCount(Cardinality, Name, DataRangeId),
    /// `◇C`, in linear time.
    Diamond(Diamond, ExprId),
    /// `EX C`, `EF C` or `AG C`, in branching time.
    Modal(Modality, ExprId),
}

/// How many successors a number restriction asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cardinality {
    pub bound: Bound,
    pub count: u32,
}

/// `min`, `max` or `exactly`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Min,
    Max,
    Exactly,
}

/// The operators of branching time, named as in CTL: `E` is on some path and `A` on all paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Modality {
    /// At some next moment.
    Ex,
    /// Now or at some later moment.
    Ef,
    /// Now and at all later moments.
    Ag,
}

impl Modality {
    pub const ALL: [Modality; 3] = [Modality::Ex, Modality::Ef, Modality::Ag];

    pub fn word(self) -> &'static str {
        match self {
            Modality::Ex => "EX",
            Modality::Ef => "EF",
            Modality::Ag => "AG",
        }
    }
}

/// An object property `r`, `inverse r` or `◇r`. Nested operators are joined into one, so one is enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Role {
    pub name: Name,
    pub diamond: Option<Diamond>,
    pub direction: Direction,
}

/// Whether a role is a property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Forward,
    Inverse,
}

impl Literal {
    /// A text with neither a datatype nor a language.
    pub fn plain(text: impl Into<Box<str>>) -> Literal {
        Literal {
            text: text.into(),
            datatype: None,
            language: None,
        }
    }
}

impl Direction {
    pub fn opposite(self) -> Direction {
        match self {
            Direction::Forward => Direction::Inverse,
            Direction::Inverse => Direction::Forward,
        }
    }
}

impl Role {
    /// The property of this name, as it is.
    pub fn plain(name: Name) -> Role {
        Role {
            name,
            diamond: None,
            direction: Direction::Forward,
        }
    }

    pub fn is_plain(self) -> bool {
        self == Role::plain(self.name)
    }
}

/// A data value as it was written. Literals are equal by spelling, so `1.0` is not `1.00`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub text: Box<str>,
    /// None for a string.
    pub datatype: Option<Name>,
    pub language: Option<Box<str>>,
}

/// Operands that keep the order they were written in but compare without it.
#[derive(Clone, Debug)]
pub struct Operands<T>(SmallVec<[T; 4]>);

impl<T: Copy + Ord> Operands<T> {
    fn sorted(&self) -> SmallVec<[T; 8]> {
        let mut sorted = SmallVec::from_slice(&self.0);
        sorted.sort_unstable();
        sorted
    }
}

impl<T: Copy + Ord> PartialEq for Operands<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (self.0 == other.0 || self.sorted() == other.sorted())
    }
}

impl<T: Copy + Ord> Eq for Operands<T> {}

impl<T: Copy + Ord + Hash> Hash for Operands<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // A sum does not depend on the order. Squaring keeps apart sets whose ids have one sum.
        let mut sum = 0u64;
        for operand in &self.0 {
            let hash = FxBuildHasher.hash_one(operand);
            sum = sum.wrapping_add(hash.wrapping_mul(hash >> 17));
        }
        state.write_u64(sum);
    }
}

impl<T> Default for Operands<T> {
    fn default() -> Self {
        Operands(SmallVec::new())
    }
}

impl<T> Operands<T> {
    pub fn push(&mut self, operand: T) {
        self.0.push(operand);
    }
}

impl<T> Deref for Operands<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'a, T> IntoIterator for &'a Operands<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T> FromIterator<T> for Operands<T> {
    fn from_iter<I: IntoIterator<Item = T>>(operands: I) -> Self {
        Operands(operands.into_iter().collect())
    }
}

impl Expr {
    /// The class expressions directly inside this one.
    pub fn parts(&self) -> &[ExprId] {
        match self {
            Expr::And(parts) | Expr::Or(parts) => parts,
            Expr::Not(inner)
            | Expr::Some(_, inner)
            | Expr::Only(_, inner)
            | Expr::Count(.., inner)
            | Expr::Diamond(_, inner)
            | Expr::Modal(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// The role of a restriction on an object property.
    pub fn role(&self) -> Option<RoleId> {
        match *self {
            Expr::Some(role, _)
            | Expr::Only(role, _)
            | Expr::Count(_, role, _)
            | Expr::HasSelf(role) => Some(role),
            _ => None,
        }
    }
}

impl Kb {
    /// The conjunction of `parts`: the part itself if there is one, Thing if there is none.
    pub fn conjunction(&mut self, parts: impl IntoIterator<Item = ExprId>) -> ExprId {
        let parts: Operands<ExprId> = parts.into_iter().collect();
        match *parts {
            [] => ExprId::TOP,
            [only] => only,
            _ => self.expr(Expr::And(parts)),
        }
    }

    /// The union of `parts`: the part itself if there is one, Nothing if there is none.
    pub fn union(&mut self, parts: impl IntoIterator<Item = ExprId>) -> ExprId {
        let parts: Operands<ExprId> = parts.into_iter().collect();
        match *parts {
            [] => ExprId::BOTTOM,
            [only] => only,
            _ => self.expr(Expr::Or(parts)),
        }
    }

    /// A string has one form, whether or not its datatype was written.
    pub fn typed_literal(&self, text: Box<str>, datatype: Name) -> Literal {
        let is_string = self.names.iri(datatype).strip_prefix(vocabulary::XSD) == Some("string");
        Literal {
            text,
            datatype: (!is_string).then_some(datatype),
            language: None,
        }
    }

    /// `role value individual`
    pub fn has_value(&mut self, role: RoleId, individual: Name) -> ExprId {
        let nominal = self.nominal(individual);
        self.expr(Expr::Some(role, nominal))
    }

    /// `r some (s some filler)` for the path r, s.
    pub fn path_to(&mut self, path: &[RoleId], filler: ExprId) -> ExprId {
        let wrap = |inner, &role: &RoleId| self.expr(Expr::Some(role, inner));
        path.iter().rev().fold(filler, wrap)
    }

    /// Whether `wanted` is `expr` or occurs in it.
    pub fn mentions(&self, expr: ExprId, wanted: ExprId) -> bool {
        let mut parts = self[expr].parts().iter();
        expr == wanted || parts.any(|&part| self.mentions(part, wanted))
    }

    /// The name of a named class, Thing and Nothing included.
    pub fn class_name(&self, expr: ExprId) -> Option<Name> {
        match self[expr] {
            Expr::Top => Some(Name::THING),
            Expr::Bottom => Some(Name::NOTHING),
            Expr::Class(name) => Some(name),
            _ => None,
        }
    }

    /// The `a` of `{a}`.
    pub fn individual_of(&self, expr: ExprId) -> Option<Name> {
        if let Expr::Nominal(name) = self[expr] {
            Some(name)
        } else {
            None
        }
    }

    /// The individuals, if every one of `exprs` is a nominal.
    pub fn individuals_of(&self, exprs: &[ExprId]) -> Option<Vec<Name>> {
        exprs.iter().map(|&expr| self.individual_of(expr)).collect()
    }

    /// The property and individual of `r value a`.
    pub fn as_has_value(&self, expr: ExprId) -> Option<(RoleId, Name)> {
        let Expr::Some(role, filler) = self[expr] else {
            return None;
        };
        Some((role, self.individual_of(filler)?))
    }

    /// The conjuncts of `expr`, through nested conjunctions.
    pub fn conjuncts(&self, expr: ExprId) -> Vec<ExprId> {
        match &self[expr] {
            Expr::And(parts) => parts
                .iter()
                .flat_map(|&part| self.conjuncts(part))
                .collect(),
            _ => vec![expr],
        }
    }

    /// Visits `expr` and every expression inside it.
    pub fn walk(&self, expr: ExprId, visit: &mut impl FnMut(ExprId)) {
        visit(expr);
        for &part in self[expr].parts() {
            self.walk(part, visit);
        }
    }

    /// Whether an individual is named in `expr`.
    pub fn has_nominal(&self, expr: ExprId) -> bool {
        let mut parts = self[expr].parts().iter();
        matches!(self[expr], Expr::Nominal(_)) || parts.any(|&part| self.has_nominal(part))
    }

    /// Whether a linear-time operator occurs in `expr`.
    pub fn is_temporal(&self, expr: ExprId) -> bool {
        match self[expr] {
            Expr::Diamond(..) => true,
            ref other
                if other
                    .role()
                    .is_some_and(|role| self[role].diamond.is_some()) =>
            {
                true
            }
            ref other => other.parts().iter().any(|&part| self.is_temporal(part)),
        }
    }

    /// Visits the names in `expr`, with repeats and without Thing and Nothing.
    pub fn expr_names(&self, expr: ExprId, visit: &mut impl FnMut(Name)) {
        self.walk(expr, &mut |part| match self[part] {
            Expr::Class(name) | Expr::Nominal(name) | Expr::HasData(name, _) => visit(name),
            Expr::DataSome(name, range)
            | Expr::DataOnly(name, range)
            | Expr::DataCount(_, name, range) => {
                visit(name);
                self.data_range_names(range, visit);
            }
            ref other => {
                if let Some(role) = other.role() {
                    visit(self[role].name);
                }
            }
        });
    }
}
