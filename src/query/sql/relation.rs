//! Timed relations in SQL.
//!
//! A row has some keys, which are mostly individuals, and the time points from `lo` to `hi`. An
//! open end is a number beyond all times, so that plain comparisons work on it.

use super::script::StepId;

/// An open `hi`. An open `lo` is its negative.
pub const FAR_FUTURE: i128 = 8_000_000_000_000_000_000;

/// The keys of a class or a property before they are bound to the terms of an atom.
pub const SUBJECT: &str = "subject";
pub const OBJECT: &str = "object";
/// A key that is a position in some list, and not an individual.
pub const ITEM: &str = "item";

/// The tuples of which something holds, and when.
#[derive(Clone, Debug)]
pub struct Relation {
    /// What stands for it after `FROM`, where it needs an alias.
    pub source: String,
    pub reads: Vec<StepId>,
    /// Its columns, but for `lo` and `hi`.
    pub keys: Vec<String>,
    pub form: Form,
    /// What `source` spells out, unless that is the name of a step.
    pub view: Option<View>,
}

/// A `SELECT` that only picks rows and names columns.
#[derive(Clone, Debug)]
pub struct View {
    from: String,
    /// Each key with its expression.
    keys: Vec<(String, String)>,
    conditions: Vec<String>,
}

impl View {
    fn select(&self) -> String {
        let column = |(key, value): &(String, String)| {
            if key == value {
                format!("{key}, ")
            } else {
                format!("{value} AS {key}, ")
            }
        };
        let columns: String = self.keys.iter().map(column).collect();
        let mut select = format!("SELECT {columns}lo, hi FROM {} AS t", self.from);
        if !self.conditions.is_empty() {
            select += &format!(" WHERE {}", self.conditions.join(" AND "));
        }
        select
    }

    /// With only `keys`, if each is one of its own under some name.
    fn narrowed(&self, keys: &[(String, String)]) -> Option<View> {
        let resolved = |(key, own): &(String, String)| {
            let (_, value) = self.keys.iter().find(|(name, _)| name == own)?;
            Some((key.clone(), value.clone()))
        };
        Some(View {
            keys: keys.iter().map(resolved).collect::<Option<_>>()?,
            ..self.clone()
        })
    }
}

/// What is known of the rows of a [`Relation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// There are none, whatever the tables hold. No step reads such a relation.
    Empty,
    /// There is one for each tuple, and it covers all times.
    Timeless,
    /// Those of one tuple neither overlap nor touch.
    Maximal,
    Loose,
}

impl Relation {
    pub fn empty(keys: Vec<String>) -> Relation {
        Relation {
            source: String::new(),
            reads: Vec::new(),
            keys,
            form: Form::Empty,
            view: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.form == Form::Empty
    }

    pub fn has_all(&self, keys: &[String]) -> bool {
        keys.iter().all(|key| self.keys.contains(key))
    }

    /// With other `keys`, each given as an expression over its own, and only the rows that meet
    /// `conditions`. Tuples that differ must still do so. It takes no step.
    pub fn viewed(&self, keys: &[(String, String)], conditions: &[String]) -> Relation {
        let narrowed = match &self.view {
            Some(view) if conditions.is_empty() => view.narrowed(keys),
            _ => None,
        };
        let view = narrowed.unwrap_or_else(|| View {
            from: self.source.clone(),
            keys: keys.to_vec(),
            conditions: conditions.to_vec(),
        });
        Relation {
            source: format!("({})", view.select()),
            reads: self.reads.clone(),
            keys: keys.iter().map(|(key, _)| key.clone()).collect(),
            form: self.form,
            view: Some(view),
        }
    }

    /// With only `keys`, on the same terms.
    pub fn only(&self, keys: &[&str], conditions: &[String]) -> Relation {
        let keys: Vec<_> = keys.iter().map(|&key| (key.into(), key.into())).collect();
        self.viewed(&keys, conditions)
    }

    /// With `keys` as the names of its own, in order.
    pub fn renamed(&self, keys: &[&str]) -> Relation {
        let names = keys.iter().map(|&key| key.to_owned());
        self.viewed(&names.zip(self.keys.clone()).collect::<Vec<_>>(), &[])
    }
}

pub fn keys(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

/// `a.x, a.y, `: what stands before the times in a list of columns.
pub fn leading(alias: &str, keys: &[String]) -> String {
    keys.iter().map(|key| format!("{alias}{key}, ")).collect()
}

/// `lo` and `hi` for all times.
pub fn all_times() -> String {
    format!("-{FAR_FUTURE} AS lo, {FAR_FUTURE} AS hi")
}

/// The inside of an `OVER` that goes through the rows of each tuple in the order of time.
pub fn in_time_order(keys: &[String]) -> String {
    if keys.is_empty() {
        "ORDER BY lo, hi".into()
    } else {
        format!("PARTITION BY {} ORDER BY lo, hi", keys.join(", "))
    }
}

/// That `a` and `b` agree on the keys that they share, and meet `further` conditions.
pub fn agreeing(a: &Relation, b: &Relation, further: &[&str]) -> String {
    let shared = a.keys.iter().filter(|key| b.keys.contains(key));
    let mut conditions: Vec<String> = shared.map(|key| format!("a.{key} = b.{key}")).collect();
    conditions.extend(keys(further));
    if conditions.is_empty() {
        return "TRUE".into();
    }
    conditions.join(" AND ")
}

/// The keys of both, and the list that selects them from `a` and `b`.
pub fn combined_keys(a: &Relation, b: &Relation) -> (Vec<String>, String) {
    let mut further = b.keys.clone();
    further.retain(|key| !a.keys.contains(key));
    let columns = leading("a.", &a.keys) + &leading("b.", &further);
    ([&a.keys[..], &further].concat(), columns)
}
