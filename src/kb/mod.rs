//! A knowledge base as data: interned names, shared expressions, axioms with their origins.
//!
//! Readers fill a [`Kb`], and everything else refers to its contents by 32-bit ids. The line
//! `Heart SubClassOf partOf some Body` becomes
//!
//! ```text
//! names    2: Heart            3: partOf           4: Body
//! roles    0: Role { name: 3 }
//! exprs    2: Class(name 2)    3: Class(name 4)    4: Some(role 0, expr 3)
//! axioms   0: SubClass(expr 2, expr 4), with its file and line
//! ```
//!
//! Invariants:
//!
//! - Equal values have one id, so comparing ids compares structure.
//! - An expression is stored after its parts, so its id is greater than theirs.
//! - Nothing is removed or renumbered. An axiom that is switched off is still here.
//! - Axioms are as they were written. Only the reasoner normalises, so that a justification can
//!   cite the user's own text.
//!
//! The terms are OWL 2's. Papers on description logics say *concept* for class, *role* for object
//! property and *assertion* for fact; see Borgwardt, Forkel and Kovtunova, "Finding New Diamonds",
//! section 2.1, for the logic with time.

mod adopt;
mod arena;
mod axiom;
mod axiom_table;
mod census;
mod data;
mod expr;
mod keywords;
pub mod mapping;
mod names;
mod obsolescence;
mod omission;
mod origin;
pub mod query;
mod records;
mod term;
pub mod value;
pub mod vocabulary;
mod words;

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use arena::Id;
use arena::Layered;
pub(crate) use arena::{Interner, id_type};
pub use axiom::{Axiom, AxiomId, Characteristic, HasKey, When};
use axiom_table::AxiomTable;
pub use census::Census;
pub use data::{DataRange, DataRangeId, Facet};
pub use expr::{
    Bound, Cardinality, Direction, Expr, ExprId, Literal, LiteralId, Modality, Operands, Role,
    RoleId,
};
pub use names::{Kind, Name, Names};
pub use obsolescence::Obsolescence;
pub use omission::{Omission, Omissions};
pub use origin::{File, FileId, Origin};
pub use records::{RecordLink, Records};
pub use term::{Keyword, Sort, Term};
pub use words::WordIndex;

use crate::time::{Clock, Intervals, Time};

/// All that was loaded, from all files: the ontology, the facts and the saved queries.
///
/// A method named for a kind of value, such as [`Kb::expr`], interns one and gives its id.
/// Indexing, as in `kb[id]`, gives the value back.
///
/// After [`Kb::freeze`] a clone is cheap and shares what was there, so a question or an edit can
/// add expressions to a private copy. An id is valid in the copy that made it and in the clones
/// of that copy; [`Kb::adopt`] carries an axiom anywhere else.
#[derive(Clone, Debug)]
pub struct Kb {
    pub names: Names,
    pub obsolescence: Obsolescence,
    pub clock: Clock,
    pub files: Vec<File>,
    /// Prefix names without the colon, and their IRIs, in the order declared.
    pub prefixes: Vec<(String, String)>,
    /// The IRI of the first ontology that has one.
    pub ontology_iri: Option<String>,
    /// The saved queries, in the order read.
    pub queries: Vec<Arc<query::Query>>,
    pub records: Records,
    /// The `From` statements whose facts were left in their tables. Mostly there are none.
    pub mappings: Vec<mapping::Mapping>,
    exprs: Interner<ExprId, Expr>,
    roles: Interner<RoleId, Role>,
    literals: Interner<LiteralId, Literal>,
    data_ranges: Interner<DataRangeId, DataRange>,
    times: Interner<When, Intervals>,
    axioms: AxiomTable,
    /// One for each axiom, by its id.
    first_origins: Layered<Origin>,
    /// For the few axioms that are stated more than once.
    further_origins: Arc<FxHashMap<AxiomId, Vec<Origin>>>,
    tags: Arc<FxHashMap<AxiomId, String>>,
    census: Census,
}

/// How many ids, from the first on, mean the same in two knowledge bases.
#[derive(Clone, Copy, Debug)]
pub struct Shared {
    pub names: usize,
    pub axioms: usize,
}

