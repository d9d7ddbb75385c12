//! In `renal or hepatic disease` and `hepatitis B or C`, a member borrows words from its neighbour.
//!
//! A *run* is a stretch of phrases that could be a name, given by their positions.

use std::ops::Range;

use super::classes::LONGEST_TERM;
use super::{Chunker, Phrase, PhraseKind};
use crate::criteria::cues::{self, Cue};
use crate::criteria::vocabulary::{Breadth, Category, WordOrder};
use crate::criteria::words::Form;

/// Of the beginnings, and of the endings, that are tried for one run.
const MOST_LOANS: usize = 2 * LONGEST_TERM;

/// After another name these stand for themselves: `liver disease or cancer` is any cancer.
const SELF_STANDING_STEMS: [&str; 5] = ["cancer", "infection", "neoplasm", "allergy", "surgery"];

/// A phrase, and those that it takes the place of, which may be none.
struct Filling {
    replaced: Range<usize>,
    phrase: Phrase,
}

/// The runs of one list, as seen from one of them.
struct Neighbours<'a> {
    earlier: &'a [Range<usize>],
    own: Range<usize>,
    later: &'a [Range<usize>],
}

impl Chunker<'_> {
    pub(super) fn fill_ellipses(&mut self) {
        let runs = self.runs();
        let mut fillings = Vec::new();
        for list in runs.chunk_by(|first, second| self.are_listed(first, second)) {
            let mut has_lent = false;
            for (position, run) in list.iter().enumerate() {
                let runs = Neighbours {
                    earlier: &list[..position],
                    own: run.clone(),
                    later: &list[position + 1..],
                };
                if self.phrases[run.clone()]
                    .iter()
                    .any(|own| self.is_chosen(own))
                {
                    continue;
                }

                let ending = self.borrow_ending(&runs);
                let has_borrowed = ending.is_some();
                let filling = ending
                    .or_else(|| self.borrow_beginning(&runs))
                    .or_else(|| self.imply_head(&runs));
                match filling {
                    Some(filling) => fillings.push(filling),
                    None if has_lent => fillings.extend(self.share_qualifier(&runs)),
                    None => {}
                }
                has_lent = has_borrowed;
            }
        }

        // From the end, so that the positions of the others stay.
        for Filling { replaced, phrase } in fillings.into_iter().rev() {
            self.phrases.splice(replaced, [phrase]);
        }
    }

    fn runs(&self) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (position, phrase) in self.phrases.iter().enumerate() {
            if !phrase.is_nominal() {
                continue;
            }
            match runs.last_mut() {
                Some(run) if run.end == position => run.end += 1,
                _ => runs.push(position..position + 1),
            }
        }
        runs
    }

    /// Whether only the separators of a list stand between two runs, or else `or other`.
    fn are_listed(&self, first: &Range<usize>, second: &Range<usize>) -> bool {
        let between = &self.phrases[first.end..second.start];
        let is_in_list = |own: &Phrase| own.is_separator() && !own.is_stop();
        is_in_list(&between[0])
            && between
                .iter()
                .all(|own| is_in_list(own) || own.is(Cue::Other))
    }

    /// `renal` borrows `disease` from a later `hepatic disease`.
    fn borrow_ending(&self, runs: &Neighbours<'_>) -> Option<Filling> {
        let last = &self.phrases[runs.own.end - 1];
        if last.category() == Some(Category::Finding) && last.form == Form::Noun {
            return None;
        }
        let mut endings = self.endings(runs);
        // `advanced` in `advanced or metastatic breast cancer` is not said of just any cancer. Only
        // a site takes the place of another, as in `heart or acute kidney failure`.
        let own_words = &self.mended[last.words.clone()];
        if self.background.site(own_words).is_none() {
            let names_class = |words: &Range<usize>| {
                self.class(words.clone(), words.clone(), WordOrder::Any)
                    .is_some()
            };
            if let Some(shortest) = endings.iter().position(names_class) {
                endings.truncate(shortest + 1);
            }
        }
        let mut beginnings = vec![Range::default()];
        beginnings.extend(self.beginnings(runs));

        for start in runs.own.clone() {
            let own = self.words_of(start..runs.own.end);
            for ending in &endings {
                for beginning in &beginnings {
                    let name = beginning.clone().chain(own.clone()).chain(ending.clone());
                    if let Some(mut phrase) = self.class(own.clone(), name, WordOrder::Any) {
                        phrase.form = Form::Noun;
                        let replaced = start..runs.own.end;
                        return Some(Filling { replaced, phrase });
                    }
                }
            }
            beginnings.truncate(1);
        }
        None
    }

    /// The words that a run may borrow from later ones, the nearest and longest first.
    fn endings(&self, runs: &Neighbours<'_>) -> Vec<Range<usize>> {
        let mut endings = Vec::new();
        for next in runs.later {
            let words = self.words_of(next.clone());
            let follows_other = self.phrases[next.start - 1].is(Cue::Other);
            let first = words.start + usize::from(!follows_other);
            endings.extend((first..words.end).map(|start| start..words.end));
            // Words that name a class already borrow only from the next: `drug or alcohol abuse`.
            let last = &self.phrases[runs.own.end - 1];
            if last.sense().is_some() && last.form == Form::Noun {
                break;
            }
        }
        endings.truncate(MOST_LOANS);
        endings
    }

    /// The same, from earlier ones. A name of one word has none to lend.
    fn beginnings(&self, runs: &Neighbours<'_>) -> Vec<Range<usize>> {
        let mut beginnings = Vec::new();
        for run in runs.earlier.iter().rev() {
            let words = self.words_of(run.clone());
            // With and without its qualifiers.
            for start in run.clone().map(|phrase| self.phrases[phrase].words.start) {
                beginnings.extend((start + 1..words.end).rev().map(|end| start..end));
            }
            if !beginnings.is_empty() {
                break;
            }
        }
        beginnings.truncate(MOST_LOANS);
        beginnings
    }

    /// `C` borrows `hepatitis` from an earlier `hepatitis B`, and `dependence` borrows `alcohol` from
    /// `alcohol abuse`.
    fn borrow_beginning(&self, runs: &Neighbours<'_>) -> Option<Filling> {
        let first = &self.phrases[runs.own.start];
        let next = self.phrases.get(runs.own.end).and_then(Phrase::cue);
        let is_bare_head = first.sense().is_some_and(|sense| {
            let stem = &*self.words[first.words.start].stem;
            sense.breadth != Breadth::Specific
                && first.words.len() == 1
                && !SELF_STANDING_STEMS.contains(&stem)
        });
        let is_after_other = self.phrases[..runs.own.start]
            .last()
            .is_some_and(|own| own.is(Cue::Other));
        if !first.is_unknown() && !is_bare_head || next == Some(Cue::Of) || is_after_other {
            return None;
        }

        let beginnings = self.beginnings(runs);
        for end in (runs.own.start + 1..=runs.own.end).rev() {
            let own = self.words_of(runs.own.start..end);
            for beginning in &beginnings {
                let name = beginning.clone().chain(own.clone());
                if let Some(phrase) = self.class(own.clone(), name, WordOrder::Any) {
                    let replaced = runs.own.start..end;
                    return Some(Filling { replaced, phrase });
                }
            }
        }
        let beginning = beginnings.first()?;
        is_bare_head.then(|| self.implied_qualifier(runs, beginning.clone()))
    }

    /// `advanced or metastatic lung cancer` speaks of lung cancer twice, though no class is the first.
    fn imply_head(&self, runs: &Neighbours<'_>) -> Option<Filling> {
        let last = &self.phrases[runs.own.end - 1];
        // `non-invasive or invasive cancer` has a head to lend, and `non-obese, non-smoking` has none.
        let is_negative = |run: &Range<usize>| self.phrases[run.start].is(Cue::Non);
        let lender = runs.later.first()?;
        let is_denied = is_negative(&runs.own)
            && !is_negative(lender)
            && self.phrases[lender.end - 1].form == Form::Noun;
        let is_adjective = (last.is_unknown() || is_denied) && last.form == Form::Adjective;
        if !is_adjective && !last.is(Cue::Qualifier) {
            return None;
        }
        let mut endings = self.endings(runs).into_iter();
        let mut phrase =
            endings.find_map(|words| self.class(words.clone(), words, WordOrder::Any))?;
        phrase.words = last.words.end..last.words.end;
        Some(Filling {
            replaced: runs.own.end..runs.own.end,
            phrase,
        })
    }

    /// In `chronic kidney or liver disease`, the last is chronic too.
    fn share_qualifier(&self, runs: &Neighbours<'_>) -> Option<Filling> {
        let is_qualifier = |word: usize| cues::of(&self.words[word]) == Some(Cue::Qualifier);
        let lender = self.words_of(runs.earlier.last()?.clone());
        let own = self.words_of(runs.own.clone());
        if lender.len() < 2 || !is_qualifier(lender.start) || is_qualifier(own.start) {
            return None;
        }

        let qualifier = lender.start..lender.start + 1;
        let name = qualifier.clone().chain(own.clone());
        Some(match self.class(own, name, WordOrder::Any) {
            Some(phrase) => Filling {
                replaced: runs.own.clone(),
                phrase,
            },
            None => self.implied_qualifier(runs, qualifier),
        })
    }

    /// The `lent` words as a qualifier before the run.
    fn implied_qualifier(&self, runs: &Neighbours<'_>, lent: Range<usize>) -> Filling {
        let start = self.phrases[runs.own.start].words.start;
        let mut phrase = self.phrase(lent, PhraseKind::Cue(Cue::Qualifier));
        phrase.words = start..start;
        Filling {
            replaced: runs.own.start..runs.own.start,
            phrase,
        }
    }
}
