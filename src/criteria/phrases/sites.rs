//! Phrases that say where a finding is, as `that involves the skin` does.

use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::cues;
use crate::criteria::quantities::{self, Scanner};
use crate::criteria::vocabulary::{Category, Site};

const INVOLVING: &str = "\
    involves|involve|involving|involvement of|affects|affect|affecting|located in|located on|\
    located at";

/// Sites, of which a finding has some or none.
#[derive(Clone, Debug)]
pub struct Involvement {
    /// At least one.
    pub sites: Vec<Site>,
    pub presence: Presence,
}

/// Whether a finding must be at a site, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Present,
    Absent,
}

impl Chunker<'_> {
    /// The one that starts at `at`, just after a finding.
    pub(super) fn involvement(&self, at: usize) -> Option<Phrase> {
        let finding = self.phrases.last()?.sense()?;
        if finding.category != Category::Finding {
            return None;
        }

        let mut scanner = Scanner::new(&self.words[at..]);
        let is_bare = scanner.eat("of|in");
        scanner.eat("that|which|but");
        scanner.eat("does|do|is|with");
        let presence = if scanner.eat("not|no|without") {
            Presence::Absent
        } else {
            Presence::Present
        };
        let has_verb = scanner.eat(INVOLVING);
        let mut sites = vec![self.site(at, &mut scanner)?];
        while let Some(site) = scanner.attempt(|scanner| {
            scanner.require(", or|or|,")?;
            self.site(at, scanner)
        }) {
            sites.push(site);
        }

        // With just `of`, a query that no class can match would pass for an answer.
        let taxonomy = self.background.taxonomy;
        let known = &self.background.vocabulary.sites;
        let is_known = |site: &Site| known.has_kind_at(taxonomy, finding.class, site.class);
        let is_said = has_verb || scanner.eat("involvement");
        if !is_said && (!is_bare || !sites.iter().all(is_known)) {
            return None;
        }

        let involvement = PhraseKind::Site(Involvement { sites, presence });
        let mut phrase = self.phrase(at..at + scanner.position(), involvement);
        phrase.note = Some("a site counts only where the ontology or a record states it".into());
        Some(phrase)
    }

    /// Takes the name of a site, if no other name goes on from it. `scanner` started at `origin`.
    fn site(&self, origin: usize, scanner: &mut Scanner<'_>) -> Option<Site> {
        scanner.eat("the");
        let start = origin + scanner.position();
        let mut ends = (start + 1..=self.limit_of_name(start)).rev();
        let (site, end) = ends.find_map(|end| {
            if self.is_joining_word(end - 1) {
                return None;
            }
            Some((self.background.site(&self.mended[start..end])?, end))
        })?;

        let rest = &self.words[end..];
        let is_whole = rest.first().is_none_or(|next| next.text == "involvement")
            || cues::find(rest).is_some()
            || quantities::time(rest).is_some();
        for _ in start..end {
            scanner.skip();
        }
        is_whole.then_some(site)
    }
}
