//! What `--help` needs beyond clap's own layout.

use std::fmt::Write;

use clap::builder::StyledStr;
use clap::{Arg, Command};

const GROUPS: [(&str, &[&str]); 6] = [
    ("Get a verdict on a program, a Turing machine or a machine of your own", &["study", "run", "explain"]),
    ("Measure many terms", &["bench", "search", "slurm", "merge", "repair"]),
    ("Read results, and check them", &["laws", "report", "compare", "rerun"]),
    ("Look inside one run", &["trace", "profile", "reduce", "verify"]),
    ("Make terms", &["gen", "convert", "std"]),
    ("About liam", &["machines", "completions"]),
];

/// The command line, ready to print its help.
pub fn laid_out(command: Command) -> Command {
    grouped(keep_braces(command))
}

/// clap takes `{n}` for a line end. A reset of the style hides it from clap, and shows as nothing.
fn keep_braces(mut command: Command) -> Command {
    let kept =
        |text: Option<&StyledStr>| text.map(|text| text.ansi().to_string().replace("{n}", "{\x1b[0mn}"));
    if let Some(text) = kept(command.get_after_help()) {
        command = command.after_help(text);
    }
    let keep_in_help = |arg: Arg| match kept(arg.get_help()) {
        Some(text) => arg.help(text),
        None => arg,
    };
    command.mut_args(keep_in_help).mut_subcommands(keep_braces)
}

/// clap has one list of commands, so the groups are written into its template.
fn grouped(command: Command) -> Command {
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
