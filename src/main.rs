//! The `overhaul` command.

fn main() {
    overhaul::cli::main()
}
