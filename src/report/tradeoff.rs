//! tradeoff
