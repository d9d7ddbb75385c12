//! Fuzzy search for entities by label, synonym and ID, for the finder and for completion.
//!
//! Fuzzy scores take each word alone and reward scattered letters, so they only order the matches
//! of one [`Quality`].

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use nucleo::pattern::{CaseMatching, Normalization};
use nucleo::{Config, Injector, Nucleo};
use rustc_hash::FxHashSet;

use super::slips;
use crate::debugger::Debugger;
use crate::kb::{Kind, Name};
use crate::present::{Line, Part};
use crate::progress::{Progress, Stopped};
use crate::syntax::{Style, language};
use crate::tui::jobs::{Job, Workers};
use crate::tui::views::ViewContext;

/// Nobody scrolls further than this; they type more.
const SHOWN: usize = 200;
/// So many of the best fuzzy matches are looked at more closely.
const RERANKED: usize = 5000;
/// A longer ID would crowd out the label beside it.
const LONGEST_ID: usize = 29;

/// One of the ways in which an entity can be found.
#[derive(Clone, Copy)]
pub(super) struct Alias {
    pub name: Name,
    pub spelling: Spelling,
}

/// Which text of an entity an [`Alias`] is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// The title or the ID.
    Own,
    /// At this position among the synonyms.
    Synonym(usize),
}

/// How well an alias matches, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Quality {
    /// The pattern is a name for it, as one would write it in an axiom.
    Named,
    Exact,
    ExactSynonym,
    /// It has every word of the pattern.
    Words,
    /// It would have them but for a slip.
    NearMiss,
    /// It has the letters of the pattern, in order.
    Scattered,
}

/// Those among whom one is picked for a query. They are listed while nothing is typed.
pub struct People {
    pub everyone: Arc<[Name]>,
    /// Those in its answers.
    pub matching: FxHashSet<Name>,
}

/// The names of one state, matched in the background so that a keystroke never waits for them.
pub struct NameMatcher {
    pub people: Option<People>,
    nucleo: Nucleo<Alias>,
    filling: Job<()>,
    debugger: Debugger,
    workers: Workers,
    /// Without the quotes or brackets of a written name.
    pattern: String,
    /// The entity that the pattern is a name of, as it was typed.
    named: Option<Name>,
    finding_near_misses: Option<Job<Vec<Alias>>>,
    near_misses: Vec<Alias>,
    /// Interrupting the matcher means waiting for it, so a new pattern waits its turn here.
    next_pattern: Option<String>,
    /// The best first, and each entity once.
    matches: Vec<Alias>,
    is_matching: bool,
}

impl NameMatcher {
    pub fn new(context: &ViewContext) -> NameMatcher {
        let mut config = Config::DEFAULT;
        config.prefer_prefix = true;
        // One core is left for drawing.
        let threads = (rayon::current_num_threads() - 1).max(1);
        let nucleo = Nucleo::new(config, Arc::new(|| ()), Some(threads), 1);

        let injector = nucleo.injector();
        NameMatcher {
            people: None,
            nucleo,
            filling: context.spawn(move |debugger, progress| fill(&injector, debugger, progress)),
            debugger: context.debugger().clone(),
            workers: context.workers.clone(),
            pattern: String::new(),
            named: None,
            finding_near_misses: None,
            near_misses: Vec::new(),
            next_pattern: None,
            matches: Vec::new(),
            is_matching: true,
        }
    }

    pub fn search(&mut self, pattern: &str) {
        self.next_pattern = Some(pattern.into());
    }

    /// Takes in what has been matched. Returns whether more is to come.
    pub fn tick(&mut self) -> bool {
        let is_filling = self.filling.is_running();
        let mut has_changed = false;
        if (is_filling || !self.is_matching)
            && let Some(typed) = self.next_pattern.take()
        {
            self.start(&typed);
            has_changed = true;
        }
        if let Some(job) = &mut self.finding_near_misses {
            let has_ended = !job.is_running();
            if let Some(found) = job.take() {
                self.near_misses = found;
                self.finding_near_misses = None;
                has_changed = true;
            } else if has_ended && job.get().is_none() {
                self.finding_near_misses = None;
            }
        }

        let status = self.nucleo.tick(0);
        if status.changed || (has_changed && !status.running) {
            self.matches = self.ranked();
        }
        self.is_matching = is_filling || status.running;
        self.is_matching() || self.next_pattern.is_some()
    }

    fn start(&mut self, typed: &str) {
        let kb = self.debugger.kb().clone();
        self.named = language::find_name(&kb, self.debugger.lookup(), typed);

        let pattern = unquoted(typed);
        let is_longer = pattern.starts_with(&self.pattern);
        self.nucleo.pattern.reparse(
            0,
            &pattern,
            CaseMatching::Ignore,
            Normalization::Smart,
            is_longer,
        );
        self.pattern.clone_from(&pattern);

        self.near_misses.clear();
        let find = move |progress: &Progress| slips::near_misses(&kb, &pattern, progress);
        self.finding_near_misses = Some(self.workers.spawn(find));
    }

