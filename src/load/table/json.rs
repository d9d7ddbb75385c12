//! JSON lines as a table: a column is a dotted path, and an array gives a row for each element.
//!
//! ```text
//! {"id": "a", "coding": [{"system": "x", "code": "1"}, {"system": "y", "code": "2"}]}
//!
//! id   coding.system   coding.code
//! a    x               1
//! a    y               2
//! ```
//!
//! Paths through one array stay on one element, and separate arrays give every combination. What
//! is absent, `null` or an empty array is an empty cell. Each statement has rows of its own, so
//! the arrays that another one names do not repeat them.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::layout::{Place, RowVisitor};
use crate::load::{JsonFault, RowFault};
use crate::syntax::language::Form;

/// How many rows one line may give to one statement.
const MAX_ROWS: usize = 100_000;

/// How many steps a path may have, counting those into arrays.
const MAX_DEPTH: usize = 64;

/// The paths that the statements of a table name.
pub struct JsonLayout {
    /// Those of all statements, so that a line is parsed once.
    wanted: PathTree,
    statements: Vec<StatementPaths>,
}

struct StatementPaths {
    paths: PathTree,
    columns: Vec<String>,
}

/// Paths with their common beginnings merged.
#[derive(Default)]
struct PathTree {
    /// The column whose path ends here.
    column: Option<usize>,
    members: Vec<(String, PathTree)>,
}

/// As much of a JSON value as some path looks at.
enum Found<'t> {
    /// A string, or a number or a truth value as it is written. `null` is empty.
    Scalar(Cow<'t, str>),
    Object(Vec<(Cow<'t, str>, Found<'t>)>),
    Array(Vec<Found<'t>>),
}

/// Whether `text` starts as a JSON object does, perhaps in an array. No header of a table does.
pub fn starts(text: &str) -> bool {
    let text = text.trim_start();
    let text = text.strip_prefix('[').unwrap_or(text).trim_start();
    let members = text.strip_prefix('{').map(str::trim_start);
    members.is_some_and(|members| members.starts_with(['"', '}']))
}

impl JsonLayout {
    pub fn new(forms: &[&Form]) -> JsonLayout {
        let mut wanted = PathTree::default();
        let mut statements = Vec::new();
        for form in forms {
            let columns = form.selection.columns.clone();
            let mut paths = PathTree::default();
            for (column, path) in columns.iter().enumerate() {
                paths.add(path).column = Some(column);
                wanted.add(path);
            }
            statements.push(StatementPaths { paths, columns });
        }
        JsonLayout { wanted, statements }
    }

    pub fn visit(&self, text: &str, visitor: &mut impl RowVisitor) {
        let mut offset = 0;
        for (line, raw) in text.split('\n').enumerate() {
            // Joined files may each have a byte order mark.
            let object = raw.trim_start_matches('\u{feff}').trim();
            if !object.is_empty() {
                visitor.record(Place {
                    line: line as u32,
                    offset: offset as u32,
                });
                self.visit_object(object, visitor);
            }
            offset += raw.len() + 1;
        }
    }

    fn visit_object(&self, object: &str, visitor: &mut impl RowVisitor) {
        if !object.starts_with('{') {
            return visitor.fault(None, RowFault::Json(JsonFault::NoObject));
        }
        let found = match self.wanted.find(object, 0) {
            Ok(found) => found,
            Err(fault) => return visitor.fault(None, RowFault::Json(fault)),
        };

        for (position, statement) in self.statements.iter().enumerate() {
            let mut rows = vec![vec![""; statement.columns.len()]];
            match statement.fill(&statement.paths, &found, &mut rows) {
                Ok(()) => {
                    for row in &rows {
                        visitor.row(position, row);
                    }
                }
                Err(fault) => visitor.fault(Some(position), RowFault::Json(fault)),
            }
        }
    }
}

impl StatementPaths {
    /// Puts what `paths` lead to in `found` into each of `rows`, which multiply at an array.
    fn fill<'f>(
        &self,
        paths: &PathTree,
        found: &'f Found<'_>,
        rows: &mut Vec<Vec<&'f str>>,
    ) -> Result<(), JsonFault> {
        match (found, paths.column) {
            (Found::Scalar(text), Some(column)) => {
                for row in rows {
                    row[column] = text.trim();
                }
            }
            (Found::Scalar(_), None) => {}
            (Found::Object(_), Some(column)) => {
                let path = self.columns[column].clone();
                return Err(JsonFault::NoValue { path });
            }
            (Found::Object(members), None) => {
                for (key, member) in members {
                    if let Some(paths) = paths.member(key) {
                        self.fill(paths, member, rows)?;
                    }
                }
            }
            (Found::Array(elements), _) if elements.is_empty() => {}
            (Found::Array(elements), _) => {
                let before = std::mem::take(rows);
                for element in elements {
                    let mut own = before.clone();
                    self.fill(paths, element, &mut own)?;
                    rows.append(&mut own);
                    if rows.len() > MAX_ROWS {
                        return Err(JsonFault::TooManyRows { limit: MAX_ROWS });
                    }
                }
            }
        }
        Ok(())
    }
}

