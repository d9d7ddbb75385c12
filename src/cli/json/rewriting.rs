//! The report of `rewrite`.

use serde::Serialize;

use crate::debugger::{Caveat, Debugger, Existential, Filter, Leaf, Rewriting, Rewritten};
use crate::kb::Id;
use crate::kb::query::{Argument, Condition, FormulaId, Query};
use crate::present::rewriting::{filtered_query, patterns, term, with_saved};
use crate::syntax::{Renderer, Style};

/// A query over the named individuals alone. An inconsistent knowledge base has none.
#[derive(Serialize)]
pub struct RewriteReport {
    consistent: bool,
    /// Of the query, and then of each saved query that stands in its braces.
    rewritings: Vec<RewritingJson>,
    /// The properties that facts must bring no anonymous element into.
    exposed: Vec<String>,
    caveats: Vec<Caveat>,
}

/// The patterns of one query, and the leaves that their demands refer to.
#[derive(Serialize)]
struct RewritingJson {
    query: String,
    patterns: Vec<PatternJson>,
    leaves: Vec<LeafJson>,
}

/// A pattern holds when some query of its union has a match.
#[derive(Serialize)]
struct PatternJson {
    text: String,
    union: Vec<FilteredQueryJson>,
}

/// A conjunction over named individuals.
#[derive(Serialize)]
struct FilteredQueryJson {
    text: String,
    /// The position in the union of the query that it was made from.
    from: Option<usize>,
    conditions: Vec<String>,
    equalities: Vec<[String; 2]>,
    demands: Vec<DemandJson>,
}

/// One of the cases of a leaf holds of `parent`.
#[derive(Serialize)]
struct DemandJson {
    parent: String,
    /// A position in `leaves`.
    leaf: usize,
}

/// A variable that is taken to be anonymous.
#[derive(Serialize)]
struct LeafJson {
    variable: String,
    /// Null if it may be at any depth.
    parent: Option<String>,
    conditions: Vec<String>,
    /// Positions in `leaves`.
    below: Vec<usize>,
    filter: &'static str,
    cases: Vec<CaseJson>,
}

/// An existential whose successor will do, and those that would take its place and will not.
#[derive(Serialize)]
struct CaseJson {
    #[serde(flatten)]
    existential: ExistentialJson,
    unless: Vec<ExistentialJson>,
}

/// `property some filler`, with the filler in the `.kb` language.
#[derive(Serialize)]
struct ExistentialJson {
    property: String,
    filler: String,
}

impl RewriteReport {
    pub fn new(debugger: &Debugger, rewritten: Option<&Rewritten>) -> RewriteReport {
        let mut report = RewriteReport {
            consistent: rewritten.is_some(),
            rewritings: Vec::new(),
            exposed: Vec::new(),
            caveats: Vec::new(),
        };
        let Some(rewritten) = rewritten else {
            return report;
        };

        let kb = &rewritten.kb;
        let renderer = debugger.renderer(kb, Style::default());
        for rewriting in with_saved(&rewritten.rewriting) {
            let renderer = &renderer;
            report.rewritings.push(
                Spelling {
                    renderer,
                    rewriting,
                }
                .whole(),
            );
        }
        for &property in &rewritten.exposed {
            report.exposed.push(kb.names.iri(kb[property].name).into());
        }
        report.caveats.clone_from(&rewritten.caveats);
        report
    }
}

/// Turns the ids of one rewriting into text.
struct Spelling<'a> {
    renderer: &'a Renderer<'a>,
    rewriting: &'a Rewriting,
}

impl Spelling<'_> {
    fn query(&self) -> &Query {
        &self.rewriting.query
    }

    fn whole(&self) -> RewritingJson {
        let patterns = patterns(self.query()).into_iter();
        let leaves = self.rewriting.leaves.iter();
        RewritingJson {
            query: self.renderer.query(self.query()).to_string(),
            patterns: patterns.map(|pattern| self.pattern(pattern)).collect(),
            leaves: leaves.map(|leaf| self.leaf(leaf)).collect(),
        }
    }

    fn pattern(&self, pattern: FormulaId) -> PatternJson {
        let mut union = Vec::new();
        for filtered in self.rewriting.of(pattern) {
            let equalities = filtered.equalities.iter();
            let demands = filtered.demands.iter().map(|demand| DemandJson {
                parent: self.term(demand.parent),
                leaf: demand.leaf.index(),
            });
            union.push(FilteredQueryJson {
                text: filtered_query(&self.rewriting.query, filtered).plain(self.renderer),
                from: filtered.step.map(|step| step.from),
                conditions: self.conditions(&filtered.conditions),
                equalities: equalities
                    .map(|pair| pair.map(|own| self.term(own)))
                    .collect(),
                demands: demands.collect(),
            });
        }
        let text = self.renderer.formula(self.query(), pattern).to_string();
        PatternJson { text, union }
    }

    fn leaf(&self, leaf: &Leaf) -> LeafJson {
        let cases = leaf.cases.iter().map(|case| CaseJson {
            existential: self.existential(case.existential),
            unless: case
                .unless
                .iter()
                .map(|&own| self.existential(own))
                .collect(),
        });
        LeafJson {
            variable: self.term(leaf.shape.variable.into()),
            parent: leaf.shape.parent.map(|parent| self.term(parent)),
            conditions: self.conditions(&leaf.shape.conditions),
            below: leaf.shape.below.iter().map(|own| own.index()).collect(),
            filter: match leaf.filter {
                Filter::Needless => "needless",
                Filter::Typical => "typical",
                Filter::Unnamed => "unnamed",
            },
            cases: cases.collect(),
        }
    }

    fn existential(&self, Existential { property, filler }: Existential) -> ExistentialJson {
        let kb = self.renderer.kb;
        ExistentialJson {
            property: kb.names.iri(kb[property].name).into(),
            filler: self.renderer.expr(filler).to_string(),
        }
    }

    fn conditions(&self, conditions: &[Condition]) -> Vec<String> {
        let text = |condition| self.renderer.condition(self.query(), condition).to_string();
        conditions.iter().map(text).collect()
    }

    fn term(&self, argument: Argument) -> String {
        term(self.query(), argument).text(self.renderer).to_string()
    }
}
