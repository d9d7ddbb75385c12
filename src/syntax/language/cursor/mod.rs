//! A position in `.kb` text, and the steps that a parser takes from it.
//!
//! There is no separate lexer, because what `2019-03-04` or `.` means depends on where it stands.
//! The parser asks for what it expects instead. A method named `eat…` takes it if it is there and
//! says so; `expect…` and those in `tokens` take it or fail.
//!
//! The cursor always rests on a token or at the end of the statement, never on a blank or a
//! comment. To look ahead, clone it.

mod ctl;
mod holes;
mod tokens;

pub use self::holes::{Content, Filling, Hole};
use super::keywords::VERBS;
use crate::kb::Modality;
use crate::kb::query::Comparison;
use crate::syntax::prefixes::{is_name_char, leading_word};
use crate::syntax::{Flaw, MAX_DEPTH, Span};
use crate::time::Clock;

/// The likeliest cause of a word that fits nowhere.
pub const QUOTE_LABELS: &str =
    "a label of several words goes in single quotes, as in 'heart valve'";

/// Where the text was written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    /// A line that is not indented starts a new statement.
    File,
    /// Line breaks are blanks, and verbs may be in any case.
    Prompt,
}

/// Which words are operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// `EX`, `EF` and `AG` are names like any other.
    Linear,
    /// They are the modalities of branching time.
    Branching,
}

impl Dialect {
    pub fn of(clock: Clock) -> Dialect {
        if clock == Clock::Branching {
            Dialect::Branching
        } else {
            Dialect::Linear
        }
    }
}

/// A position in a text. All spans that it gives are byte offsets into the whole text.
#[derive(Clone)]
pub struct Cursor<'t> {
    text: &'t str,
    /// The start of the next token, or the line break that ends the statement.
    at: usize,
    /// The end of the last token taken.
    last_end: usize,
    /// How many calls of [`Cursor::nested`] are open.
    depth: usize,
    medium: Medium,
    dialect: Dialect,
    /// Inside a `From` statement, what braces stand for.
    filling: Option<&'t Filling<'t>>,
}

