//! The answers to a query, for people to read.

use unicode_width::UnicodeWidthStr;

use super::{HeadAccount, QueryResult};
use crate::cli::printout::Printout;
use crate::debugger::{Debugger, ParsedQuery};
use crate::present::{Line, answers, attrition, picture};
use crate::syntax::{Renderer, Style};

const BAR_WIDTH: usize = 32;
/// Longer labels do not push the bars of the others to the right.
const WIDEST_LABEL: usize = 60;

/// The query, the accounts, and the attrition table or else the answers, unless each has its account.
pub fn print(out: &mut Printout, debugger: &Debugger, result: &QueryResult<'_>) {
    if !result.is_consistent {
        return out.line(answers::NO_MODEL);
    }
    let ParsedQuery { kb, query } = result.parsed;
    let renderer = debugger.renderer(kb, Style::default());
    out.line(format!("{}\n", renderer.query(query)));
    for account in &result.accounts {
        print_account(out, debugger, account);
    }
    if let Some((parsed, counts)) = &result.attrition {
        let renderer = debugger.renderer(&parsed.kb, Style::default());
        out.lines(
            debugger,
            &parsed.kb,
            &attrition::table(&renderer, query, counts),
        );
        out.end_line();
        out.line(summary(result));
    } else if result.accounts.is_empty() || result.accounts.len() < result.rows.len() {
        print_answers(out, &renderer, result);
        out.line(summary(result));
    }
}

fn print_account(out: &mut Printout, debugger: &Debugger, account: &HeadAccount) {
    let HeadAccount { why, document, .. } = account;
    let kb = &document.kb;
    let renderer = debugger.renderer(kb, Style::default());
    let mut verdict = answers::verdict(kb, why).plain(&renderer);
    if account.is_nearest_miss {
        verdict += &format!(" The nearest miss is at {}.", kb.clock.show(account.at));
    }
    out.line(verdict + "\n");

    if kb.has_timed_facts() || why.query.is_temporal() {
        let parts = answers::outline(&why.query).into_iter();
        let bars: Vec<_> = parts
            .map(|part| answers::part(&renderer, why, part))
            .collect();
        out.chart(kb.clock, "", &bars);
    }
    out.lines(debugger, kb, &document.lines);
}

fn print_answers(out: &mut Printout, renderer: &Renderer<'_>, result: &QueryResult<'_>) {
    let rows = &result.rows;
    let columns = answers::scale(rows.iter().copied(), BAR_WIDTH);
    // A yes without times is all in the summary.
    if rows.is_empty() || (columns.is_empty() && result.parsed.query.arity == 0) {
        return;
    }

    let labels: Vec<String> = rows
        .iter()
        .map(|row| Line::new(answers::bindings(&row.bindings)).plain(renderer))
        .collect();
    let widest = labels.iter().map(|label| label.width()).max();
    let width = widest.unwrap_or(0).min(WIDEST_LABEL);
    for (row, label) in rows.iter().zip(labels) {
        if columns.is_empty() {
            out.line(label);
            continue;
        }
        // A label is never cut, since it may be the only way to tell two answers apart.
        let label = picture::fit(&label, width.max(label.width()), out.glyphs);
        let bar = answers::matching(&row.times).draw(&columns, out.glyphs);
        let times = if row.times.is_always() {
            "at all times".into()
        } else {
            renderer.kb.clock.show_all(&row.times)
        };
        out.line(format!("{label}  {bar}  {times}"));
    }
    out.end_line();
}

/// `3 answers at 2019-03-04, incomplete`
fn summary(result: &QueryResult<'_>) -> String {
    let mut summary = answers::summary(&result.parsed.query, result.rows.len());
    if let Some(at) = result.at {
        summary += &format!(" at {}", result.clock.show(at));
    }
    if !result.is_complete {
        summary += ", incomplete";
    }
    summary
}
