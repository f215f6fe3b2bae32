//! Answers the question on the command line.

use std::path::PathBuf;

use clap::ArgMatches;
use serde_json::value::RawValue;

use crate::arguments::{self, Resources};
use crate::commands::Entry;
use crate::failure::Failure;
use crate::formats::{self, Format};
use crate::question::{Fields, InputKind, Question};
use crate::runtime::{self, Meter, Watchdog};
use crate::{Outcome, batch};

pub fn run(entry: &Entry, matches: &ArgMatches) -> Outcome {
    let resources: Resources = arguments::read(matches)?;
    let format = Format::chosen(matches).unwrap_or(Format::Text);
    let answerer = (entry.answerer)(matches)?;
    runtime::start(&resources, 1)?;
    let watchdog = Watchdog::of_command(resources.timeout)?;
    let mut fields = Fields::default();
    let mut ask = |question: &Question| {
        let meter = Meter::new(resources.quiet);
        watchdog
            .guard(resources.timeout, || answerer.ask(question, &mut fields, &meter.progress(), format == Format::Text))
    };
    if entry.input != InputKind::Document {
        let answered = ask(&Question::from_arguments(matches)?)?;
        runtime::print(formats::render(format, entry.name, &answered)?.as_bytes())?;
        return Ok(answered.holds);
    }

    let file = runtime::open(matches.get_one::<PathBuf>("file").map(PathBuf::as_path))?;
    let (mut count, mut all_hold, mut unreported) = (0, true, None::<Failure>);
    for document in serde_json::Deserializer::from_reader(file).into_iter::<Box<RawValue>>() {
        let document = document.map_err(|error| Failure::input(format!("the input is not JSON: {error}")))?;
        let id = serde_json::from_str::<batch::Labelled>(document.get()).ok().and_then(|labelled| labelled.id);
        count += 1;
        match (ask(&Question { document: Some(document), ..Question::default() }), id) {
            (Ok(answered), id) => {
                all_hold &= answered.holds;
                let output = match (format, id) {
                    (Format::Json, Some(id)) => batch::line_with_id(&id, answered.json.get()) + "\n",
                    (Format::Text, Some(id)) => format!("{id}\n{}", answered.text),
                    _ => formats::render(format, entry.name, &answered)?,
                };
                runtime::print(output.as_bytes())?;
            }
            // A document that cannot be checked does not hide the verdicts on the rest.
            (Err(failure), id) => {
                let name = id.map_or_else(|| count.to_string(), |id| id.to_string());
                let failure = Failure::new(failure.kind, format!("document {name}: {failure}"));
                unreported.replace(failure).inspect(Failure::report);
            }
        }
    }
    match unreported {
        Some(failure) if all_hold => Err(failure),
        Some(failure) => {
            failure.report();
            Ok(false)
        }
        None if count == 0 => Err(Failure::input("the input is empty; expected answers in JSON")),
        None => Ok(all_hold),
    }
}
