//! `overhaul fit`.

use crate::error::{Error, Result};

use super::Exit;

/// fit
#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_args: Args) -> Result<Exit> {
    Err(Error::Internal("not built yet".into()))
}
