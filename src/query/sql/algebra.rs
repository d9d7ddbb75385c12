//! Union, projection, join and difference of timed relations, and the merging that they need.

use super::relation::{
    FAR_FUTURE, Form, Relation, agreeing, combined_keys, in_time_order, leading,
};
use super::script::{Cost, Draft, Steps};
use crate::time::Intervals;

const WHOLE_FRAME: &str = "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";

impl Steps<'_> {
    /// Rows that are known now. Each has an expression for each key, and no two have the same.
    pub fn listed(&mut self, keys: Vec<String>, rows: &[(Vec<String>, Intervals)]) -> Relation {
        let mut lines = Vec::new();
        for (cells, times) in rows {
            for interval in times.iter() {
                let lo = self.script.time(interval.start);
                let hi = self.script.time(interval.end);
                lines.push(format!("  ({}{lo}, {hi})", leading("", cells)));
            }
        }
        if lines.is_empty() {
            return Relation::empty(keys);
        }

        let is_timeless = rows.iter().all(|(_, times)| times.is_always());
        let columns = leading("", &keys);
        self.add(Draft {
            method: "As elucid has it.",
            select: format!(
                "SELECT {columns}CAST(lo AS BIGINT) AS lo, CAST(hi AS BIGINT) AS hi FROM (VALUES\n\
                 {}\n) AS t ({columns}lo, hi)",
                lines.join(",\n")
            ),
            inputs: &[],
            keys,
            form: if is_timeless {
                Form::Timeless
            } else {
                Form::Maximal
            },
            cost: Cost::Slight,
        })
    }

    /// A view as a step of its own, so that it has a comment.
    pub fn named(&mut self, view: &Relation, method: &str) -> Relation {
        let columns = leading("", &view.keys);
        self.add(Draft {
            method,
            select: format!("SELECT {columns}lo, hi FROM {} AS t", view.source),
            inputs: &[view],
            keys: view.keys.clone(),
            form: view.form,
            cost: Cost::Slight,
        })
    }

    /// `parts` must all have `keys`, in any order.
    pub fn union(&mut self, keys: Vec<String>, mut parts: Vec<Relation>) -> Relation {
        parts.retain(|part| !part.is_empty());
        match &parts[..] {
            [] => return Relation::empty(keys),
            [only] if only.keys == keys => return only.clone(),
            _ => {}
        }

        let columns = leading("", &keys);
        let select = |part: &Relation| format!("SELECT {columns}lo, hi FROM {} AS t", part.source);
        let selects: Vec<String> = parts.iter().map(select).collect();
        let (joint, form) = if parts.iter().all(|part| part.form == Form::Timeless) {
            ("\nUNION\n", Form::Timeless)
        } else {
            ("\nUNION ALL\n", Form::Loose)
        };
        self.add(Draft {
            method: "Any of these.",
            select: selects.join(joint),
            inputs: &parts.iter().collect::<Vec<_>>(),
            keys,
            form,
            cost: Cost::Slight,
        })
    }

    /// With only those of its keys that are `wanted`.
    pub fn project(&mut self, relation: &Relation, wanted: &[String]) -> Relation {
        let mut keys = relation.keys.clone();
        keys.retain(|key| wanted.contains(key));
        if keys.len() == relation.keys.len() {
            return relation.clone();
        }
        if relation.is_empty() {
            return Relation::empty(keys);
        }

        let (distinct, form) = match relation.form {
            Form::Timeless => ("DISTINCT ", Form::Timeless),
            _ => ("", Form::Loose),
        };
        let columns = leading("", &keys);
        self.add(Draft {
            method: "Whatever the other columns are.",
            select: format!(
                "SELECT {distinct}{columns}lo, hi FROM {} AS t",
                relation.source
            ),
            inputs: &[relation],
            keys,
            form,
            cost: Cost::Slight,
        })
    }

    /// The same times, as maximal intervals.
    pub fn merge(&mut self, relation: &Relation) -> Relation {
        if relation.form != Form::Loose {
            return relation.clone();
        }
        self.bridge(relation, 1, "Intervals that overlap or touch are merged.")
    }

    /// Merges the intervals of a tuple wherever one starts at most `distance` after another ends.
    /// Only the rows that start a run are kept, and each ends as far as those before the next reach.
    pub fn bridge(&mut self, relation: &Relation, distance: i128, method: &str) -> Relation {
        let columns = leading("", &relation.keys);
        let order = in_time_order(&relation.keys);
        let reach = reach(&relation.keys);
        let source = &relation.source;
        self.add(Draft {
            method,
            select: format!(
                "SELECT {columns}lo, coalesce(lead(reach) OVER ({order}), last_hi) AS hi FROM (\n  \
                   SELECT {columns}lo, hi,\n    {reach} AS reach,\n    \
                     max(hi) OVER ({order} {WHOLE_FRAME}) AS last_hi\n  \
                   FROM {source} AS t\n\
                 ) AS t WHERE reach IS NULL OR lo - {distance} > reach"
            ),
            inputs: &[relation],
            keys: relation.keys.clone(),
            form: Form::Maximal,
            cost: Cost::Heavy,
        })
    }

    /// The natural join, at the times at which both hold.
    pub fn join(&mut self, a: &Relation, b: &Relation) -> Relation {
        let (keys, columns) = combined_keys(a, b);
        let draft = |a: &Relation, b: &Relation, times: &str, overlap: &[&str]| {
            let agreeing = agreeing(a, b, overlap);
            format!(
                "SELECT {columns}{times}\nFROM {} AS a\nJOIN {} AS b\n  ON {agreeing}",
                a.source, b.source
            )
        };

        let mut a = a.clone();
        let mut b = b.clone();
        let (select, form) = match (a.form, b.form) {
            (Form::Empty, _) | (_, Form::Empty) => return Relation::empty(keys),
            (form, Form::Timeless) => (draft(&a, &b, "a.lo, a.hi", &[]), form),
            (Form::Timeless, form) => (draft(&a, &b, "b.lo, b.hi", &[]), form),
            _ => {
                a = self.merge(&a);
                b = self.merge(&b);
                let times = "greatest(a.lo, b.lo) AS lo, least(a.hi, b.hi) AS hi";
                let overlap = ["a.lo <= b.hi", "b.lo <= a.hi"];
                (draft(&a, &b, times, &overlap), Form::Maximal)
            }
        };
        self.add(Draft {
            method: "Both at once.",
            select,
            inputs: &[&a, &b],
            keys,
            form,
            cost: Cost::Heavy,
        })
    }

    /// `a` at the times at which `b` does not hold. `a` must have all the keys of `b`.
    pub fn subtract(&mut self, a: &Relation, b: &Relation) -> Relation {
        if a.is_empty() || b.is_empty() {
            return a.clone();
        }
        if b.form != Form::Timeless {
            let a = self.merge(a);
            let gaps = self.gaps(b, &a);
            return self.join(&a, &gaps);
        }

        self.add(Draft {
            method: "The one and not the other.",
            select: format!(
                "SELECT {}a.lo, a.hi FROM {} AS a\nWHERE NOT EXISTS (SELECT 1 FROM {} AS b WHERE {})",
                leading("a.", &a.keys),
                a.source,
                b.source,
                agreeing(a, b, &[])
            ),
            inputs: &[a, b],
            keys: a.keys.clone(),
            form: a.form,
            cost: Cost::Heavy,
        })
    }

    /// When `relation` does not hold, for the tuples of `among`. For others, some gaps are missing.
    fn gaps(&mut self, relation: &Relation, among: &Relation) -> Relation {
        let columns = leading("", &relation.keys);
        let reach = reach(&relation.keys);
        let beyond = FAR_FUTURE + 1;
        self.add(Draft {
            method: "The gaps in what must not hold. A row beyond the end of time closes the last.",
            select: format!(
                "SELECT {columns}t.reach + 1 AS lo, t.lo - 1 AS hi FROM (\n  \
                   SELECT {columns}lo,\n    coalesce({reach}, -{beyond}) AS reach\n  \
                   FROM (\n    \
                     SELECT {columns}lo, hi FROM {} AS t\n    \
                     UNION ALL\n    \
                     SELECT DISTINCT {columns}{beyond} AS lo, {beyond} AS hi FROM {} AS t\n  \
                   ) AS t\n\
                 ) AS t WHERE t.reach + 1 < t.lo",
                relation.source, among.source
            ),
            inputs: &[relation, among],
            keys: relation.keys.clone(),
            form: Form::Maximal,
            cost: Cost::Heavy,
        })
    }
}

/// The latest end among the earlier rows of the same tuple.
fn reach(keys: &[String]) -> String {
    let order = in_time_order(keys);
    format!("max(hi) OVER ({order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)")
}