impl<'t> Cursor<'t> {
    /// At `at`, which must be the start of a line or of a token.
    pub fn for_file(text: &'t str, at: usize, dialect: Dialect) -> Cursor<'t> {
        Cursor {
            text,
            at,
            last_end: at,
            depth: 0,
            medium: Medium::File,
            dialect,
            filling: None,
        }
    }

    /// At the first token of a text that is all one statement.
    pub fn for_prompt(text: &'t str, dialect: Dialect) -> Cursor<'t> {
        let mut cursor = Cursor {
            medium: Medium::Prompt,
            ..Cursor::for_file(text, 0, dialect)
        };
        cursor.advance(0);
        cursor
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.last_end.max(start)
    }

    #[inline]
    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// The name characters that come next, without taking them.
    pub fn word(&self) -> &'t str {
        leading_word(self.rest())
    }

    /// Whether the statement ends here.
    pub fn at_end(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with('\n')
    }

    /// Moves to the first token of the next statement, if there is one.
    pub fn next_statement(&mut self) -> bool {
        self.at = self.past_blanks(self.at);
        self.at < self.text.len()
    }

    pub fn skip_statement(&mut self) {
        while !self.at_end() {
            let line_length = self.rest().find('\n').unwrap_or(self.rest().len());
            self.advance(line_length);
        }
    }

    /// Takes `length` bytes and the blanks after them, going on to the next line if it is indented.
    pub fn advance(&mut self, length: usize) {
        self.last_end = self.at + length;
        let next = self.past_blanks(self.last_end);
        let ends_statement =
            self.medium == Medium::File && self.text.as_bytes()[..next].ends_with(b"\n");
        self.at = if ends_statement { next - 1 } else { next };
    }

    /// The first offset from `at` on that is in neither white space nor a comment.
    fn past_blanks(&self, mut at: usize) -> usize {
        loop {
            // Nearly every token is followed by another, or by one blank and another.
            match self.text.as_bytes()[at..] {
                [b'$'..=b'~', ..] => return at,
                [b' ' | b'\n', b'$'..=b'~', ..] => return at + 1,
                _ => {}
            }
            let rest = self.text[at..].trim_start();
            at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return at;
            }
            at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    /// Whether the rest begins with `text`. A parser asks this many times of each token, and the first byte mostly tells.
    #[inline(always)]
    fn at_text(&self, text: &str) -> bool {
        let bytes = self.text.as_bytes();
        bytes.get(self.at) == text.as_bytes().first()
            && bytes[self.at..].starts_with(text.as_bytes())
    }

    #[inline(always)]
    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at_text(symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    /// Takes `keyword` if it is the whole of the next word, and not the prefix of a CURIE.
    #[inline(always)]
    pub fn eat_word(&mut self, keyword: &str) -> bool {
        (self.at_text(keyword) || self.medium == Medium::Prompt) && self.eat_whole_word(keyword)
    }

    fn eat_whole_word(&mut self, keyword: &str) -> bool {
        let word = self.word();
        let ignores_case = self.medium == Medium::Prompt && VERBS.contains(&keyword);
        let matches = word == keyword || (ignores_case && word.eq_ignore_ascii_case(keyword));

        let found = matches && !self.rest()[word.len()..].starts_with(':');
        if found {
            self.advance(word.len());
        }
        found
    }

    /// Takes an operator in either of its spellings, such as `and` and `⊓`.
    #[inline(always)]
    pub fn eat_operator(&mut self, word: &str, symbol: &str) -> bool {
        self.eat_word(word) || self.eat(symbol)
    }

    /// Takes the `Word:` that opens a statement.
    #[inline(always)]
    pub fn eat_heading(&mut self, heading: &str) -> bool {
        let found = self.at_text(heading) && self.rest()[heading.len()..].starts_with(':');
        if found {
            self.advance(heading.len() + 1);
        }
        found
    }

    /// The same, unless it is the prefix of a CURIE, as in `Functional:0001`.
    #[inline]
    pub fn eat_unreserved_heading(&mut self, heading: &str) -> bool {
        if !self.at_text(heading) {
            return false;
        }
        let local = self.rest()[heading.len()..].strip_prefix(':');
        local.is_some_and(|local| !local.starts_with(is_name_char)) && self.eat_heading(heading)
    }

    /// Whether [`Cursor::eat_word`] would take `keyword`.
    pub fn at_word(&self, keyword: &str) -> bool {
        self.clone().eat_word(keyword)
    }

    /// Whether the next word is all digits.
    pub fn at_number(&self) -> bool {
        let word = self.word();
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn eat_comparison(&mut self) -> Option<Comparison> {
        Comparison::ALL
            .into_iter()
            .find(|comparison| comparison.symbols().iter().any(|symbol| self.eat(symbol)))
    }

    pub fn eat_modality(&mut self) -> Option<Modality> {
        match self.dialect {
            Dialect::Linear => None,
            Dialect::Branching => Modality::ALL
                .into_iter()
                .find(|modality| self.eat_word(modality.word())),
        }
    }

    pub fn expect(&mut self, symbol: &str) -> Result<(), Flaw> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    pub fn expect_end(&self) -> Result<(), Flaw> {
        if self.at_end() {
            return Ok(());
        }
        if let Some(flaw) = self.unsupported_operator() {
            return Err(flaw);
        }

        let is_on_later_line = self.text[self.last_end..self.at].contains('\n');
        let hint = if is_on_later_line {
            "an indented line continues the one above it"
        } else if matches!(self.word(), "min" | "max" | "exactly") {
            "a number restriction is written `r min 2 C`"
        } else {
            QUOTE_LABELS
        };
        Err(self.expected("the end of the statement").hint(hint))
    }

    /// The flaw of finding something other than `what` here.
    pub fn expected(&self, what: &str) -> Flaw {
        if let Some(flaw) = self.unsupported_operator() {
            return flaw;
        }
        if self.at_end() {
            let message = format!("expected {what}, but the statement ends here");
            return Flaw::new(self.last_end..self.last_end, message);
        }

        let first_char = self.rest().chars().next().map_or(0, char::len_utf8);
        let found = &self.rest()[..self.word().len().max(first_char)];
        let message = format!("expected {what}, but found `{found}`");
        Flaw::new(self.at..self.at + found.len(), message)
    }

    /// Runs a recursive part of the grammar, and fails where it nests too deep for the stack.
    pub fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Flaw>,
    ) -> Result<T, Flaw> {
        // Rendering brackets an operand, so one level of meaning may take two of syntax.
        if self.depth > 2 * MAX_DEPTH {
            return Err(Flaw::too_deep(self.at..self.at));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// One item or more, with commas between them.
    pub fn separated<T>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Result<T, Flaw>,
    ) -> Result<Vec<T>, Flaw> {
        let mut items = vec![parse(self)?];
        while self.eat(",") {
            items.push(parse(self)?);
        }
        Ok(items)
    }
}