impl PathTree {
    /// Gives the place where `path` ends. Past the deepest that is read, the rest is one key.
    fn add(&mut self, path: &str) -> &mut PathTree {
        let mut tree = self;
        for key in path.splitn(MAX_DEPTH, '.') {
            let known = tree.members.iter().position(|(known, _)| known == key);
            let position = known.unwrap_or_else(|| {
                tree.members.push((key.into(), PathTree::default()));
                tree.members.len() - 1
            });
            tree = &mut tree.members[position].1;
        }
        tree
    }

    fn member(&self, key: &str) -> Option<&PathTree> {
        let (_, paths) = self.members.iter().find(|(known, _)| known == key)?;
        Some(paths)
    }

    /// What these paths look at in the value `raw`, which `depth` steps have led to.
    fn find<'t>(&self, raw: &'t str, depth: usize) -> Result<Found<'t>, JsonFault> {
        if depth > MAX_DEPTH {
            return Err(JsonFault::TooDeep { limit: MAX_DEPTH });
        }
        Ok(match raw.as_bytes().first() {
            Some(b'{') => Found::Object(self.find_members(raw, depth)?),
            Some(b'[') => {
                let elements: Vec<&RawValue> = parse(raw)?;
                let found = elements.iter().map(|own| self.find(own.get(), depth + 1));
                Found::Array(found.collect::<Result<_, _>>()?)
            }
            Some(b'"') => Found::Scalar(parse::<Text<'_>>(raw)?.0),
            _ if raw == "null" => Found::Scalar("".into()),
            _ => Found::Scalar(raw.into()),
        })
    }

    fn find_members<'t>(
        &self,
        object: &'t str,
        depth: usize,
    ) -> Result<Vec<(Cow<'t, str>, Found<'t>)>, JsonFault> {
        let Members(members) = parse(object)?;
        let mut found = Vec::new();
        for (Text(key), value) in members {
            let Some(paths) = self.member(&key) else {
                continue;
            };
            if found.iter().any(|(earlier, _)| *earlier == key) {
                return Err(JsonFault::RepeatedKey { key: key.into() });
            }
            found.push((key, paths.find(value.get(), depth + 1)?));
        }
        Ok(found)
    }
}

fn parse<'t, T: Deserialize<'t>>(raw: &'t str) -> Result<T, JsonFault> {
    serde_json::from_str(raw).map_err(|error| {
        if error.is_eof() {
            return JsonFault::NoObject;
        }
        // The message ends in a place, whose line is always the first.
        let message = error.to_string();
        let what = message.split(" at line ").next().unwrap_or_default();
        JsonFault::Malformed(what.into())
    })
}

/// A JSON string, which is copied only if it has an escape.
#[derive(Deserialize)]
struct Text<'t>(#[serde(borrow)] Cow<'t, str>);

/// The members of a JSON object in their order, with their values left as text.
struct Members<'t>(Vec<(Text<'t>, &'t RawValue)>);

impl<'t> Deserialize<'t> for Members<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Members<'t>, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'t> Visitor<'t> for Members<'t> {
    type Value = Members<'t>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'t>>(mut self, mut map: M) -> Result<Members<'t>, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
