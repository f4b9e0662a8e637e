//! Stores, controllers and environments.

mod case;
mod certificates;
mod controllers;
mod differential;
mod environments;
mod examples;
mod expressions;
