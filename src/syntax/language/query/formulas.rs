//! Parses the head of a query, and its operators down to the braces.

use super::calls::at_call;
use super::linking::{Call, Unlinked};
use super::{step_word, until_word};
use crate::kb::Id;
use crate::kb::query::{Condition, Formula, FormulaId, Length, Predicate, Query, Tense, Window};
use crate::syntax::language::cursor::Cursor;
use crate::syntax::language::lower::Lowering;
use crate::syntax::language::parser;
use crate::syntax::{Flaw, Span};
use crate::time::{Interval, Time};

const EMPTY: &str = "no time point lies between these bounds";

/// Builds one query. Each method takes what the rule of its name describes.
pub struct QueryParser<'p, 'k> {
    pub(super) lowering: &'p mut Lowering<'k>,
    pub(super) warnings: &'p mut Vec<Flaw>,
    /// Of all saved queries.
    pub(super) saved_names: &'p [String],
    /// As far as it has been read.
    pub(super) query: Query,
    pub(super) calls: Vec<Call>,
    /// For each pattern, the span of each condition.
    pub(super) condition_spans: Vec<Vec<Span>>,
}

impl<'p, 'k> QueryParser<'p, 'k> {
    pub fn new(
        lowering: &'p mut Lowering<'k>,
        warnings: &'p mut Vec<Flaw>,
        saved_names: &'p [String],
    ) -> Self {
        let query = Query {
            name: "q".into(),
            variables: Vec::new(),
            arity: 0,
            formulas: Vec::new(),
            saved: Vec::new(),
            origin: None,
        };
        QueryParser {
            lowering,
            warnings,
            saved_names,
            query,
            calls: Vec::new(),
            condition_spans: Vec::new(),
        }
    }

    pub fn with_head(mut self, cursor: &mut Cursor<'_>) -> Result<Unlinked, Flaw> {
        self.head(cursor)?;
        self.body(cursor)
    }

    pub fn without_head(self, cursor: &mut Cursor<'_>) -> Result<Unlinked, Flaw> {
        let mut parsed = self.body(cursor)?;
        parsed.query.arity = parsed.query.variables.len().min(1);
        Ok(parsed)
    }

    fn body(mut self, cursor: &mut Cursor<'_>) -> Result<Unlinked, Flaw> {
        self.disjunction(cursor)?;
        if !cursor.at_end() {
            return Err(cursor.expected("`and`, `or`, `until`, `since` or the end of the query"));
        }
        Ok(Unlinked {
            query: self.query,
            calls: self.calls,
            condition_spans: self.condition_spans,
        })
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        self.query.name = cursor.name()?.written.to_string();
        cursor.expect("(")?;
        while !cursor.eat(")") {
            if self.query.arity > 0 && !cursor.eat(",") {
                return Err(cursor.expected("`,` or `)`"));
            }
            let start = cursor.position();
            if self.variable(cursor)?.index() < self.query.arity {
                let message = "this variable is in the head already";
                return Err(Flaw::new(cursor.since(start), message));
            }
            self.query.arity += 1;
        }
        cursor
            .expect(":=")
            .map_err(|flaw| flaw.hint("a query is written `q(?x) := { Patient(?x) }`"))
    }

    fn add(&mut self, formula: Formula) -> FormulaId {
        self.query.formulas.push(formula);
        self.query.root()
    }

    /// A part that is alone stays as it is.
    fn join(
        &mut self,
        parts: Vec<FormulaId>,
        operator: fn(Vec<FormulaId>) -> Formula,
    ) -> FormulaId {
        match parts[..] {
            [only] => only,
            _ => self.add(operator(parts)),
        }
    }

    fn disjunction(&mut self, cursor: &mut Cursor<'_>) -> Result<FormulaId, Flaw> {
        let mut parts = vec![self.conjunction(cursor)?];
        while cursor.eat_operator("or", "∨") {
            parts.push(self.conjunction(cursor)?);
        }
        Ok(self.join(parts, Formula::Or))
    }

