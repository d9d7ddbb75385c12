//! Why an answer may be incomplete, and why the debugger declines a request.

use std::fmt;

use crate::debugger::{
    AxiomKind, Caveat, Constructor, Debugger, Gap, Limitation, MAX_REWRITINGS, Objection,
    QuotedAxiom, Refusal, Usage,
};
use crate::kb::Omission;
use crate::load::{Diagnostic, Loaded, Severity};
use crate::syntax::{Flaw, nearest_hint, printable};

/// One sentence each.
pub fn sentences(caveats: &[Caveat]) -> Vec<String> {
    caveats.iter().map(Caveat::to_string).collect()
}

/// All in one line.
pub fn list(caveats: &[Caveat]) -> String {
    sentences(caveats).join(", ")
}

/// What becomes of an axiom that has `limitation`.
pub fn usage(limitation: &Limitation) -> &'static str {
    match limitation.usage() {
        Usage::Ignored => "ignored",
        Usage::Partial => "partly used",
    }
}

/// What is pointed out whenever the files of `debugger` are loaded.
pub fn warnings(debugger: &Debugger) -> Vec<Diagnostic> {
    let loaded = debugger.loaded();
    let mut warnings = loaded.warnings.clone();
    for gap in debugger.gaps() {
        if gap.limitation.deserves_warning() && !debugger.is_trial(gap.axiom) {
            warnings.push(Diagnostic {
                severity: Severity::Warning,
                ..at_axiom(loaded, gap)
            });
        }
    }
    warnings
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (number, one, many) = match *self {
            Caveat::Axioms {
                usage,
                count,
                ref first,
            } => {
                let state = match usage {
                    Usage::Ignored => "ignored",
                    Usage::Partial => "only partly used",
                };
                return match count {
                    1 => write!(f, "1 axiom is {state}: {first}"),
                    _ => write!(f, "{count} axioms are {state}, such as {first}"),
                };
            }
            Caveat::MissingImports(n) => (n, "import is missing", "imports are missing"),
            Caveat::SkippedRows(n) => {
                (n, "row of a table is skipped", "rows of tables are skipped")
            }
            Caveat::UnknownCodes {
                count,
                among,
                ref commonest,
            } => {
                let all = super::count(among, "code");
                let such_as = if count > commonest.len() {
                    "such as "
                } else {
                    ""
                };
                let commonest = commonest.join(", ");
                let count = super::grouped(count);
                return write!(
                    f,
                    "no axiom knows {count} of the {all} in the tables ({such_as}{commonest})"
                );
            }
            Caveat::DoubtfulCell {
                ref cell,
                ref file,
                line,
            } => {
                let sentence = format!("cells such as `{cell}` may be misread ({file}:{line})");
                return f.write_str(&printable(&sentence));
            }
            Caveat::JoinedRows { ref file, line } => {
                let file = printable(file);
                return write!(f, "stray quotes may have joined rows ({file}:{line})");
            }
            Caveat::Omitted(kind, n) => {
                let (one, many) = omission_in_words(kind);
                (n, one, many)
            }
            Caveat::Incomparable {
                ref atom,
                ref example,
            } => {
                write!(f, "`{atom}` can never hold, since ")?;
                return match example {
                    Some(value) => write!(f, "all its values are of another sort, such as {value}"),
                    None => write!(f, "nobody has such a value"),
                };
            }
            Caveat::SavedAtAnonymous { ref atom } => {
                return write!(
                    f,
                    "`{atom}` is a saved query, so it never holds of the anonymous elements that it is put to"
                );
            }
            Caveat::Question(ref limitation) => {
                return write!(
                    f,
                    "a question of this shape is only partly supported ({limitation})"
                );
            }
        };
        write!(f, "{number} {}", if number == 1 { one } else { many })
    }
}

/// For one, and for several.
fn omission_in_words(kind: Omission) -> (&'static str, &'static str) {
    match kind {
        Omission::Triple => ("triple is part of no axiom", "triples are part of no axiom"),
        Omission::Clause => ("OBO clause is not applied", "OBO clauses are not applied"),
        Omission::Stanza => ("OBO stanza is skipped", "OBO stanzas are skipped"),
        Omission::GraphPart => ("part of a graph is skipped", "parts of graphs are skipped"),
        Omission::Command => ("KRSS command is skipped", "KRSS commands are skipped"),
        Omission::Relationship => (
            "RF2 relationship is skipped",
            "RF2 relationships are skipped",
        ),
        Omission::MisplacedAxiom => ("misplaced axiom is skipped", "misplaced axioms are skipped"),
        Omission::Misspelling => ("name of OWL is misspelt", "names of OWL are misspelt"),
    }
}

