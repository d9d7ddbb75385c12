//! All that the three engines spell differently, and the quoting that keeps text from files data.

use crate::syntax::{is_unprintable, printable};

/// The engine that a script is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    DuckDb,
    PostgreSql,
    Spark,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Dialect::DuckDb => "DuckDB",
            Dialect::PostgreSql => "PostgreSQL",
            Dialect::Spark => "Spark SQL",
        }
    }

    /// An expression on one line whose value is `text`. No setting of the engine can end it early.
    pub(super) fn literal(self, text: &str) -> String {
        let mut inside = String::with_capacity(text.len());
        let mut has_escape = false;
        for c in text.chars() {
            let code = u32::from(c);
            if self.needs_escape(c) {
                has_escape = true;
                inside += &match self {
                    Dialect::DuckDb => format!("' || chr({code}) || '"),
                    Dialect::PostgreSql | Dialect::Spark => format!("\\u{code:04X}"),
                };
            } else if c == '\'' {
                inside += "''";
            } else {
                inside.push(c);
            }
        }
        match self {
            Dialect::DuckDb if has_escape => format!("('{inside}')"),
            Dialect::PostgreSql if has_escape => format!("E'{inside}'"),
            _ => format!("'{inside}'"),
        }
    }

    /// Spark fills in `${…}` before it parses, and its shell splits a script at semicolons.
    fn needs_escape(self, c: char) -> bool {
        let is_special = match self {
            Dialect::DuckDb => false,
            Dialect::PostgreSql => c == '\\',
            Dialect::Spark => matches!(c, '\\' | '\'' | '$' | ';'),
        };
        is_special || is_unprintable(c)
    }

    /// None if `name` has something that would need an escape, which identifiers lack.
    pub(super) fn identifier(self, name: &str) -> Option<String> {
        if name.is_empty() || name.contains(is_unprintable) {
            return None;
        }
        match self {
            Dialect::Spark if name.contains("${") || name.contains([';', '\\']) => None,
            Dialect::Spark => Some(format!("`{}`", name.replace('`', "``"))),
            _ => Some(format!("\"{}\"", name.replace('"', "\"\""))),
        }
    }

    /// Headers match in any case. Only PostgreSQL tells cases apart, and it folds what is created
    /// without quotes to lower case.
    pub(super) fn column(self, name: &str) -> Option<String> {
        match self {
            Dialect::PostgreSql => self.identifier(&name.to_ascii_lowercase()),
            Dialect::DuckDb | Dialect::Spark => self.identifier(name),
        }
    }

    pub(super) fn text_type(self) -> &'static str {
        match self {
            Dialect::DuckDb => "VARCHAR",
            Dialect::PostgreSql => "TEXT",
            Dialect::Spark => "STRING",
        }
    }

    pub(super) fn as_text(self, value: &str) -> String {
        format!("CAST({value} AS {})", self.text_type())
    }

    /// NULL where `value` is not of the type. PostgreSQL cannot try a cast, and fails instead.
    pub(super) fn try_cast(self, value: &str, sql_type: &str) -> String {
        match self {
            Dialect::PostgreSql => format!("CAST({value} AS {sql_type})"),
            Dialect::DuckDb | Dialect::Spark => format!("TRY_CAST({value} AS {sql_type})"),
        }
    }

    /// Whether `value` has the type `DATE`. None for Spark, which always goes through the text.
    pub(super) fn is_date(self, value: &str) -> Option<String> {
        match self {
            Dialect::DuckDb => Some(format!("typeof({value}) = 'DATE'")),
            Dialect::PostgreSql => Some(format!("pg_typeof({value}) = regtype 'date'")),
            Dialect::Spark => None,
        }
    }

    /// Whether the regular expression `pattern` is found in `text`.
    pub(super) fn matches(self, text: &str, pattern: &str) -> String {
        let pattern = self.literal(pattern);
        match self {
            Dialect::DuckDb => format!("regexp_matches({text}, {pattern})"),
            Dialect::PostgreSql => format!("({text} ~ {pattern})"),
            Dialect::Spark => format!("({text} RLIKE {pattern})"),
        }
    }

    /// A row for each of the parts into which a comma cuts `text`.
    pub(super) fn split(self, text: &str) -> String {
        match self {
            Dialect::DuckDb => format!("unnest(string_split({text}, ','))"),
            Dialect::PostgreSql => format!("unnest(string_to_array({text}, ','))"),
            Dialect::Spark => format!("explode(split({text}, ','))"),
        }
    }

    /// A `BIGINT` expression that ends the script with an error: `message`, and then `detail`.
    /// That must depend on the row, or an engine may evaluate it ahead of time.
    pub(super) fn fail(self, message: &str, detail: &str) -> String {
        let text = format!(
            "{} || {detail}",
            self.literal(&format!("elucid: {message}"))
        );
        match self {
            Dialect::DuckDb => format!("CAST(error({text}) AS BIGINT)"),
            // It has no function for this, but quotes what it cannot cast.
            Dialect::PostgreSql => format!("CAST({text} AS BIGINT)"),
            Dialect::Spark => format!("CAST(raise_error({text}) AS BIGINT)"),
        }
    }

    /// The days from 1970-01-01 to `date`.
    pub(super) fn day_number(self, date: &str) -> String {
        match self {
            Dialect::Spark => format!("CAST(unix_date({date}) AS BIGINT)"),
            _ => format!("CAST({date} - DATE '1970-01-01' AS BIGINT)"),
        }
    }

    /// The moment, without a zone, so many seconds after the start of 1970.
    pub(super) fn timestamp(self, seconds: &str) -> String {
        match self {
            Dialect::DuckDb => format!("make_timestamp({seconds} * 1000000)"),
            Dialect::PostgreSql => {
                format!("TIMESTAMP '1970-01-01' + {seconds} * INTERVAL '1 second'")
            }
            Dialect::Spark => {
                format!("TIMESTAMP_NTZ '1970-01-01 00:00:00' + {seconds} * INTERVAL '1' SECOND")
            }
        }
    }

    /// A day that the month lacks becomes its last.
    pub(super) fn add_months(self, date: &str, months: i128) -> String {
        match self {
            Dialect::Spark => format!("add_months({date}, {months})"),
            _ => format!("CAST({date} + INTERVAL '{months} months' AS DATE)"),
        }
    }
}

