//! A query as a script for a database.

use std::sync::Arc;

use super::queries::admit;
use super::{Answers, Caveat, Debugger, ParsedQuery, QuotedAxiom, Refusal, Unanswered};
use crate::kb::{AxiomId, Kb};
use crate::progress::Progress;
use crate::query::Plan;
use crate::query::rewriting::{Rewriting, Unrewritable};
use crate::query::sql::{self, Assertions, Dialect, Obstacle, TableName, Translation};
use crate::reason::canonical::{Derivations, PropertyHierarchy};
use crate::syntax::Style;
use crate::time::{Clock, Unit};

/// The statements that answer a query, and what their reader should know.
#[derive(Clone, Debug)]
pub struct SqlScript {
    pub dialect: Dialect,
    pub statements: String,
    pub division: Division,
    /// What its time points count.
    pub clock: Clock,
    pub caveats: Vec<Caveat>,
}

/// How much of the work is left to the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// It completes the facts and answers the query.
    Completes,
    /// The script carries the completed facts.
    Answers,
    /// The query has no rewriting, so the script carries its answers.
    Lists,
}

/// An [`Obstacle`], with the names and the axioms that it speaks of as text.
#[derive(Clone, Debug)]
pub enum Untranslatable {
    Cycle(Option<QuotedAxiom>),
    Equality(QuotedAxiom),
    PointedAt {
        individual: String,
    },
    BeyondEl(QuotedAxiom),
    MayBeUndefined {
        property: String,
        axiom: QuotedAxiom,
    },
    UnknownCodes {
        property: String,
    },
    ValueInAxiom {
        property: String,
    },
    Mapping {
        place: String,
    },
    /// The refusal of the rewriting.
    NoRewriting(Box<Refusal>),
    TooManySteps,
    TooManyAnswers,
    Identifier(String),
    OutOfRange,
}

impl SqlScript {
    /// For a state whose fact tables are unread. There is one of `tables` for each of its mappings.
    pub fn over_tables(
        debugger: &Debugger,
        parsed: &ParsedQuery,
        dialect: Dialect,
        tables: Vec<TableName>,
        progress: &Progress,
    ) -> Result<SqlScript, Unanswered> {
        // The rewriting needs an individual, and without any there is nothing to complete.
        if tables.is_empty() && debugger.individuals().is_empty() {
            return SqlScript::completed(debugger, parsed, dialect, progress);
        }
        admit(debugger, &parsed.kb, &parsed.query).map_err(Unanswered::Refused)?;
        if !debugger.consistency(progress)?.holds() {
            return Err(Unanswered::Inconsistent);
        }

        let theory = debugger.calculus.theory_of_facts(&parsed.kb, progress)?;
        let mut kb = Kb::clone(theory.kb());
        // In a file, the first time that is read would settle it.
        if kb.clock == Clock::Unset && !tables.is_empty() {
            kb.clock = Clock::Calendar(Unit::Day);
        }
        let assertions = Assertions::new(&mut kb, debugger.lookup(), tables);
        let assertions = assertions.map_err(|obstacle| refused(debugger, &kb, obstacle))?;
        let properties = PropertyHierarchy::new(&kb, debugger.axioms().into_iter());
        let plan = Plan::rolled_up(&mut kb, &properties, parsed.query.clone());

        let refuse = |obstacle| refused(debugger, &kb, obstacle);
        if !kb.mappings.is_empty()
            && let Some(axiom) = debugger
                .calculus
                .beyond_el_for_facts(&assertions.names(&kb))
        {
            return Err(refuse(Obstacle::BeyondEl(axiom)));
        }
        let (derivations, anonymous) = Derivations::new(
            &theory,
            &kb,
            &plan.signature(),
            &assertions.assertable,
            progress,
        )?;
        let rewriting = Rewriting::new(&plan, &anonymous, progress).map_err(|cause| {
            match super::rewriting::unanswered(debugger, &kb, cause) {
                Unanswered::Refused(refusal) => Untranslatable::NoRewriting(refusal.into()).into(),
                other => other,
            }
        })?;

        let translation = Translation {
            dialect,
            plan: &plan,
            rewriting: &rewriting,
            anonymous: &anonymous,
            renderer: debugger.renderer(&kb, Style::default()),
        };
        Ok(SqlScript {
            dialect,
            statements: translation
                .over_tables(&derivations, &assertions)
                .map_err(refuse)?,
            division: Division::Completes,
            clock: kb.clock,
            caveats: debugger.caveats_of_queries(),
        })
    }

