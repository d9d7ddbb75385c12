//! The back end that writes a [`Plan`] as SQL, to be run where the records are.
//!
//! A script is a list of named steps. Each gives rows of individuals and an interval of time points,
//! so nothing is ever spelt out time by time:
//!
//! ```text
//! sometime[-183d,0] { diagnosedWith(?x, ?y), Infarction(?y) }
//!
//! elucid_1_codes       the codes at and below Infarction
//! elucid_2_rows        the rows of the table that have one, with their dates as numbers
//! elucid_3_sometime    each interval, 183 days longer
//! elucid_4_answers     those merged
//! ```
//!
//! Anonymous elements never reach the database: the [rewriting](super::rewriting) speaks of named
//! individuals only (Forkel's thesis, sections 3.4 and 7.1). A script gives the answers that
//! [`memory`](super::memory) gives, or fails with an error, or is not written because of an
//! [`Obstacle`]. All text from files goes through [`dialect`].
//!
//! | File | Job |
//! |---|---|
//! | [`formulas`], [`patterns`] | The steps for a query, over some [`facts`] |
//! | [`completion`], [`tables`] | Those facts, derived in the database from its tables |
//! | [`completed`] | Those facts, derived here |
//! | [`relation`], [`algebra`], [`operators`] | Rows with intervals, and the operations on them |
//! | [`script`], [`output`], [`layout`] | The list of steps, its end, and its text |
//! | [`dialect`], [`calendar`] | What the engines spell differently |

mod algebra;
mod calendar;
mod completed;
mod completion;
mod dialect;
mod facts;
mod formulas;
mod layout;
mod operators;
mod output;
mod patterns;
mod relation;
mod script;
mod tables;

use self::calendar::Calendar;
use self::completed::Completed;
use self::completion::Completion;
pub use self::completion::MAX_STEPS;
pub use self::dialect::{Dialect, comment};
use self::facts::Facts;
use self::formulas::{Translator, column};
use self::relation::Relation;
use self::script::Script;
use self::tables::Tables;
pub use self::tables::{Assertions, TableName};
use super::rewriting::Rewriting;
use super::{Answer, Plan, Undefined};
use crate::kb::query::Query;
use crate::kb::{AxiomId, Kb, Name, Origin, RoleId};
use crate::reason::canonical::{AnonymousPart, Derivations, NamedPart};
use crate::syntax::Renderer;

/// Why no script is written. But for the last two, completing the facts beforehand gets round it.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// Facts about named individuals feed each other through this axiom.
    Cycle(Option<AxiomId>),
    /// The axiom may make two individuals the same.
    Equality(AxiomId),
    /// An anonymous element is related to this individual, on which a table may have a bearing.
    PointedAt(Name),
    /// The axiom is beyond EL, and bears on what the tables say.
    BeyondEl(AxiomId),
    /// The minimal model is undefined for some facts that the tables could hold.
    MayBeUndefined(Undefined),
    /// Successors by this property would have to be compared by codes that no file mentions.
    UnknownCodes(RoleId),
    /// An axiom names a value of this data property, which a table gives.
    ValueInAxiom(Name),
    /// The `From` statement has a form that no script can follow.
    Mapping(Origin),
    TooManySteps,
    /// The name of a table or a column cannot be quoted.
    Identifier(String),
    /// A time or a length is too large for 64 bits to leave room for arithmetic.
    OutOfRange,
}

/// One query, to be written for one engine.
#[derive(Clone, Copy)]
pub struct Translation<'a> {
    pub dialect: Dialect,
    pub plan: &'a Plan,
    pub rewriting: &'a Rewriting,
    pub anonymous: &'a AnonymousPart,
    /// For the knowledge base that the ids of all these belong to.
    pub renderer: Renderer<'a>,
}

impl Translation<'_> {
    /// The statements that complete the facts of the files and the tables, and then answer.
    pub fn over_tables(
        self,
        derivations: &Derivations,
        assertions: &Assertions,
    ) -> Result<String, Obstacle> {
        let tables = Tables::new(self.renderer, self.calendar(), assertions, derivations);
        let mut facts = Completion::new(self.renderer, derivations, self.anonymous, tables)?;
        if let Some(undefined) = facts.possibly_undefined(self.plan) {
            return Err(Obstacle::MayBeUndefined(undefined));
        }

        let mut script = Script::new(self.dialect);
        let rows = self.rows(&mut script, &mut facts)?;
        let contradictory = facts.contradictory(&mut script)?;
        facts.finish(&mut script);
        let rows = output::unless_inconsistent(&mut script, rows, &contradictory);
        output::statements(&script, self.calendar(), &self.plan.query, &rows)
    }

    /// The statements that carry what the query reads of `named`, and then answer.
    pub fn over_completed(self, named: &NamedPart) -> Result<String, Obstacle> {
        let mut facts = Completed::new(self.renderer, self.anonymous, named);
        let mut script = Script::new(self.dialect);
        let rows = self.rows(&mut script, &mut facts)?;
        output::statements(&script, self.calendar(), &self.plan.query, &rows)
    }

    fn rows(self, script: &mut Script, facts: &mut dyn Facts) -> Result<Relation, Obstacle> {
        let mut translator = Translator {
            plan: self.plan,
            rewriting: self.rewriting,
            renderer: self.renderer,
            script,
            facts,
        };
        let answers = translator.answers()?;
        Ok(output::rows(script, self.renderer.kb, facts, &answers))
    }

    fn calendar(self) -> Calendar {
        Calendar::new(self.dialect, self.renderer.kb.clock)
    }
}

/// The statements that only list `answers`, for a query that has no rewriting.
pub fn listing(
    dialect: Dialect,
    kb: &Kb,
    query: &Query,
    answers: &[Answer],
) -> Result<String, Obstacle> {
    let row = |answer: &Answer| {
        let cells = answer
            .bindings
            .iter()
            .map(|&name| dialect.literal(kb.names.iri(name)));
        (cells.collect(), answer.times.clone())
    };
    let rows: Vec<_> = answers.iter().map(row).collect();
    let head = query.head().map(|variable| column(query, variable));

    let mut script = Script::new(dialect);
    let rows = script
        .about("answers", "The whole query")
        .listed(head.collect(), &rows);
    output::statements(&script, Calendar::new(dialect, kb.clock), query, &rows)
}
