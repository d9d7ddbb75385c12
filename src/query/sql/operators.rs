//! The temporal operators in SQL. Each works on the ends of intervals, as its twin in `time` does.

use super::relation::{
    FAR_FUTURE, Form, Relation, agreeing, all_times, combined_keys, in_time_order, leading,
};
use super::script::{Cost, Draft, Steps};
use crate::kb::query::Tense;
use crate::time::{Diamond, Interval, Time};

impl Steps<'_> {
    /// The time `end` plus `offset`. An open end stays open, and an infinite offset opens it.
    fn moved(&mut self, end: &str, offset: Time) -> String {
        match offset.finite() {
            None => self.script.time(offset).to_string(),
            Some(0) => end.into(),
            Some(length) => {
                let length = self.script.length(length);
                let sign = if length < 0 { '-' } else { '+' };
                let sum = format!("{end} {sign} {}", length.abs());
                format!("CASE WHEN abs({end}) = {FAR_FUTURE} THEN {end} ELSE {sum} END")
            }
        }
    }

    pub fn sometime(&mut self, relation: &Relation, window: Interval) -> Relation {
        if window == Interval::ALWAYS {
            return self.diamond(relation, Diamond::Ever);
        }
        if is_constant(relation) {
            return relation.clone();
        }

        let offsets = window.mirrored();
        let lo = self.moved("t.lo", offsets.start);
        let hi = self.moved("t.hi", offsets.end);
        let columns = leading("", &relation.keys);
        self.add(Draft {
            method: "Each interval reaches as far as it can be seen through the window.",
            select: format!(
                "SELECT {columns}\n  {lo} AS lo,\n  {hi} AS hi\nFROM {} AS t",
                relation.source
            ),
            inputs: &[relation],
            keys: relation.keys.clone(),
            form: if window.start == window.end {
                relation.form
            } else {
                Form::Loose
            },
            cost: Cost::Slight,
        })
    }

    pub fn always(&mut self, relation: &Relation, window: Interval) -> Relation {
        if is_constant(relation) {
            return relation.clone();
        }
        let relation = self.merge(relation);

        // Only an open end holds an infinite side of the window, and it stays open.
        let offsets = window.mirrored();
        let mut conditions = vec!["new_lo <= new_hi".to_owned()];
        let mut end = |column: &str, offset: Time| {
            if offset.finite().is_some() {
                return self.moved(column, offset);
            }
            let open = -self.script.time(offset);
            conditions.push(format!("new_{column} = {open}"));
            column.to_owned()
        };
        let lo = end("lo", offsets.end);
        let hi = end("hi", offsets.start);

        let columns = leading("", &relation.keys);
        self.add(Draft {
            method: "Each interval shrinks to the times whose whole window lies in it.",
            select: format!(
                "SELECT {columns}new_lo AS lo, new_hi AS hi FROM (\n  \
                   SELECT {columns}\n    {lo} AS new_lo,\n    {hi} AS new_hi\n  \
                   FROM {} AS t\n\
                 ) AS t WHERE {}",
                relation.source,
                conditions.join(" AND ")
            ),
            inputs: &[&relation],
            keys: relation.keys.clone(),
            form: Form::Maximal,
            cost: Cost::Slight,
        })
    }

    pub fn diamond(&mut self, relation: &Relation, diamond: Diamond) -> Relation {
        if is_constant(relation) {
            return relation.clone();
        }
        let (method, times) = match diamond {
            Diamond::Within(limit) => {
                let distance = self.script.length(i128::from(limit) - 1).max(1);
                return self.bridge(relation, distance, "Short gaps are filled.");
            }
            Diamond::Between => (
                "From the first time to the last.",
                "min(t.lo) AS lo, max(t.hi) AS hi".into(),
            ),
            Diamond::Past => (
                "From the first time on.",
                format!("min(t.lo) AS lo, {FAR_FUTURE} AS hi"),
            ),
            Diamond::Future => (
                "Up to the last time.",
                format!("-{FAR_FUTURE} AS lo, max(t.hi) AS hi"),
            ),
            Diamond::Ever => ("At all times, if at any.", all_times()),
        };

        let mut spread = self.aggregate(relation, method, &times, "count(*) > 0");
        if diamond == Diamond::Ever {
            spread.form = Form::Timeless;
        }
        spread
    }

    pub fn first(&mut self, relation: &Relation) -> Relation {
        if is_constant(relation) {
            return Relation::empty(relation.keys.clone());
        }
        let times = "min(t.lo) AS lo, min(t.lo) AS hi";
        let has_earliest = format!("min(t.lo) > -{FAR_FUTURE}");
        self.aggregate(
            relation,
            "The earliest time, if there is one.",
            times,
            &has_earliest,
        )
    }

    /// At most one row for each tuple.
    fn aggregate(
        &mut self,
        relation: &Relation,
        method: &str,
        times: &str,
        having: &str,
    ) -> Relation {
        let columns = leading("", &relation.keys);
        let mut select = format!("SELECT {columns}{times}\nFROM {} AS t", relation.source);
        if !relation.keys.is_empty() {
            select += &format!(" GROUP BY {}", relation.keys.join(", "));
        }
        self.add(Draft {
            method,
            select: format!("{select} HAVING {having}"),
            inputs: &[relation],
            keys: relation.keys.clone(),
            form: Form::Maximal,
            cost: Cost::Heavy,
        })
    }

    /// The part of `until` or `since` that takes one step or more. `window` must start above 0.
    pub fn until(
        &mut self,
        tense: Tense,
        window: Interval,
        meanwhile: &Relation,
        reached: &Relation,
    ) -> Relation {
        let (keys, columns) = combined_keys(meanwhile, reached);
        if meanwhile.is_empty() || reached.is_empty() {
            return Relation::empty(keys);
        }
        let meanwhile = self.merge(meanwhile);
        let reached = self.merge(reached);

        let (offsets, in_reach, goal) = match tense {
            Tense::Future => (
                window.mirrored(),
                ["b.lo <= a.hi + 1", "a.lo <= b.hi"],
                "b.lo AS goal_lo, least(b.hi, a.hi + 1) AS goal_hi",
            ),
            Tense::Past => (
                window,
                ["b.lo <= a.hi", "a.lo - 1 <= b.hi"],
                "greatest(b.lo, a.lo - 1) AS goal_lo, b.hi AS goal_hi",
            ),
        };
        let lo = self.moved("goal_lo", offsets.start);
        let hi = self.moved("goal_hi", offsets.end);
        let plain = leading("", &keys);
        self.add(Draft {
            method: "The times of each run of the left side from which the right side is reached, \
                     at most one step beyond the run.",
            select: format!(
                "SELECT {plain}lo, hi FROM (\n  \
                   SELECT {plain}\n    \
                     greatest(run_lo, {lo}) AS lo,\n    \
                     least(run_hi, {hi}) AS hi\n  \
                   FROM (\n    \
                     SELECT {columns}a.lo AS run_lo, a.hi AS run_hi, {goal}\n    \
                     FROM {} AS a\n    JOIN {} AS b\n      ON {}\n  \
                   ) AS t\n\
                 ) AS t WHERE lo <= hi",
                meanwhile.source,
                reached.source,
                agreeing(&meanwhile, &reached, &in_reach)
            ),
            inputs: &[&meanwhile, &reached],
            keys,
            form: Form::Loose,
            cost: Cost::Heavy,
        })
    }

    /// A window holds `count` points if it holds some point and the one `count - 1` places on.
    /// While those two stay in the same two intervals, they are a fixed `span` apart.
    pub fn at_least(&mut self, relation: &Relation, count: u64, window: Interval) -> Relation {
        if count == 1 || relation.is_empty() {
            return self.sometime(relation, window);
        }
        let places = self.script.length(i128::from(count) - 1);
        let numbered = self.numbered(relation);

        let mut conditions = vec!["first_lo <= first_hi".to_owned()];
        if let (Some(start), Some(end)) = (window.start.finite(), window.end.finite()) {
            conditions.push(format!("span <= {}", end - start));
        }
        let last_lo = format!(
            "CASE WHEN first_lo = -{FAR_FUTURE} THEN first_lo ELSE first_lo + span END AS last_lo"
        );
        let offsets = window.mirrored();
        let lo = self.moved("last_lo", offsets.start);
        let hi = self.moved("first_hi", offsets.end);
        let back = |end: &str| {
            format!("CASE WHEN abs({end}) = {FAR_FUTURE} THEN {end} ELSE {end} - span END")
        };

        let columns = leading("", &relation.keys);
        let near = format!("b.place BETWEEN a.place AND a.place + {places}");
        self.add(Draft {
            method: "The windows that hold a time point and the one so many places on.",
            select: format!(
                "SELECT {columns}\n  {lo} AS lo,\n  {hi} AS hi\nFROM (\n  \
                   SELECT {columns}first_hi,\n    {last_lo}\n  \
                   FROM (\n    \
                     SELECT {columns}span,\n      \
                       greatest(a_lo, {}) AS first_lo,\n      \
                       least(a_hi, {}) AS first_hi\n    \
                     FROM (\n      \
                       SELECT {}a.lo AS a_lo, a.hi AS a_hi, b.lo AS b_lo, b.hi AS b_hi,\n        \
                         {places} + b.skipped - a.skipped AS span\n      \
                       FROM {source} AS a\n      JOIN {source} AS b\n        ON {}\n    \
                     ) AS t\n  \
                   ) AS t WHERE {}\n\
                 ) AS t",
                back("b_lo"),
                back("b_hi"),
                leading("a.", &relation.keys),
                agreeing(&numbered, &numbered, &[&near]),
                conditions.join(" AND "),
                source = numbered.source
            ),
            inputs: &[&numbered, &numbered],
            keys: relation.keys.clone(),
            form: Form::Loose,
            cost: Cost::Heavy,
        })
    }

    /// The maximal intervals, with two further columns.
    fn numbered(&mut self, relation: &Relation) -> Relation {
        let relation = self.merge(relation);
        let columns = leading("", &relation.keys);
        let order = in_time_order(&relation.keys);
        self.add(Draft {
            method: "Each interval with its place, and the time points in the gaps before it.",
            select: format!(
                "SELECT {columns}lo, hi, row_number() OVER ({order}) AS place,\n  \
                   CAST(sum(gap) OVER ({order}) AS BIGINT) AS skipped\n\
                 FROM (\n  \
                   SELECT {columns}lo, hi, coalesce(lo - lag(hi) OVER ({order}) - 1, 0) AS gap\n  \
                   FROM {} AS t\n\
                 ) AS t",
                relation.source
            ),
            inputs: &[&relation],
            keys: relation.keys.clone(),
            form: relation.form,
            cost: Cost::Heavy,
        })
    }
}

/// Whether it holds always or never of each tuple.
fn is_constant(relation: &Relation) -> bool {
    matches!(relation.form, Form::Empty | Form::Timeless)
}
