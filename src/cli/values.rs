//! The values that flags take. The comments on the variants are the text of `--help`.
//!
//! Where a value stands for a type of a lower layer it is spelt out again here, so that the names
//! users type do not change when that type does.

use clap::ValueEnum;

use crate::debugger::{Algorithm, Dialect, Equivalence, Logic, Method};
use crate::syntax::{Format, Syntax};

/// The forms of a result that is a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Markdown,
    Json,
}

/// The forms of the result of `check`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    #[default]
    Text,
    Markdown,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

/// The values of `check --fail-on`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Offence {
    /// Uses of obsolete, merged, undefined or punned names
    References,
    /// Axioms that follow from the rest
    Redundant,
    /// Anything that was not read or used in full
    Incomplete,
    /// Imports that were not found
    Imports,
    /// Warnings from loading
    Warnings,
}

/// The forms of a result that is a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum TableFormat {
    #[default]
    Text,
    Json,
    Csv,
}

/// The forms of a result that is neither a report nor a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum PlainFormat {
    #[default]
    Text,
    Json,
}

/// The value of `--logic`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum LogicName {
    /// All of OWL that needs no reasoning by cases
    #[default]
    Full,
    /// Only the axioms that ELK would use
    El,
}

impl From<LogicName> for Logic {
    fn from(name: LogicName) -> Logic {
        match name {
            LogicName::Full => Logic::Full,
            LogicName::El => Logic::El,
        }
    }
}

/// The value of `--dialect`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum SqlDialect {
    Duckdb,
    #[value(alias = "postgres")]
    Postgresql,
    Spark,
}

impl From<SqlDialect> for Dialect {
    fn from(name: SqlDialect) -> Dialect {
        match name {
            SqlDialect::Duckdb => Dialect::DuckDb,
            SqlDialect::Postgresql => Dialect::PostgreSql,
            SqlDialect::Spark => Dialect::Spark,
        }
    }
}

/// The value of `--input-format`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum InputFormat {
    /// elucid's own language
    Kb,
    /// OWL functional syntax
    #[value(alias = "functional")]
    Ofn,
    /// OBO 1.2 or 1.4
    Obo,
    /// RDF/XML
    #[value(alias = "rdf")]
    Rdfxml,
    /// Turtle
    #[value(alias = "turtle")]
    Ttl,
    /// N-Triples
    #[value(alias = "ntriples")]
    Nt,
    /// OWL/XML
    #[value(alias = "owlxml")]
    Owx,
    /// Manchester syntax
    #[value(alias = "manchester")]
    Omn,
    /// OBO Graphs JSON
    #[value(alias = "obographs")]
    Json,
    /// KRSS, as the CEL reasoner reads it
    #[value(alias = "cel")]
    Krss,
    /// A table of a SNOMED CT release
    Rf2,
}

impl From<InputFormat> for Format {
    fn from(format: InputFormat) -> Format {
        match format {
            InputFormat::Kb => Format::Kb,
            InputFormat::Ofn => Format::Functional,
            InputFormat::Obo => Format::Obo,
            InputFormat::Rdfxml => Format::RdfXml,
            InputFormat::Ttl => Format::Turtle,
            InputFormat::Nt => Format::NTriples,
            InputFormat::Owx => Format::OwlXml,
            InputFormat::Omn => Format::Manchester,
            InputFormat::Json => Format::OboGraphs,
            InputFormat::Krss => Format::Krss,
            InputFormat::Rf2 => Format::Rf2,
        }
    }
}

/// The format that `--input-format` calls `name`.
#[cfg(fuzzing)]
pub fn input_format(name: &str) -> Option<Format> {
    InputFormat::from_str(name, false).ok().map(Format::from)
}

/// The value of `convert --format`.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum OutputSyntax {
    /// OWL functional syntax
    Ofn,
    /// elucid's own language
    Kb,
}

impl From<OutputSyntax> for Syntax {
    fn from(syntax: OutputSyntax) -> Syntax {
        match syntax {
            OutputSyntax::Ofn => Syntax::Functional,
            OutputSyntax::Kb => Syntax::Kb,
        }
    }
}

/// The value of `--algorithm`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum SearchAlgorithm {
    /// Resolution, helped by the tree when the smallest sets are slow to come
    #[default]
    Auto,
    /// The hitting-set tree: quick to start, slow to finish
    Hst,
    /// Resolution: in order of size
    Resolution,
}

impl From<SearchAlgorithm> for Algorithm {
    fn from(algorithm: SearchAlgorithm) -> Algorithm {
        match algorithm {
            SearchAlgorithm::Auto => Algorithm::Auto,
            SearchAlgorithm::Hst => Algorithm::Hst,
            SearchAlgorithm::Resolution => Algorithm::Resolution,
        }
    }
}

/// The value of `module --method`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum ModuleMethod {
    /// Everything the terms can reach: their superclasses and all reasons for them
    #[default]
    Bot,
    /// Only what relates the terms to each other
    Star,
}

impl From<ModuleMethod> for Method {
    fn from(method: ModuleMethod) -> Method {
        match method {
            ModuleMethod::Bot => Method::Bot,
            ModuleMethod::Star => Method::Star,
        }
    }
}

/// Which equivalences between named classes pass `check`.
#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum AllowedEquivalences {
    #[default]
    All,
    None,
    AssertedOnly,
}

impl AllowedEquivalences {
    pub fn allows(self, equivalence: &Equivalence) -> bool {
        match self {
            AllowedEquivalences::All => true,
            AllowedEquivalences::None => false,
            AllowedEquivalences::AssertedOnly => equivalence.is_asserted,
        }
    }
}
