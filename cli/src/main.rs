//! The `strandline` command.

fn main() -> std::process::ExitCode {
    strandline::run()
}