    fn conjunction(&mut self, cursor: &mut Cursor<'_>) -> Result<FormulaId, Flaw> {
        let mut parts = vec![self.until(cursor)?];
        while cursor.eat_operator("and", "∧") {
            parts.push(self.until(cursor)?);
        }
        Ok(self.join(parts, Formula::And))
    }

    /// `until` and `since` group to the right.
    fn until(&mut self, cursor: &mut Cursor<'_>) -> Result<FormulaId, Flaw> {
        let meanwhile = self.operand(cursor)?;
        let start = cursor.position();
        let Some(tense) = eat_tense(cursor, until_word) else {
            return Ok(meanwhile);
        };

        let window = self.window(cursor)?;
        if window.start.points < Time::ZERO {
            let message = "`until` and `since` take no bound below 0";
            let hint = "`since[3,9]` already looks back, by 3 to 9 time points";
            return Err(Flaw::new(cursor.since(start), message).hint(hint));
        }

        let reached = cursor.nested(|cursor| self.until(cursor))?;
        Ok(self.add(Formula::Until {
            tense,
            window,
            meanwhile,
            reached,
        }))
    }

    fn operand(&mut self, cursor: &mut Cursor<'_>) -> Result<FormulaId, Flaw> {
        cursor.nested(|cursor| {
            if cursor.eat("(") {
                let inner = self.disjunction(cursor)?;
                cursor.expect(")")?;
                Ok(inner)
            } else {
                let formula = self.unbracketed_operand(cursor)?;
                Ok(self.add(formula))
            }
        })
    }

    fn unbracketed_operand(&mut self, cursor: &mut Cursor<'_>) -> Result<Formula, Flaw> {
        let formula = if at_call(cursor) {
            self.call(cursor)?
        } else if cursor.eat("{") {
            Formula::Pattern(self.pattern(cursor)?)
        } else if cursor.eat_operator("not", "¬") {
            Formula::Not(self.operand(cursor)?)
        } else if let Some(tense) = eat_tense(cursor, step_word) {
            Formula::Step(tense, self.operand(cursor)?)
        } else if cursor.eat_word("sometime") {
            Formula::Sometime(self.window(cursor)?, self.operand(cursor)?)
        } else if cursor.eat_word("always") {
            Formula::Always(self.window(cursor)?, self.operand(cursor)?)
        } else if let Some(diamond) = parser::diamond(cursor)? {
            Formula::Diamond(self.lowering.diamond(&diamond)?, self.operand(cursor)?)
        } else if cursor.eat_word("first") {
            Formula::First(self.operand(cursor)?)
        } else if cursor.eat_word("atleast") {
            self.at_least(cursor)?
        } else if cursor.eat_word("during") {
            Formula::During(self.period(cursor)?)
        } else if cursor.eat_word("latest") {
            self.latest(cursor)?
        } else if cursor.eat_word("true") {
            Formula::Constant(true)
        } else if cursor.eat_word("false") {
            Formula::Constant(false)
        } else {
            self.call(cursor)?
        };
        Ok(formula)
    }

    /// What follows `atleast`.
    fn at_least(&mut self, cursor: &mut Cursor<'_>) -> Result<Formula, Flaw> {
        const FORM: &str = "write `atleast 3 in [-1y,0]` before what is to be counted";

        let written = cursor.scalar("a count").map_err(|flaw| flaw.hint(FORM))?;
        let Ok(count @ 1..) = written.text.parse::<u64>() else {
            let message = "a count is a whole number from 1 up that fits in 64 bits";
            return Err(Flaw::new(written.span, message).hint(FORM));
        };
        if !cursor.eat_word("in") {
            return Err(cursor.expected("`in`").hint(FORM));
        }
        Ok(Formula::AtLeast {
            count,
            window: self.window(cursor)?,
            part: self.operand(cursor)?,
        })
    }

