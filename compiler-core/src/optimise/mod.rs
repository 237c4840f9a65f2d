//! Rewrites of the core IR that keep its meaning.
