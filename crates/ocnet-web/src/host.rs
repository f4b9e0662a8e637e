//! The border to the worker in `web/site/worker.js`: two functions each way, and no generated glue.
//!
//! The worker calls `room`, writes a request there and calls `serve`. Messages go back through `send`.
#![allow(unsafe_code, reason = "exports and imports of a WebAssembly module need it")]

use std::cell::RefCell;

/// What a message is. The worker has the same numbers.
#[derive(Clone, Copy)]
pub enum Kind {
    Reply = 0,
    Progress = 1,
    Panic = 2,
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// The address of `length` bytes for the next request.
#[unsafe(no_mangle)]
pub extern "C" fn room(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(Vec::as_mut_ptr)
}

/// Answers the request.
#[unsafe(no_mangle)]
pub extern "C" fn serve() {
    std::panic::set_hook(Box::new(|panic| send(Kind::Panic, &panic.to_string())));
    ocnet::set_clock(|| {
        let now = std::time::Duration::from_secs_f64(imports::milliseconds() / 1000.0);
        // With one thread, a look at the clock is the only chance to say how a search is doing.
        crate::ask::report_progress(now);
        now
    });
    send(Kind::Reply, &crate::reply(&REQUEST.take()));
}

pub fn send(kind: Kind, text: &str) {
    imports::send(kind as u32, text.as_ptr(), text.len());
}

mod imports {
    // SAFETY: the worker gives both functions with these types. `send` only reads, and a view beyond the memory throws.
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        pub safe fn milliseconds() -> f64;
        pub safe fn send(kind: u32, start: *const u8, length: usize);
    }
}