    /// What follows `latest`.
    fn latest(&mut self, cursor: &mut Cursor<'_>) -> Result<Formula, Flaw> {
        const FORM: &str = "write `latest[1y] { systolic(?x) >= 130 }`, or `latest[inf]`";

        let start = cursor.position();
        cursor.expect("[").map_err(|flaw| flaw.hint(FORM))?;
        let within = self.bound(cursor)?;
        cursor.expect("]").map_err(|flaw| flaw.hint(FORM))?;
        if within.points < Time::ZERO {
            let message = "`latest` takes no length below 0, since it already looks back";
            return Err(Flaw::new(cursor.since(start), message).hint(FORM));
        }

        let start = cursor.position();
        cursor.expect("{").map_err(|flaw| flaw.hint(FORM))?;
        let pattern = self.pattern(cursor)?;
        let value = |condition: &Condition| match condition.predicate {
            Predicate::Value(property, subject, ..) => Some((property, subject)),
            _ => None,
        };
        let first = value(&pattern[0]);
        match first {
            Some((property, subject)) if pattern.iter().all(|other| value(other) == first) => {
                Ok(Formula::Latest {
                    within,
                    property,
                    subject,
                    part: self.add(Formula::Pattern(pattern)),
                })
            }
            _ => {
                let message = "the braces of `latest` hold only comparisons of one value";
                Err(Flaw::new(cursor.since(start), message).hint(FORM))
            }
        }
    }

    /// What follows `during`.
    fn period(&mut self, cursor: &mut Cursor<'_>) -> Result<Interval, Flaw> {
        const FORM: &str = "give two times, the earlier first, as in `during[2010-01-01,inf]`";

        let position = cursor.position();
        cursor.expect("[").map_err(|flaw| flaw.hint(FORM))?;
        let start = self.time(cursor)?;
        cursor.expect(",").map_err(|flaw| flaw.hint(FORM))?;
        let end = self.time(cursor)?;
        cursor.expect("]")?;

        Interval::new(start, end).ok_or_else(|| Flaw::new(cursor.since(position), EMPTY).hint(FORM))
    }

    fn time(&mut self, cursor: &mut Cursor<'_>) -> Result<Time, Flaw> {
        let time = cursor.scalar("a time such as 2010-01-31, 7 or inf")?;
        match infinity(&time.text) {
            Some(infinity) => Ok(infinity),
            None => self.lowering.time(&time),
        }
    }

    fn window(&mut self, cursor: &mut Cursor<'_>) -> Result<Window, Flaw> {
        let position = cursor.position();
        cursor
            .expect("[")
            .map_err(|flaw| flaw.hint("give two bounds, as in `[-6,0]`, `[0,inf]` or `[-1y,0]`"))?;
        let start = self.bound(cursor)?;
        cursor.expect(",")?;
        let end = self.bound(cursor)?;
        cursor.expect("]")?;

        if Interval::new(start.points, end.points).is_none() {
            let hint = "write the smaller first; the past is negative, as in `[-6,0]`";
            return Err(Flaw::new(cursor.since(position), EMPTY).hint(hint));
        }
        Ok(Window { start, end })
    }

    fn bound(&mut self, cursor: &mut Cursor<'_>) -> Result<Length, Flaw> {
        let bound = cursor.scalar("a bound such as -6, 180d or inf")?;
        match infinity(&bound.text) {
            Some(points) => Ok(Length {
                points,
                written: None,
            }),
            None => self.lowering.length(&bound),
        }
    }
}

fn infinity(text: &str) -> Option<Time> {
    match text {
        "-inf" => Some(Time::NEG_INF),
        "inf" | "+inf" => Some(Time::INF),
        _ => None,
    }
}

/// Takes an operator that has a `word` for each tense.
fn eat_tense(cursor: &mut Cursor<'_>, word: fn(Tense) -> &'static str) -> Option<Tense> {
    [Tense::Future, Tense::Past]
        .into_iter()
        .find(|&tense| cursor.eat_word(word(tense)))
}
