//! A progress bar on standard error: only on a terminal, and only once the work has proved long.

use indicatif::{ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use strandline_solver::{Options, Progress};

const PATIENCE: Duration = Duration::from_millis(500);

/// Cleared from the terminal when dropped.
pub struct ProgressBar(Arc<State>);

struct State {
    start: Instant,
    on_terminal: bool,
    bar: OnceLock<indicatif::ProgressBar>,
}

impl ProgressBar {
    pub fn start() -> Self {
        let on_terminal = std::io::stderr().is_terminal();
        Self(Arc::new(State { start: Instant::now(), on_terminal, bar: OnceLock::new() }))
    }

    pub fn show(&self, stage: &str, done: usize, total: usize) {
        self.0.show(stage, done, total);
    }

    /// The same options, with the solver reporting to this bar.
    pub fn watching(&self, options: &Options) -> Options {
        let (mut options, state) = (options.clone(), self.0.clone());
        options.progress = Some(Progress::new(move |stage, done, total| state.show(stage, done, total)));
        options
    }

    /// Takes the bar off the terminal while something else is written there.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.0.bar.get() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl State {
    fn show(&self, stage: &str, done: usize, total: usize) {
        if !self.on_terminal || self.start.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} {elapsed}");
            let bar = indicatif::ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(PATIENCE);
            bar.with_elapsed(self.start.elapsed())
        });
        bar.set_message(stage.to_owned());
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if let Some(bar) = self.0.bar.get() {
            bar.finish_and_clear();
        }
    }
}
