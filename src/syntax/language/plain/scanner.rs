//! Recognises a plain statement. It finds no flaws: whatever it is unsure of is left to the parser.

use super::{Occurrence, PlainAxiom, PlainStatement, ShortSpan, Token, Tokens, Verb};
use crate::syntax::language::ast::NoteKind;
use crate::syntax::language::cursor::Cursor;
use crate::syntax::language::keywords::{is_heading, may_open_expression};
use crate::syntax::language::parser::periods;
use crate::syntax::prefixes::leading_word;

/// Real expressions are shallower, and the parser has the limit for all others.
const DEEPEST: usize = 16;

/// Takes the statement at `cursor` if it is plain, and otherwise changes nothing.
pub fn scan(cursor: &mut Cursor<'_>, tokens: &mut Tokens) -> Option<PlainStatement> {
    let names = tokens.names.len();
    let classes = tokens.classes.len();
    let times = tokens.times.len();
    let mut scanner = Scanner {
        cursor: cursor.clone(),
        tokens,
    };
    let statement = scanner.statement().filter(|_| scanner.cursor.at_end());
    if statement.is_some() {
        *cursor = scanner.cursor;
    } else {
        tokens.names.truncate(names);
        tokens.classes.truncate(classes);
        tokens.times.truncate(times);
    }
    statement
}

struct Scanner<'a, 't> {
    cursor: Cursor<'t>,
    tokens: &'a mut Tokens,
}

impl Scanner<'_, '_> {
    fn statement(&mut self) -> Option<PlainStatement> {
        if self.cursor.eat_heading("Class") {
            return Some(PlainStatement::Declaration {
                class: self.name()?,
            });
        }
        if is_heading(self.cursor.word()) {
            return None;
        }

        let subject = self.name()?;
        let first_token = self.tokens.classes.len();
        let verb = if self.cursor.eat_word("SubClassOf") {
            self.class(0)?;
            Verb::SubClassOf
        } else if self.cursor.eat_word("EquivalentTo") {
            self.class(0)?;
            let may_be_properties = self.tokens.classes.len() == first_token + 1;
            (!may_be_properties).then_some(Verb::EquivalentTo)?
        } else if self.cursor.eat_word("Type") {
            self.class(0)?;
            self.tokens.times.push(periods(&mut self.cursor).ok()?);
            Verb::Type(self.tokens.times.len() as u32 - 1)
        } else {
            return self.note(subject);
        };
        Some(PlainStatement::Axiom(PlainAxiom {
            verb,
            subject,
            first_token: first_token as u32,
            end_token: self.tokens.classes.len() as u32,
        }))
    }

    fn note(&mut self, subject: u32) -> Option<PlainStatement> {
        let mut kinds = NoteKind::ALL.into_iter();
        let kind = kinds.find(|kind| self.cursor.eat_word(kind.verb()))?;
        let length = delimited(self.cursor.rest().strip_prefix('"')?, b'"')?;
        let text = ShortSpan::new(self.cursor.position() + 1, length - 2);
        self.cursor.advance(length);
        Some(PlainStatement::Note {
            subject,
            kind,
            text,
        })
    }

    fn class(&mut self, depth: usize) -> Option<()> {
        let first = self.tokens.classes.len();
        let mut operands = 1;
        self.operand(depth)?;
        while self.cursor.eat_word("and") {
            self.operand(depth)?;
            operands += 1;
        }
        if operands > 1 {
            self.tokens.classes.insert(first, Token::And { operands });
        }
        Some(())
    }

    fn operand(&mut self, depth: usize) -> Option<()> {
        if depth > DEEPEST {
            return None;
        }
        if self.cursor.eat("(") {
            self.class(depth + 1)?;
            return self.cursor.eat(")").then_some(());
        }
        let name = self.name()?;
        if self.cursor.eat_word("some") {
            self.tokens.classes.push(Token::Some(name));
            return self.operand(depth + 1);
        }
        self.tokens.classes.push(Token::Class(name));
        Some(())
    }

    fn name(&mut self) -> Option<u32> {
        let length = name_length(self.cursor.rest())?;
        self.tokens.names.push(Occurrence {
            span: ShortSpan::new(self.cursor.position(), length),
            spelling: 0,
        });
        self.cursor.advance(length);
        Some(self.tokens.names.len() as u32 - 1)
    }
}

/// Of the name that `text` starts with. What else could belong to it, such as a dot or a label
/// between bars, fits nowhere in a plain statement.
fn name_length(text: &str) -> Option<usize> {
    match text.as_bytes().first()? {
        b'<' => return delimited(&text[1..], b'>'),
        b'\'' => return delimited(&text[1..], b'\''),
        _ => {}
    }
    let word = leading_word(text);
    match text[word.len()..].strip_prefix(':').map(leading_word) {
        None if word.is_empty() || may_open_expression(word) => None,
        None => Some(word.len()),
        // That prefix makes a datatype of what could be a class.
        Some(local) if local.is_empty() || word == "xsd" => None,
        Some(local) => Some(word.len() + 1 + local.len()),
    }
}

/// The length, with both its marks, of a text without escapes. `rest` follows the first mark.
fn delimited(rest: &str, closer: u8) -> Option<usize> {
    let end = memchr::memchr3(closer, b'\\', b'\n', rest.as_bytes())?;
    (rest.as_bytes()[end] == closer).then_some(end + 2)
}