impl Default for Kb {
    fn default() -> Kb {
        let mut kb = Kb {
            names: Names::default(),
            obsolescence: Obsolescence::default(),
            clock: Clock::Unset,
            files: Vec::new(),
            prefixes: Vec::new(),
            ontology_iri: None,
            queries: Vec::new(),
            records: Records::default(),
            mappings: Vec::new(),
            exprs: Interner::default(),
            roles: Interner::default(),
            literals: Interner::default(),
            data_ranges: Interner::default(),
            times: Interner::default(),
            axioms: AxiomTable::default(),
            first_origins: Layered::default(),
            further_origins: Arc::default(),
            tags: Arc::default(),
            census: Census::default(),
        };

        // In the order that gives `ExprId::TOP`, `ExprId::BOTTOM` and `When::ALWAYS` their values.
        kb.expr(Expr::Top);
        kb.expr(Expr::Bottom);
        kb.when(Intervals::always());
        kb
    }
}

impl Kb {
    /// The id of `expr`. For a named class, use [`Kb::class`].
    pub fn expr(&mut self, expr: Expr) -> ExprId {
        self.census.add_expr(&expr);
        // Most expressions of a file are made right after one of their parts.
        match expr.parts().iter().max() {
            Some(&newest_part) => self.exprs.intern_after(newest_part, expr),
            None => self.exprs.intern(expr),
        }
    }

    /// The class of this name, which is thereby declared one.
    pub fn class(&mut self, name: Name) -> ExprId {
        if let Some(class) = self.names.class(name) {
            return class;
        }
        let class = self.exprs.push_new(Expr::Class(name));
        self.names.set_class(name, class);
        class
    }

    /// The class whose only member is this individual, which is thereby declared one.
    pub fn nominal(&mut self, name: Name) -> ExprId {
        self.names.declare(name, Kind::Individual);
        self.expr(Expr::Nominal(name))
    }

    /// The object property of this name, which is thereby declared one.
    pub fn property(&mut self, name: Name) -> RoleId {
        self.role(Role::plain(name))
    }

    pub fn role(&mut self, role: Role) -> RoleId {
        self.names.declare(role.name, Kind::Property);
        if !role.is_plain() {
            // Whatever has `past r` or `inverse r` can rely on finding `r`.
            self.property(role.name);
        }
        self.census.add_role(role);
        self.roles.intern(role)
    }

    /// `inverse r` for `r`, and the reverse.
    pub fn inverse(&mut self, role: RoleId) -> RoleId {
        self.role(Role {
            direction: self[role].direction.opposite(),
            ..self[role]
        })
    }

    /// The plain object property of this name, if it is one.
    pub fn find_property(&self, name: Name) -> Option<RoleId> {
        self.roles.find(&Role::plain(name))
    }

    pub fn declare(&mut self, name: Name, kind: Kind) {
        match kind {
            Kind::Class => {
                self.class(name);
            }
            Kind::Property => {
                self.property(name);
            }
            _ => self.names.declare(name, kind),
        }
    }

    /// As [`Kb::declare`], where a file says so in as many words rather than by a use.
    pub fn add_declaration(&mut self, name: Name, kind: Kind) {
        self.declare(name, kind);
        self.names.note_declaration(name, kind);
    }

    pub fn literal(&mut self, literal: Literal) -> LiteralId {
        self.literals.intern(literal)
    }

    pub fn when(&mut self, times: Intervals) -> When {
        self.times.intern(times)
    }

    pub fn add_file(&mut self, file: File) -> FileId {
        self.files.push(file);
        FileId::new(self.files.len() - 1)
    }

    /// The first declaration of a prefix name is the one used for display and at prompts.
    pub fn add_prefix(&mut self, prefix: &str, iri: &str) {
        if self.prefixes.iter().all(|(known, _)| known != prefix) {
            self.prefixes.push((prefix.into(), iri.into()));
        }
    }

    /// Stating a known axiom again adds an origin to it.
    pub fn add_axiom(&mut self, axiom: Axiom, origin: Origin) -> AxiomId {
        self.census.add_axiom(&axiom);
        let id = self.axioms.intern(axiom);
        if id.index() == self.first_origins.len() {
            self.first_origins.push(origin);
        } else {
            Arc::make_mut(&mut self.further_origins)
                .entry(id)
                .or_default()
                .push(origin);
        }
        id
    }

