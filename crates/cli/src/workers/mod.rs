//! Answering questions in child processes, so that a timeout, a lack of memory or a crash costs only one answer.
//!
//! A worker is this same program. It reads a [`Request`] a line and writes a [`Reply`] a line, and `serve` offers that
//! same protocol to other programs.

mod protocol;
mod supervisor;
mod worker;

pub use self::protocol::{Reply, Request};
pub use self::supervisor::Supervisor;
pub use self::worker::work;
use crate::Outcome;
use crate::arguments::Resources;
use crate::failure::Failure;
use crate::runtime::{self, Lines, Watchdog};

/// The hidden command that starts a worker.
pub const WORKER_COMMAND: &str = "worker";
/// The variable that gives a worker or `serve` the process id of its parent, which may be gone before it can ask.
const PARENT_VARIABLE: &str = "ISOGENIES_PARENT";
/// The exit status of a worker that aborted, which is what a failed allocation does.
const ABORTED: i32 = 125;

/// The process that this one should not outlive, if it was told of one.
fn parent() -> Option<u32> {
    std::env::var(PARENT_VARIABLE).ok()?.parse().ok()
}

/// Answers the requests on standard input, one at a time.
pub fn serve(resources: &Resources) -> Outcome {
    parent().map(Watchdog::of_worker).transpose()?;
    let mut supervisor = Supervisor::new(resources, runtime::cores(resources));
    for line in Lines::new(std::io::stdin().lock()) {
        let line = line.map_err(|error| Failure::input(format!("cannot read the requests: {error}")))?;
        let reply = match line.text.and_then(|text| Request::parse(&text)) {
            Ok(request) => Reply { id: request.id.clone(), ..supervisor.ask(request)? },
            Err(failure) => failure.into(),
        };
        runtime::print(&protocol::line(&reply)?)?;
    }
    Ok(true)
}
