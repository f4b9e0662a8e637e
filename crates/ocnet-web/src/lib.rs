//! The library behind the playground. The page sends a request as JSON, and gets JSON back.
//!
//! `web/site/protocol.d.ts` has the same types for the page. All sentences come from [`ocnet::text`].

// Anywhere but in a browser there is no host, and the crate is empty.
#![cfg(target_arch = "wasm32")]

mod ask;
mod form;
mod host;
mod read;
mod walk;

use std::cell::RefCell;

use ocnet::draw::{Format, Parts, Picture};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use ask::Session;
use form::{Form, Note, Outcome};

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "snake_case")]
enum Request {
    /// The text of a file, and its format.
    Open { name: String, bytes: Vec<u8> },
    /// The mistakes in the form.
    Read { form: Form },
    /// The net alone.
    Draw { form: Form, format: String },
    /// The answers, which the next two requests are about.
    Ask { form: Form },
    /// What lies behind one of them.
    Explain { index: usize, format: String },
    /// Their certificate.
    Certify,
    /// The runs on a beginning of a word.
    Walk { form: Form, step: walk::Step },
}

thread_local! {
    /// The latest answers.
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

fn with_session<T>(task: impl FnOnce(&Session) -> Outcome<T>) -> Outcome<T> {
    SESSION.with_borrow(|session| task(session.as_ref().ok_or_else(|| Note::error("press Run first"))?))
}

fn answer(request: Request) -> Outcome<Value> {
    Ok(match request {
        Request::Open { name, bytes } => json(read::open(&name, &bytes)?),
        Request::Read { form } => json(read::notes(&form)),
        Request::Draw { form, format } => {
            let problem = form.problem()?;
            json(drawn(&Picture::of_net_under(problem.net(), &form.options()?).map_err(Note::error)?, &format)?)
        }
        Request::Ask { form } => {
            SESSION.take();
            let session = Session::new(form)?;
            let answers = json(session.answers());
            SESSION.set(Some(session));
            answers
        }
        Request::Explain { index, format } => json(with_session(|session| session.explain(index, &format))?),
        Request::Certify => json(with_session(Session::certificate)?),
        Request::Walk { form, step } => json(walk::walk(&form, &step)?),
    })
}

/// The reply to a request: `{"Ok": ...}`, or `{"Err": note}`.
fn reply(request: &[u8]) -> String {
    json(serde_json::from_slice(request).map_err(Note::error).and_then(answer)).to_string()
}

fn json(value: impl Serialize) -> Value {
    serde_json::to_value(value).expect("a reply is JSON")
}

fn drawn(picture: &Picture<'_>, format: &str) -> Outcome<String> {
    let format: Format = format.parse().map_err(Note::error)?;
    Ok(picture.draw(format, Parts::All).map_err(Note::error)?.text)
}