/// One line of comment, in any dialect.
pub fn comment(text: &str) -> String {
    let mut line = format!("-- {}", printable(text).replace("${", "$ {"));
    line.truncate(line.trim_end().len());
    // In Spark a backslash would take the next line into the comment, and a semicolon end a statement.
    if line.ends_with(['\\', ';']) {
        line.push('.');
    }
    line + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    const AWKWARD: &str = "o'n\\e;\n${x}";

    #[test]
    fn a_literal_stays_one_literal_on_one_line() {
        assert_eq!(
            Dialect::DuckDb.literal(AWKWARD),
            r"('o''n\e;' || chr(10) || '${x}')"
        );
        assert_eq!(
            Dialect::PostgreSql.literal(AWKWARD),
            r"E'o''n\u005Ce;\u000A${x}'"
        );
        assert_eq!(
            Dialect::Spark.literal(AWKWARD),
            r"'o\u0027n\u005Ce\u003B\u000A\u0024{x}'"
        );
    }

    #[test]
    fn an_identifier_is_quoted_or_declined() {
        assert_eq!(Dialect::DuckDb.column("A\"b`").unwrap(), "\"A\"\"b`\"");
        assert_eq!(Dialect::PostgreSql.column("A\"b").unwrap(), "\"a\"\"b\"");
        assert_eq!(Dialect::Spark.column("A\"b`").unwrap(), "`A\"b```");
        assert_eq!(Dialect::Spark.identifier("${x}"), None);
        assert_eq!(Dialect::PostgreSql.identifier("a\nb"), None);
    }

    #[test]
    fn a_comment_ends_with_its_line() {
        assert_eq!(comment("a\nb\r${c} \\ "), "-- a b $ {c} \\.\n");
    }
}
