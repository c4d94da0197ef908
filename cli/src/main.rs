//! The `strandline` command.

/// Keeps the pages of one mesh's matrices for the next, where the system's allocator would fault them in anew.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    strandline::run()
}