    /// Fetches into the cache what adding `axioms` will read.
    pub fn prefetch_axioms<'a>(&self, axioms: impl Iterator<Item = &'a Axiom>) {
        self.axioms.prefetch(axioms);
    }

    /// For adding more axioms to a frozen knowledge base than a clone should copy. Those that are
    /// there are copied once, and afterwards all are shared.
    pub fn add_many_axioms(&mut self, add: impl FnOnce(&mut Kb)) {
        self.times.thaw();
        self.axioms.thaw();
        self.first_origins.thaw();
        add(self);
        self.freeze();
    }

    /// Makes room at once, which spares copying and rehashing millions of axioms.
    pub fn expect_axioms(&mut self, more: usize) {
        self.axioms.reserve(more);
        self.first_origins.reserve(more);
    }

    /// The same, for what a text of so many bytes is likely to hold at most.
    pub fn expect_text(&mut self, bytes: usize) {
        self.names.reserve(bytes / 200);
        self.exprs.reserve_items(bytes / 50);
        self.exprs.reserve(bytes / 200);
        self.axioms.reserve_items(bytes / 150, bytes / 50);
        self.first_origins.reserve(bytes / 150);
    }

    pub fn find_axiom(&self, axiom: &Axiom) -> Option<AxiomId> {
        self.axioms.find(axiom)
    }

    /// Gives an axiom the name that `[a6]` writes before it.
    pub fn set_tag(&mut self, axiom: AxiomId, tag: &str) {
        Arc::make_mut(&mut self.tags)
            .entry(axiom)
            .or_insert_with(|| tag.into());
    }

    pub fn tag(&self, axiom: AxiomId) -> Option<&str> {
        self.tags.get(&axiom).map(String::as_str)
    }

    pub fn axiom_ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = AxiomId> + ExactSizeIterator + Clone + use<> {
        (0..self.axioms.len()).map(AxiomId::new)
    }

    /// Every expression, in the order of their ids.
    pub fn exprs(&self) -> impl ExactSizeIterator<Item = &Expr> {
        (0..self.exprs.len()).map(|index| &self[ExprId::new(index)])
    }

    /// Every literal, in the order of their ids.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = &Literal> {
        (0..self.literals.len()).map(|index| &self[LiteralId::new(index)])
    }

    /// Every role, in the order of their ids.
    pub fn roles(&self) -> impl ExactSizeIterator<Item = Role> {
        (0..self.roles.len()).map(|index| self[RoleId::new(index)])
    }

    /// Where `axiom` is first stated.
    pub fn origin(&self, axiom: AxiomId) -> &Origin {
        self.first_origins.get(axiom.index())
    }

    pub fn origins(&self, axiom: AxiomId) -> impl Iterator<Item = &Origin> {
        let further = self
            .further_origins
            .get(&axiom)
            .map_or(&[][..], Vec::as_slice);
        std::iter::once(self.origin(axiom)).chain(further)
    }

    /// For facts that are no axioms yet. Queries are read more strictly once some fact is timed.
    pub fn note_timed_fact(&mut self) {
        self.when(Intervals::point(Time::ZERO));
    }

    /// Whether some fact is limited to certain times.
    pub fn has_timed_facts(&self) -> bool {
        self.times.len() > 1
            || self
                .mappings
                .iter()
                .any(|own| !own.selection.periods.is_empty())
    }

    pub fn census(&self) -> Census {
        self.census
    }

    /// What both have from one frozen original.
    pub fn shared_with(&self, other: &Kb) -> Shared {
        Shared {
            names: self.names.shared_with(&other.names),
            axioms: self.axioms.shared_with(&other.axioms),
        }
    }

    /// Shares what was added since it was frozen, too. This copies everything once.
    pub fn freeze_anew(&mut self) {
        self.names.thaw();
        self.exprs.thaw();
        self.literals.thaw();
        self.add_many_axioms(|_| {});
    }

    /// Makes what is there so far shared between clones.
    pub fn freeze(&mut self) {
        self.names.freeze();
        self.exprs.freeze();
        self.roles.freeze();
        self.literals.freeze();
        self.data_ranges.freeze();
        self.times.freeze();
        self.axioms.freeze();
        self.first_origins.freeze();
    }
}

macro_rules! index_by {
    ($($id:ty => $item:ty, $field:ident;)*) => {$(
        impl Index<$id> for Kb {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                self.$field.get(id)
            }
        }
    )*};
}

index_by! {
    ExprId => Expr, exprs;
    RoleId => Role, roles;
    LiteralId => Literal, literals;
    DataRangeId => DataRange, data_ranges;
    When => Intervals, times;
    AxiomId => Axiom, axioms;
}

impl Index<FileId> for Kb {
    type Output = File;

    fn index(&self, id: FileId) -> &File {
        &self.files[id.index()]
    }
}