    /// Obsolete terms come after all live ones that match in earnest, unless one is named by its ID.
    fn ranked(&self) -> Vec<Alias> {
        if let Some(people) = &self.people
            && self.pattern.is_empty()
            && !people.everyone.is_empty()
        {
            let spelling = Spelling::Own;
            let first = people.everyone.iter().take(SHOWN);
            return first.map(|&name| Alias { name, spelling }).collect();
        }

        let kb = self.debugger.kb();
        let wanted = self.pattern.to_lowercase();
        let mut ranked = Vec::new();
        if let Some(name) = self.named {
            let spelling = Spelling::Own;
            let is_label = kb.names.label(name) == Some(&self.pattern);
            let quality = if is_label {
                Quality::Exact
            } else {
                Quality::Named
            };
            ranked.push((quality, Alias { name, spelling }));
        }
        for item in self.nucleo.snapshot().matched_items(..).take(RERANKED) {
            let text = item.matcher_columns[0].to_string().to_lowercase();
            ranked.push((Quality::of(&text, item.data.spelling, &wanted), *item.data));
        }
        let near_misses = self.near_misses.iter().take(RERANKED);
        ranked.extend(near_misses.map(|&alias| (Quality::NearMiss, alias)));

        ranked.sort_by_key(|&(quality, alias)| {
            let is_demoted = quality != Quality::Named && kb.obsolescence.is_obsolete(alias.name);
            (quality == Quality::Scattered, is_demoted, quality)
        });
        let mut seen = FxHashSet::default();
        let aliases = ranked.into_iter().map(|(_, alias)| alias);
        aliases
            .filter(|alias| seen.insert(alias.name))
            .take(SHOWN)
            .collect()
    }

    /// The first of `starts` from which on `text` is the beginning of some label, in any case.
    pub fn first_label_start(&self, text: &str, starts: &[usize]) -> Option<usize> {
        if starts.is_empty() {
            return None;
        }
        let names = &self.debugger.kb().names;
        let start_of = |label: &str| {
            let begins_it = |&start: &usize| {
                let beginning = label.get(..text.len() - start);
                beginning.is_some_and(|beginning| beginning.eq_ignore_ascii_case(&text[start..]))
            };
            starts.iter().copied().filter(begins_it).min()
        };
        let labels = names.all().filter_map(|name| names.label(name));
        labels.filter_map(start_of).min()
    }

    /// Whether `text` is a name as it stands.
    pub fn is_name(&self, text: &str) -> bool {
        language::find_name(self.debugger.kb(), self.debugger.lookup(), text).is_some()
    }

    /// Waits for the match, so that a key typed ahead acts on what was typed before it.
    pub fn finish(&mut self) {
        while self.tick() {
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub fn is_matching(&self) -> bool {
        self.is_matching || self.finding_near_misses.is_some()
    }

    pub fn match_count(&self) -> usize {
        self.matches.len()
    }

    pub fn get(&self, position: usize) -> Option<Name> {
        Some(self.matches.get(position)?.name)
    }

    /// The title of a match and the synonym that found it, with its kind and its ID as a note.
    pub fn line(&self, context: &ViewContext, position: usize) -> Line {
        let kb = context.kb();
        let names = &kb.names;
        let Alias { name, spelling } = self.matches[position];

        let mut parts = vec![Part::Title(name)];
        if kb.obsolescence.is_obsolete(name) {
            match kb.obsolescence.replacements(name) {
                [] => parts.push("  (obsolete)".into()),
                [first, ..] => {
                    parts.extend(["  (obsolete: use ".into(), Part::Title(*first), ")".into()]);
                }
            }
        }
        if let Spelling::Synonym(position) = spelling
            && let Some(synonym) = names.synonyms(name).nth(position)
        {
            parts.push(format!("  (also: {synonym})").into());
        }

        let mut notes = Vec::new();
        if let Some(people) = &self.people
            && people.matching.contains(&name)
        {
            notes.push("matches".to_owned());
        }
        if let Some(kind) = names.kind(name)
            && kind != Kind::Class
        {
            notes.push(kind.word().to_owned());
        }
        if names.label(name).is_some() {
            let id = context.ink(context.kb()).renderer.id(name).to_string();
            if id.len() <= LONGEST_ID {
                notes.push(id);
            }
        }
        Line::new(parts).note(notes.join("  "))
    }
}

impl Quality {
    /// Of a fuzzy match. Both texts are in lower case.
    fn of(text: &str, spelling: Spelling, pattern: &str) -> Quality {
        match spelling {
            Spelling::Own if text == pattern => Quality::Exact,
            Spelling::Synonym(_) if text == pattern => Quality::ExactSynonym,
            _ if pattern.split_whitespace().all(|word| text.contains(word)) => Quality::Words,
            _ => Quality::Scattered,
        }
    }
}

/// `typed` without the marks that a name is printed with, closed yet or not.
fn unquoted(typed: &str) -> String {
    let typed = typed.trim();
    for (opener, closer) in [('\'', '\''), ('"', '"'), ('<', '>')] {
        if let Some(inside) = typed.strip_prefix(opener) {
            return inside
                .strip_suffix(closer)
                .unwrap_or(inside)
                .replace("\\'", "'");
        }
    }
    typed.into()
}

/// Hands every alias of every entity to the matcher.
fn fill(
    injector: &Injector<Alias>,
    debugger: &Debugger,
    progress: &Progress,
) -> Result<(), Stopped> {
    let names = &debugger.kb().names;
    let renderer = debugger.renderer(debugger.kb(), Style::default());
    for name in names.all() {
        if name.is_built_in() || names.kind(name).is_none() {
            continue;
        }
        progress.check()?;

        let add = |text: &str, spelling| {
            injector.push(Alias { name, spelling }, |_, columns| {
                columns[0] = text.into();
            });
        };
        add(&renderer.title(name).to_string(), Spelling::Own);
        if names.label(name).is_some() {
            add(
                renderer.id(name).to_string().trim_matches(['<', '>']),
                Spelling::Own,
            );
        }
        for (position, synonym) in names.synonyms(name).enumerate() {
            add(synonym, Spelling::Synonym(position));
        }
    }
    Ok(())
}
