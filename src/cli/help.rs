//! The first page of `--help`, with the commands grouped by job. clap lists them under one heading.

use std::fmt::Write;

use clap::Command;

const JOBS: [(&str, &[&str]); 6] = [
    (
        "See what follows",
        &["classify", "entails", "instances", "diff"],
    ),
    ("Find out why", &["explain", "why-not", "module"]),
    ("Find and mend mistakes", &["check", "repair", "reduce"]),
    (
        "Ask about patients and time",
        &["timeline", "query", "criteria", "rewrite", "sql"],
    ),
    ("Change the format", &["convert"]),
    ("Set up a shell", &["completions", "man"]),
];

pub fn grouped(program: Command) -> Command {
    let styles = program.get_styles();
    let header = styles.get_header();
    let literal = styles.get_literal();
    let names = program.get_subcommands().map(Command::get_name);
    let width = names.map(str::len).max().unwrap_or_default();

    let mut template = String::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (job, names) in JOBS {
        _ = writeln!(template, "\n{header}{job}:{header:#}");
        for command in names
            .iter()
            .filter_map(|name| program.find_subcommand(name))
        {
            let name = command.get_name();
            let about = command.get_about().cloned().unwrap_or_default();
            _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    _ = write!(
        template,
        "\n{header}Arguments:{header:#}\n{{positionals}}\n\
         \n{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    program.help_template(template)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::JOBS;
    use crate::cli::Cli;

    #[test]
    fn every_command_has_one_job() {
        let program = Cli::command();
        let mut commands: Vec<&str> = program.get_subcommands().map(|it| it.get_name()).collect();
        let mut listed = JOBS.map(|(_, names)| names).concat();
        commands.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, commands);
    }
}
