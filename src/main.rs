//! The `latchwork` command.

/// A large design is millions of small allocations on several threads, which system allocators are slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    latchwork::main()
}
