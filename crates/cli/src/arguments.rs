//! The command line: the tree of commands, and the options that they share.

use std::ffi::OsString;

use clap::{ArgMatches, Args, FromArgMatches};

use crate::commands::{COMMANDS, Entry};
use crate::failure::Failure;
use crate::{batch, formats, manual, workers};

const EXAMPLES: &[&str] = &[
    "primes 'x^2 - 5'",
    "class '[0,-1,1,-10,-20]'",
    "class 'y^2 = x^3 + i*x' --field 'Q(i)' --format svg > graph.svg",
    "qcurve --j '-43136*a + 60992' --field 'Q(sqrt 2)'",
    "batch class curves.csv --output classes.jsonl --resume",
];

const EXIT_STATUS: &str = "Exit status: 0 answered, 1 a computation or a verification failed, 2 bad input or usage.";

// What a run may use. This is no doc comment, because clap would show it as the help of every command.
#[derive(Args, Clone)]
#[command(next_help_heading = "Running")]
pub struct Resources {
    /// Use at most N cores [default: all]. The output is the same for every N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,

    /// Give up on a question after this time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<f64>,

    /// Give up on a question that needs more memory than this, such as 500M or 4G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,

    /// Show no progress and no warnings
    #[arg(long, short)]
    pub quiet: bool,
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| *seconds > 0.0).ok_or("expected a positive number of seconds")
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    /// Less than this does not hold the stacks of one thread.
    const LEAST: u64 = 64 << 20;
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let power = ["", "K", "M", "G", "T"].iter().position(|prefix| *prefix == unit.trim_end_matches(['I', 'B']));
    let bytes = digits.parse::<u64>().ok().zip(power).and_then(|(count, power)| count.checked_mul(1 << (10 * power)));
    bytes.filter(|bytes| *bytes >= LEAST).ok_or("expected a size of at least 64M, such as 500M or 4G")
}

/// Parses the program's arguments, or exits with the help or a message on usage.
pub fn parse() -> ArgMatches {
    let words: Vec<OsString> = std::env::args_os().collect();
    // A positional argument that accepts a leading minus also swallows misspelt options, so it does so only at need.
    let is_negative = |word: &str| {
        word.strip_prefix('-').is_some_and(|rest| !rest.starts_with('-') && !rest.chars().all(char::is_alphabetic))
    };
    program(words.iter().filter_map(|word| word.to_str()).any(is_negative)).get_matches_from(words)
}

/// A group of options, out of the matches of a command that has it.
pub fn read<T: FromArgMatches>(matches: &ArgMatches) -> Result<T, Failure> {
    T::from_arg_matches(matches).map_err(usage_failure)
}

/// The cause in a message of clap's, without its advice on the command line.
pub fn usage_failure(error: clap::Error) -> Failure {
    let text = error.to_string();
    Failure::input(text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default().trim_end())
}

/// All the commands. If `negatives`, a FIELD or CURVE may start with a minus sign.
pub fn program(negatives: bool) -> clap::Command {
    let single = |entry: &Entry| {
        let command = entry.input.arguments(entry.options(), negatives);
        Resources::augment_args(formats::arguments(command, formats::of_command(entry.name)))
            .after_help(examples(entry.examples))
    };
    let serve = clap::Command::new("serve").about("Answer requests in JSON, one a line, for another program");
    clap::Command::new("isogenies")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Isogeny primes of number fields, isogeny classes of elliptic curves, and Q-curves")
        .after_help(format!("{}\n\n{EXIT_STATUS}", examples(EXAMPLES)))
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(COMMANDS.iter().map(single))
        .subcommand(batch::command())
        .subcommand(Resources::augment_args(serve))
        .subcommand(Resources::augment_args(clap::Command::new(workers::WORKER_COMMAND).hide(true)))
        .subcommands(manual::commands())
}

/// The section of a help text that shows these arguments of the program.
pub fn examples(lines: &[&str]) -> String {
    let style = *clap::builder::Styles::default().get_header();
    lines.iter().fold(format!("{style}Examples:{style:#}"), |text, line| text + "\n  isogenies " + line)
}
