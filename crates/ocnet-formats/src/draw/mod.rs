//! Drawings of nets and of their runs.
