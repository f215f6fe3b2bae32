//! The forms that an answer can be printed in. All but the text are made from its JSON.

mod graph;
mod scripts;
mod table;

use std::fmt;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, ValueEnum};
use isogenies::classes::IsogenyClass;

use self::graph::Graph;
pub use self::table::Table;
use crate::commands::{Answered, list};
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Latex,
    Csv,
    Svg,
    Dot,
    Gp,
    Sage,
    Magma,
}

/// The formats of a batch, the default first.
pub const OF_BATCH: &[Format] = &[Format::Json, Format::Latex, Format::Csv];

/// The formats of a command, the default first.
pub fn of_command(name: &str) -> &'static [Format] {
    use Format::*;
    if name == "class" { &[Text, Json, Latex, Svg, Dot, Gp, Sage, Magma] } else { &[Text, Json, Latex] }
}

fn names(formats: &[Format]) -> impl Iterator<Item = String> {
    formats.iter().filter_map(Format::to_possible_value).map(|value| value.get_name().to_string())
}

/// Adds `--json`, and `--format` with these choices.
pub fn arguments(command: clap::Command, formats: &[Format]) -> clap::Command {
    let json = Arg::new("json").long("json").action(ArgAction::SetTrue).help("The same as --format json");
    let help = format!("How to print the answer [default: {}]", names(formats).next().unwrap_or_default());
    let format = Arg::new("format").long("format").value_name("FORMAT").conflicts_with("json").help(help);
    command.next_help_heading("Output").arg(json).arg(format.value_parser(PossibleValuesParser::new(names(formats))))
}

impl Format {
    /// The format that the command line asks for, if any.
    pub fn chosen(matches: &ArgMatches) -> Option<Self> {
        let named = matches.get_one::<String>("format").and_then(|name| Self::from_str(name, false).ok());
        named.or(matches.get_flag("json").then_some(Self::Json))
    }

    /// The format with this name, if the command has it.
    pub fn named(name: &str, command: &str) -> Result<Self, Failure> {
        let formats = of_command(command);
        let format = Self::from_str(name, false).ok().filter(|format| formats.contains(format));
        format.ok_or_else(|| {
            Failure::input(format!("{command} has no format {name:.40}; it has {}", list(names(formats))))
        })
    }
}

pub fn render(format: Format, command: &str, answered: &Answered) -> Result<String, Failure> {
    let json = answered.json.get();
    let of_class = |write: fn(&IsogenyClass, &mut String) -> fmt::Result| {
        let mut out = String::new();
        write(&serde_json::from_str(json).map_err(Failure::internal)?, &mut out).map_err(Failure::internal)?;
        Ok(out)
    };
    match format {
        Format::Text => Ok(answered.text.clone()),
        Format::Json => Ok(format!("{json}\n")),
        Format::Latex if command == "class" => of_class(table::class_table),
        Format::Latex | Format::Csv => {
            Ok(Table::of_answer(format, command, &serde_json::from_str(json).map_err(Failure::internal)?))
        }
        Format::Svg => of_class(|class, out| graph::svg(&Graph::of(class), out)),
        Format::Dot => of_class(|class, out| graph::dot(&Graph::of(class), out)),
        Format::Gp => of_class(scripts::gp),
        Format::Sage => of_class(scripts::sage),
        Format::Magma => of_class(scripts::magma),
    }
}
