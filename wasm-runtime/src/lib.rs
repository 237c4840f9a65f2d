

pub mod data;
