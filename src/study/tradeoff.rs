//! Trades one objective against another.
