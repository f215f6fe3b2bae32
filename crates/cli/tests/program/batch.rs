use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::time::Duration;

use serde_json::Value;

use crate::{PROGRAM, curves, piped, run, run_on};

#[test]
fn a_line_is_the_single_answer_with_its_id() {
    let single = run(&["class", "[0,a,0,2,0]", "--field", "x^2 + 1", "--maps", "--raw_models", "--json"]).answer();
    let line = run_on(&curves(1), &["batch", "class", "--maps", "--raw_models"]).answer();
    assert_eq!(line, single.replacen('{', "{\"id\":\"c0\",", 1));
    let line = run_on("[0,i,0,2,0]", &["batch", "class", "--maps", "--raw-models", "--field", "-1"]).answer();
    assert_eq!(line, single.replacen('{', "{\"id\":1,", 1));
}

#[test]
fn lines_keep_their_order_and_bytes_for_any_thread_count() {
    let runs = ["1", "2", "7"].map(|threads| run_on(&curves(40), &["batch", "class", "--maps", "--threads", threads]));
    assert!(runs.iter().all(|run| run.out == runs[0].out));
    runs[0].assert_fails(1, "5 of 40 items failed");
    for (k, line) in runs[0].lines().iter().enumerate() {
        assert_eq!(line["id"], format!("c{k}"));
        assert_eq!(line["kind"] == "input", k % 7 == 6);
    }
}

#[test]
fn shards_part_the_items() {
    let whole = run_on(&curves(10), &["batch", "reducible"]).lines();
    for index in 1..=3 {
        let shard = run_on(&curves(10), &["batch", "reducible", "--shard", &format!("{index}/3")]).lines();
        assert!(shard.iter().eq(whole.iter().skip(index - 1).step_by(3)));
    }
    run(&["batch", "reducible", "--shard", "0/3"]).assert_fails(2, "1 <= I <= N");
}

#[test]
fn an_answer_does_not_wait_for_the_next_item() {
    let mut child = piped(PROGRAM, &["batch", "reducible"]).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (k, item) in curves(3).lines().enumerate() {
        writeln!(child.stdin.as_ref().unwrap(), "{item}").unwrap();
        assert_eq!(serde_json::from_str::<Value>(&answers.next().unwrap().unwrap()).unwrap()["id"], format!("c{k}"));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn killed_runs_resume_without_losing_or_repeating_a_line() {
    let directory = tempfile::tempdir().unwrap();
    let [input, output] = ["in", "out"].map(|name| directory.path().join(name).display().to_string());
    let items = curves(150);
    fs::write(&input, &items).unwrap();
    let expected = run(&["batch", "reducible", &input]).out;
    for round in 1..=6 {
        // Its input stays open, so the run cannot end before the kill.
        let mut child = piped(PROGRAM, &["batch", "reducible", "--output", &output, "--resume"]).spawn().unwrap();
        child.stdin.as_ref().unwrap().write_all(items.as_bytes()).unwrap();
        while fs::metadata(&output).map_or(0, |file| file.len()) < (round * expected.len() / 8) as u64 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(expected.starts_with(&fs::read_to_string(&output).unwrap()));
    }
    let resume = || run(&["batch", "reducible", &input, "--output", &output, "--resume"]);
    resume().assert_fails(1, "21 of 150");
    assert_eq!(fs::read_to_string(&output).unwrap(), expected);

    let last_line = expected.trim_end().rfind('\n').unwrap();
    for cut in [last_line, last_line + 1, last_line + 4, last_line + 30, expected.len() - 1, expected.len()] {
        fs::write(&output, &expected[..cut]).unwrap();
        resume().assert_fails(1, "21 of 150");
        assert_eq!(fs::read_to_string(&output).unwrap(), expected);
    }
}

#[test]
fn other_files_are_not_harmed() {
    let directory = tempfile::tempdir().unwrap();
    let output = directory.path().join("out").display().to_string();
    let batch = |count, more: &[&str]| run_on(&curves(count), &[&["batch"], more, &["--output", &output]].concat());
    batch(3, &["reducible"]).answer();
    let written = fs::read_to_string(&output).unwrap();
    batch(3, &["reducible"]).assert_fails(2, "--resume");
    batch(3, &["class", "--resume"]).assert_fails(2, "the command reducible");
    batch(2, &["reducible", "--resume"]).assert_fails(2, "past the end");
    batch(3, &["reducible", "--resume", "--shard", "2/2"]).assert_fails(2, "\"c1\"");
    batch(3, &["reducible", "--overwrite", &output]).assert_fails(2, "also the input");
    let held = fs::File::open(&output).unwrap();
    held.lock().unwrap();
    batch(3, &["reducible", "--resume"]).assert_fails(2, "another batch");
    held.unlock().unwrap();
    assert_eq!(fs::read_to_string(&output).unwrap(), written);

    fs::write(&output, "a thesis").unwrap();
    batch(3, &["reducible", "--resume"]).assert_fails(2, "not written by batch");
    batch(3, &["reducible", "--overwrite"]).answer();
    assert_eq!(fs::read_to_string(&output).unwrap(), written);
}
