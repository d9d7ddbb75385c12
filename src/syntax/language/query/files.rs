//! The queries of `.kb` files. One may use another from any file, so they are read in three rounds.

use std::sync::Arc;

use super::formulas::QueryParser;
use super::linking::Unlinked;
use super::starts_here;
use crate::kb::query::Query;
use crate::kb::{FileId, Kb, Origin};
use crate::syntax::language::ast::Directive;
use crate::syntax::language::cursor::{Cursor, Dialect};
use crate::syntax::language::lower::Lowering;
use crate::syntax::language::names::Resolver;
use crate::syntax::language::parser;
use crate::syntax::{Flaw, Reading};

/// The queries of all files on their way into the knowledge base, once all axioms are there:
/// [`find`](Self::find) for each file, [`parse`](Self::parse) for each in the same order, and
/// [`link`](Self::link).
#[derive(Default)]
pub struct SavedQueries {
    /// No two are the same.
    names: Vec<String>,
    /// One for each name.
    heads: Vec<Head>,
    /// One for each name that the second round has come to.
    parsed: Vec<Unlinked>,
}

/// Where a query starts.
struct Head {
    start: usize,
    origin: Origin,
}

/// The prefixes that one file declares, each with its IRI.
pub struct FilePrefixes(Vec<(String, String)>);

/// A flaw, and the file that it is in.
pub struct FlawInFile {
    pub file: FileId,
    pub flaw: Flaw,
}

impl SavedQueries {
    /// Notes the names of a file's queries. A query may use a prefix that is declared below it,
    /// so those are gathered too. None if the file has no query.
    pub fn find(&mut self, reading: &mut Reading<'_>) -> Result<Option<FilePrefixes>, Flaw> {
        let found_before = self.names.len();
        let mut prefixes = Vec::new();
        let mut cursor = Cursor::for_file(reading.text, 0, Dialect::Linear);
        while cursor.next_statement() {
            let start = cursor.position();
            if starts_here(&cursor) {
                let name = cursor.name()?.written.to_string();
                if self.names.contains(&name) {
                    let message = format!("another query is already named `{name}`");
                    return Err(Flaw::new(cursor.since(start), message));
                }
                self.names.push(name);
                let origin = reading.origin(start..start);
                self.heads.push(Head { start, origin });
            } else if let Some(Directive::Prefix { prefix, iri }) =
                parser::directive(&mut cursor.clone())?
            {
                prefixes.push((prefix, iri));
            }
            cursor.skip_statement();
        }
        Ok((self.names.len() > found_before).then_some(FilePrefixes(prefixes)))
    }

    /// Parses the queries of the next file that has any.
    pub fn parse(&mut self, reading: &mut Reading<'_>, prefixes: FilePrefixes) -> Result<(), Flaw> {
        let mut resolver = Resolver::for_file(reading.kb);
        resolver.prefixes.extend(prefixes.0);
        let mut lowering = Lowering::new(reading.kb, resolver);

        let left = &self.heads[self.parsed.len()..];
        let mut by_file = left.chunk_by(|one, next| one.origin.file == next.origin.file);
        for head in by_file.next().unwrap_or_default() {
            let mut cursor = Cursor::for_file(reading.text, head.start, Dialect::Linear);
            let parser = QueryParser::new(&mut lowering, &mut reading.warnings, &self.names);
            let mut parsed = parser.with_head(&mut cursor)?;
            parsed.query.origin = Some(head.origin.clone());
            self.parsed.push(parsed);
        }
        Ok(())
    }

    /// The queries in the order in which they were found. Each is linked after those that it uses.
    pub fn link(self, kb: &Kb) -> Result<Vec<Arc<Query>>, FlawInFile> {
        let mut linked: Vec<Option<Arc<Query>>> = vec![None; self.parsed.len()];
        for first in 0..self.parsed.len() {
            // Each of these uses the next.
            let mut path = vec![first];
            while let Some(&last) = path.last() {
                let file = self.heads[last].origin.file;
                let parsed = &self.parsed[last];
                let mut calls = parsed.calls.iter();
                if let Some(call) = calls.find(|call| linked[call.target].is_none()) {
                    if let Some(start) = path.iter().position(|&user| user == call.target) {
                        let flaw = Flaw::new(call.span.clone(), self.circle(&path[start..]));
                        return Err(FlawInFile { file, flaw });
                    }
                    path.push(call.target);
                    continue;
                }

                if linked[last].is_none() {
                    let calls = parsed.calls.iter();
                    let targets: Vec<_> = calls.flat_map(|call| &linked[call.target]).collect();
                    let query = parsed.link(kb, &targets);
                    linked[last] = Some(Arc::new(query.map_err(|flaw| FlawInFile { file, flaw })?));
                }
                path.pop();
            }
        }
        Ok(linked.into_iter().flatten().collect())
    }

    /// The message for `queries` of which each uses the next, and the last the first.
    fn circle(&self, queries: &[usize]) -> String {
        let quoted = |&query: &usize| format!("`{}`", self.names[query]);
        let names: Vec<String> = queries.iter().map(quoted).collect();
        match &names[1..] {
            [] => format!("the query {} uses itself", names[0]),
            way => format!(
                "the query {} uses itself, through {}",
                names[0],
                way.join(", ")
            ),
        }
    }
}
