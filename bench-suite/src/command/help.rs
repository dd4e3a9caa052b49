//! The first page of `--help`, with the commands grouped by what the user wants to do.

use std::fmt::Write;

use clap::Command;

const GROUPS: [(&str, &[&str]); 6] = [
    ("Get a verdict on a program, a Turing machine or a machine of your own", &["study", "run", "explain"]),
    ("Measure many terms", &["bench", "search", "slurm", "merge", "repair"]),
    ("Read results, and check them", &["laws", "report", "compare", "rerun"]),
    ("Look inside one run", &["trace", "profile", "reduce", "verify"]),
    ("Make terms", &["gen", "convert", "std"]),
    ("About liam", &["machines", "completions"]),
];

/// clap has one list of commands, so the groups are written into its template.
pub fn grouped(command: Command) -> Command {
    let (heading, name_style) = (*command.get_styles().get_header(), *command.get_styles().get_literal());
    let mut template = String::from("{about}\n\n{usage-heading} {usage}\n");
    for (title, names) in GROUPS {
        _ = writeln!(template, "\n{heading}{title}:{heading:#}");
        for member in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let about = member.get_about().map(ToString::to_string).unwrap_or_default();
            _ = writeln!(template, "  {name_style}{:13}{name_style:#}{about}", member.get_name());
        }
    }
    _ = write!(template, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    command.help_template(template)
}

#[cfg(test)]
pub fn listed() -> Vec<&'static str> {
    GROUPS.iter().flat_map(|(_, names)| names.iter().copied()).collect()
}