/// `` `A SubClassOf B or C` (a.kb:3) ``, cut short if it is long.
impl fmt::Display for QuotedAxiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 70;
        let QuotedAxiom { text, file, line } = self;
        let file = printable(file);
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => write!(f, "`{}…`", &text[..end])?,
            None => write!(f, "`{text}`")?,
        }
        match line {
            0 => write!(f, " ({file})"),
            _ => write!(f, " ({file}:{line})"),
        }
    }
}

impl fmt::Display for Limitation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Limitation::Unsupported(Some(keyword)) => {
                return write!(f, "{} is outside the supported logic", keyword.word());
            }
            Limitation::Unsupported(None) => "this axiom is outside the supported logic",
            Limitation::Union => "a union is known to hold where one of its parts does, but is never split into cases",
            Limitation::ComplementOnTheLeft => "a complement on a left-hand side matches only the same expression",
            Limitation::UniversalOnTheLeft => "`only` on a left-hand side matches only the same expression",
            Limitation::Counting => "successors are counted only for `max 1`, `max 0` and `min n` on a right-hand side",
            Limitation::CompositeProperty => "OWL 2 allows no transitive property or result of a chain here, so only single steps are seen",
            Limitation::IrregularChain => "the chain leads back to itself as OWL 2 does not allow, so it is followed only forwards",
            Limitation::UnknownValue => "a datatype, facet or value that is not known matches only itself",
            Limitation::ValueCases => "a range of values is never split into cases",
            Limitation::CountedNominal => "unnamed things that an individual can have only one of are not merged",
            Limitation::OnlyLemmas => "beyond EL, times and queries see only what follows between names and of timeless facts",
            Limitation::Complement => "a complement is used only to find contradictions",
            Limitation::Nominal => "an individual in a class expression is used like a class of its own",
            Limitation::SelfRestriction => "`Self` on a left-hand side matches only the same expression",
            Limitation::DataValue => "a data value matches only the same value, written the same way",
            Limitation::TopProperty => "owl:topObjectProperty is used as an ordinary property",
            Limitation::Equality => "equality of individuals is used where it is stated, but not derived",
            Limitation::RangeOfChain => {
                "the chain's last property lacks a range of its result, so that range is not applied"
            }
            Limitation::ChainInTime => "where a chain meets a temporal property, anonymous successors may be missed",
            Limitation::NestedOperator => "a temporal operator inside a left-hand side is asked only in part",
            Limitation::Branching(objection) => return f.write_str(&objection_in_words(objection)),
        })
    }
}

fn objection_in_words(objection: &Objection) -> String {
    match objection {
        Objection::NoDefinition(kind) => {
            let what = match kind {
                AxiomKind::Fact => "facts about individuals",
                AxiomKind::Disjointness => "disjointness, which is a negation",
                AxiomKind::DomainOrRange => "domains and ranges, which are general inclusions",
                AxiomKind::BetweenProperties => "axioms between properties",
                AxiomKind::Other => "this kind of axiom",
            };
            format!("branching time has no method for {what}")
        }
        Objection::ForeignConstructor(constructor) => {
            let what = match constructor {
                Constructor::LinearOperator => "the operators of linear time",
                Constructor::TopOrBottomProperty => "the top and bottom properties",
                Constructor::Negation => "negation",
                Constructor::Union => "unions",
                Constructor::Individual => "individuals",
                Constructor::SelfRestriction => "`Self`",
                Constructor::DataValue => "data values",
                Constructor::Universal => "`only`",
                Constructor::Counting => "number restrictions",
                Constructor::Inverse => "inverse properties",
            };
            format!("branching time does not have {what}")
        }
        Objection::MoreThanTwoSides => "a definition has two sides".into(),
        Objection::GeneralInclusion => {
            "branching time has no method for general inclusions, and this side is not a class name"
                .into()
        }
        Objection::MentionsNothing => {
            "`Nothing` is a negation, which branching time does not have".into()
        }
        Objection::LinearClosure => "this belongs to linear time".into(),
        Objection::BothExAndAg => {
            "`EX` and `AG` are both used, and branching time has no method for the two together"
                .into()
        }
        Objection::RigidAndDefined(class) => {
            format!("`{class}` is rigid, so it cannot have a definition")
        }
        Objection::DefinedTwice(class) => {
            format!("`{class}` is defined twice, which amounts to a general inclusion")
        }
        Objection::Cycle { class, through } => {
            format!("`{class}` is defined in terms of itself{}", way(through))
        }
        Objection::TooDeep(limit) => {
            format!("with the definitions it uses, this is nested more than {limit} levels deep")
        }
        Objection::SelfReference => {
            "this class is defined in terms of itself, and branching time has no method for cycles"
                .into()
        }
    }
}

