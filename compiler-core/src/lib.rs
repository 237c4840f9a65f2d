//! The Liftlab compiler.

pub mod backend;
pub mod diagnostic;
pub mod editor;
pub mod elotos;
pub mod facts;
pub mod front_end;
pub mod ir;
pub mod optimise;
pub mod pipeline;
pub mod reference;
pub mod shape;
pub mod source;
pub mod xen;
