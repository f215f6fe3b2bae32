//! The commands that answer questions. Each is one file, and works singly, under `batch` and under `serve`.

mod bounds;
mod class;
mod formal_immersion;
mod primes;
mod qcurve;
mod reducible;
mod type2;
mod verify;

use std::fmt::{self, Display, Write};

use clap::{ArgMatches, Args};
use isogenies::Progress;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::arguments;
use crate::failure::Failure;
use crate::question::{Fields, Input, InputKind, Question};

/// In the order of the help.
#[rustfmt::skip]
pub const COMMANDS: &[Entry] = &[
    // Fields.
    Entry::of::<primes::Options>(),
    Entry::of::<bounds::Options>(),
    Entry::of::<type2::Options>(),
    // Degrees.
    Entry::of::<formal_immersion::Options>(),
    // Curves.
    Entry::of::<reducible::Options>(),
    Entry::of::<class::Options>(),
    Entry::of::<qcurve::Options>(),
    // Certificates.
    Entry::of::<verify::Options>(),
];

/// A command, as the struct of its own options. The struct's doc comment is its help.
pub trait Command: Args + 'static {
    const NAME: &str;
    /// Arguments of the program that show its use.
    const EXAMPLES: &[&str];

    type Input: Input;
    type Answer: Serialize;

    fn answer(&self, input: &Self::Input, progress: &Progress) -> Result<Self::Answer, Failure>;

    /// Writes the answer for a person, to go below the lines that say how the input was read.
    fn text(&self, input: &Self::Input, answer: &Self::Answer, out: &mut String) -> fmt::Result;

    /// Whether the run counts as a success.
    fn holds(_answer: &Self::Answer) -> bool {
        true
    }
}

/// The items as `2, 3, 5`, or `none`.
pub fn list(items: impl IntoIterator<Item: Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".into() } else { items.join(", ") }
}

/// An answer, without its type.
pub struct Answered {
    pub json: Box<RawValue>,
    pub holds: bool,
    /// Empty unless it was asked for.
    pub text: String,
}

/// A command with its options, without its types.
pub trait Answerer {
    fn ask(
        &self,
        question: &Question,
        fields: &mut Fields,
        progress: &Progress,
        with_text: bool,
    ) -> Result<Answered, Failure>;
}

impl<C: Command> Answerer for C {
    fn ask(
        &self,
        question: &Question,
        fields: &mut Fields,
        progress: &Progress,
        with_text: bool,
    ) -> Result<Answered, Failure> {
        let input = C::Input::read(question, fields)?;
        let answer = self.answer(&input, progress)?;
        let mut text = String::new();
        if with_text {
            for (label, line) in input.echo() {
                writeln!(text, "{} {line}", console::style(format!("{label}:")).bold()).map_err(Failure::internal)?;
            }
            self.text(&input, &answer, &mut text).map_err(Failure::internal)?;
        }
        let json = serde_json::value::to_raw_value(&answer).map_err(Failure::internal)?;
        Ok(Answered { json, holds: C::holds(&answer), text })
    }
}

/// What the rest of the program knows of a command.
pub struct Entry {
    pub name: &'static str,
    pub examples: &'static [&'static str],
    pub input: InputKind,
    add_options: fn(clap::Command) -> clap::Command,
    pub answerer: fn(&ArgMatches) -> Result<Box<dyn Answerer>, Failure>,
}

impl Entry {
    const fn of<C: Command>() -> Self {
        Self {
            name: C::NAME,
            examples: C::EXAMPLES,
            input: C::Input::KIND,
            add_options: C::augment_args,
            answerer: |matches| Ok(Box::new(arguments::read::<C>(matches)?)),
        }
    }

    pub fn named(name: &str) -> Result<&'static Self, Failure> {
        COMMANDS.iter().find(|entry| entry.name == name).ok_or_else(|| {
            Failure::input(format!("unknown command {name:.40}; there are {}", list(COMMANDS.iter().map(|c| c.name))))
        })
    }

    /// The command with its own options alone. Each also has a spelling with underscores.
    pub fn options(&self) -> clap::Command {
        (self.add_options)(clap::Command::new(self.name)).mut_args(|option| {
            let is_new = |alias: &String| !option.get_all_aliases().unwrap_or_default().contains(&alias.as_str());
            match option.get_long().filter(|long| long.contains('-')).map(|long| long.replace('-', "_")).filter(is_new)
            {
                Some(alias) => option.alias(alias),
                None => option,
            }
        })
    }
}
