//! The findings of `check` in SARIF 2.1.0, which code scanning reads.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::{Value, json};

use crate::cli::commands::{Finding, Rule};

/// What must be escaped in a path for it to be a relative URI.
const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

/// One run, with the rules that its results name.
#[derive(Serialize)]
pub struct SarifLog(Value);

impl SarifLog {
    pub fn new(findings: &[Finding]) -> SarifLog {
        let mut rules: Vec<Rule> = findings.iter().map(|finding| finding.rule).collect();
        rules.sort_unstable();
        rules.dedup();
        let rule =
            |rule: Rule| json!({"id": rule.id(), "shortDescription": {"text": rule.title()}});

        SarifLog(json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {
                    "name": "elucid",
                    "version": env!("CARGO_PKG_VERSION"),
                    "rules": Vec::from_iter(rules.into_iter().map(rule)),
                }},
                "results": Vec::from_iter(findings.iter().map(result)),
            }],
        }))
    }
}

fn result(finding: &Finding) -> Value {
    let location = |file: &String| {
        let uri = utf8_percent_encode(file, NOT_IN_PATH).to_string();
        let mut physical = json!({"artifactLocation": {"uri": uri}});
        if let Some(line) = finding.line {
            physical["region"] = json!({"startLine": line});
        }
        json!({"physicalLocation": physical})
    };
    // Square brackets would make a link of a label.
    let text = finding.message.replace('[', "\\[").replace(']', "\\]");
    json!({
        "ruleId": finding.rule.id(),
        "level": finding.level.word(),
        "message": {"text": text},
        "locations": Vec::from_iter(finding.file.iter().map(location)),
    })
}