    /// For a state that has all facts.
    pub fn completed(
        debugger: &Debugger,
        parsed: &ParsedQuery,
        dialect: Dialect,
        progress: &Progress,
    ) -> Result<SqlScript, Unanswered> {
        let answers = Answers::new(debugger, parsed, progress)?;
        let kb: &Arc<Kb> = &answers.parsed.kb;
        let plan = answers.evaluator.plan();
        let (anonymous, named) = answers.evaluator.model();

        let rewriting = match Rewriting::new(plan, anonymous, progress) {
            Err(Unrewritable::Stopped) => return Err(Unanswered::Stopped),
            Ok(rewriting) if !named.names().is_empty() => Some(rewriting),
            _ => None,
        };
        let (statements, division) = if let Some(rewriting) = &rewriting {
            let translation = Translation {
                dialect,
                plan,
                rewriting,
                anonymous,
                renderer: debugger.renderer(kb, Style::default()),
            };
            (translation.over_completed(named), Division::Answers)
        } else if answers.is_complete {
            (
                sql::listing(dialect, kb, &parsed.query, &answers.rows),
                Division::Lists,
            )
        } else {
            progress.check()?;
            return Err(Untranslatable::TooManyAnswers.into());
        };
        Ok(SqlScript {
            dialect,
            statements: statements.map_err(|obstacle| refused(debugger, kb, obstacle))?,
            division,
            clock: kb.clock,
            caveats: answers.caveats.clone(),
        })
    }
}

impl From<Untranslatable> for Unanswered {
    fn from(cause: Untranslatable) -> Unanswered {
        Unanswered::Refused(Refusal::NoSql(cause))
    }
}

/// `kb` is the one that the plan was made in.
fn refused(debugger: &Debugger, kb: &Kb, obstacle: Obstacle) -> Unanswered {
    let renderer = debugger.renderer(kb, Style::default());
    let quote = |axiom: AxiomId| debugger.quote(kb, axiom);
    let cause = match obstacle {
        Obstacle::Cycle(axiom) => Untranslatable::Cycle(axiom.map(quote)),
        Obstacle::Equality(axiom) => Untranslatable::Equality(quote(axiom)),
        Obstacle::PointedAt(individual) => Untranslatable::PointedAt {
            individual: renderer.name(individual).to_string(),
        },
        Obstacle::BeyondEl(axiom) => Untranslatable::BeyondEl(quote(axiom)),
        Obstacle::MayBeUndefined(undefined) => Untranslatable::MayBeUndefined {
            property: renderer.role(undefined.property).to_string(),
            axiom: quote(undefined.axiom),
        },
        Obstacle::UnknownCodes(property) => Untranslatable::UnknownCodes {
            property: renderer.role(property).to_string(),
        },
        Obstacle::ValueInAxiom(property) => Untranslatable::ValueInAxiom {
            property: renderer.name(property).to_string(),
        },
        Obstacle::Mapping(origin) => Untranslatable::Mapping {
            place: format!("{}:{}", kb[origin.file].name, origin.line),
        },
        Obstacle::TooManySteps => Untranslatable::TooManySteps,
        Obstacle::Identifier(name) => Untranslatable::Identifier(name),
        Obstacle::OutOfRange => Untranslatable::OutOfRange,
    };
    cause.into()
}
