//! Findings as the workflow commands of GitHub Actions, which mark lines in a pull request.

use super::Finding;
use crate::cli::printout::Printout;
use crate::syntax::printable;

/// ```text
/// ::error file=heart.kb,line=6,title=Unsatisfiable class::Valve is unsatisfiable.%0AThe first …
/// ```
pub fn write(out: &mut Printout, findings: &[Finding], verdict: &str) {
    for finding in findings {
        let mut properties = Vec::new();
        if let Some(file) = &finding.file {
            properties.push(format!("file={}", property(file)));
        }
        if let Some(line) = finding.line {
            properties.push(format!("line={line}"));
        }
        properties.push(format!("title={}", property(finding.rule.title())));

        let level = finding.level.word();
        let message = data(&finding.message);
        out.line(format!("::{level} {}::{message}", properties.join(",")));
    }
    // The runner also obeys `##[command]` in the middle of a line that is no command itself.
    out.line(printable(verdict).replace("##[", "## ["));
}

/// Text from a file stays on its line, and so cannot begin a command of its own.
fn data(text: &str) -> String {
    let lines = text.split('\n');
    let lines: Vec<String> = lines
        .map(|line| printable(line).replace('%', "%25"))
        .collect();
    lines.join("%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