/// `, through B, C and 7 more`
fn way(classes: &[String]) -> String {
    const SHOWN: usize = 6;
    let quoted = classes.iter().take(SHOWN).map(|class| format!("`{class}`"));
    let names = quoted.collect::<Vec<_>>().join(", ");
    match classes.len() {
        0 => String::new(),
        1..=SHOWN => format!(", through {names}"),
        length => format!(", through {names} and {} more", length - SHOWN),
    }
}

/// What to do about it, where that can be said.
fn advice(limitation: &Limitation) -> Option<&'static str> {
    let Limitation::Branching(objection) = limitation else {
        return None;
    };
    Some(match objection {
        Objection::NoDefinition(_) | Objection::GeneralInclusion | Objection::MentionsNothing => {
            "it takes `A EquivalentTo …`, `A SubClassOf …` and `Rigid: …`, for a class name A"
        }
        Objection::ForeignConstructor(_) => {
            "its classes are built from names, `and`, `some`, `EX`, `EF` and `AG`"
        }
        Objection::MoreThanTwoSides => "write one line for each class",
        Objection::LinearClosure => "in branching time a name is `Rigid:`, or free to change",
        Objection::BothExAndAg => {
            "`EF` can be used with either; `EF` in place of `EX` says less, but is decided"
        }
        Objection::RigidAndDefined(_) => {
            "make the names in the definition rigid instead; the class then never changes"
        }
        Objection::DefinedTwice(_) => {
            "a class has one `EquivalentTo`, or any number of `SubClassOf`"
        }
        Objection::Cycle { .. } => "branching time has no method for cycles",
        Objection::TooDeep(_) => "each `some`, `EX`, `EF` and `AG` is a level",
        Objection::SelfReference => {
            "inside its own definition the name is read as another class: every yes is right, but a no may be wrong"
        }
    })
}

fn advised(diagnostic: Diagnostic, limitation: &Limitation) -> Diagnostic {
    match advice(limitation) {
        Some(advice) => diagnostic.hint(advice),
        None => diagnostic,
    }
}

fn at_axiom(loaded: &Loaded, Gap { axiom, limitation }: &Gap) -> Diagnostic {
    let error = loaded.error_at(loaded.kb.origin(*axiom), limitation.to_string());
    advised(error, limitation)
}

/// An error that underlines all of `text`, which was typed.
fn at_text(text: &str, message: String) -> Diagnostic {
    crate::debugger::typed(text, Flaw::new(0..text.len(), message))
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Diagnostic {
        match refusal {
            Refusal::Unreadable(diagnostic) => diagnostic,
            Refusal::Stated { loaded, gap } => at_axiom(&loaded, &gap),
            Refusal::Typed { text, limitation } => advised(at_text(&text, limitation.to_string()), &limitation),
            Refusal::NoMoments { text } => at_text(&text, "this class has no instance, so it has no moments".into()),
            Refusal::UnknownQuery { text, name, nearest } => {
                let none_is_saved = "none is saved: write one out, as in `q(?x) := { Patient(?x) }`";
                let hint = nearest_hint(&nearest).unwrap_or(none_is_saved.into());
                at_text(&text, format!("no saved query is named `{name}`")).hint(hint)
            }
            Refusal::QueryWithoutTimeline => {
                Diagnostic::error("queries need linear time, and this knowledge base has `Time: branching`")
            }
            Refusal::CriteriaWithoutTimeline => {
                Diagnostic::error("criteria need linear time, and this knowledge base has `Time: branching`")
            }
            Refusal::NoTimeline => {
                Diagnostic::error("branching time has no timeline, but a tree of moments for each class")
            }
            Refusal::NoMinimalModel { property, axiom, place } => Diagnostic::error(format!(
                "the minimal model is not defined for `{property}`: `{axiom}` ({place}) carries anonymous elements into it"
            ))
            .hint(format!(
                "what hangs on `{property}` must be a tree without negation, or be named; `not` can go before the braces"
            )),
            Refusal::NoSql(cause) => cause.into(),
            Refusal::TooManyRewritings => {
                Diagnostic::error(format!("one pair of braces has more than {MAX_REWRITINGS} rewritings"))
                    .hint("split it: atoms that share only head variables can be joined by `and`")
            }
            Refusal::RewritingMeetsIndividual { property } => Diagnostic::error(format!(
                "this query has no rewriting: `{property} value …` leads from an anonymous element to an individual"
            ))
            .hint(format!(
                "the subject of `{property}` must be reached from the head, and no property in those braces be negated"
            )),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Diagnostic::from(self.clone()).fmt(f)
    }
}

/// In JSON a caveat is its sentence.
impl serde::Serialize for Caveat {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
