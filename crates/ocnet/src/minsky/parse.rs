//! Reading `.2cm` text.

use std::str::FromStr;

use super::{Command, Counter, Machine};

/// The most commands that a machine may have. Its nets have about five times the square of that
/// number of transitions.
pub const MAX_COMMANDS: usize = 1000;

/// No command has more words and signs than this.
const MOST_TOKENS: usize = 16;

/// Why a text is not a two-counter machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}; {fix}")]
#[non_exhaustive]
pub struct MachineError {
    /// The line of the file, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
    /// How to mend it.
    pub fix: String,
}

/// A cause and a fix.
type Fault = (String, String);

impl FromStr for Machine {
    type Err = MachineError;

    fn from_str(text: &str) -> Result<Self, MachineError> {
        let at = |line| move |(cause, fix)| MachineError { line, cause, fix };
        let (mut commands, mut lines) = (Vec::new(), Vec::new());
        for (line, text) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
            let code = text.split('#').next().unwrap_or_default();
            let tokens = tokens(code);
            if !tokens.is_empty() {
                commands.push(numbered(&tokens, code, commands.len() + 1).map_err(at(line))?);
                lines.push(line);
            }
        }
        if commands.is_empty() {
            return Err(at(1)(("there are no commands".into(), "the shortest machine is `1: halt`".into())));
        }
        for (number, (&command, line)) in (1..).zip(commands.iter().zip(lines)) {
            check_successors(command, number, commands.len()).map_err(at(line))?;
        }
        Ok(Machine { commands })
    }
}

/// Words, numbers and single signs, in lower case.
fn tokens(code: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in code.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}')) {
        let goes_on = (c.is_alphabetic() && last.is_alphabetic()) || (c.is_ascii_digit() && last.is_ascii_digit());
        if !goes_on && !c.is_whitespace() {
            if tokens.len() > MOST_TOKENS {
                break;
            }
            tokens.push(String::new());
        }
        if let Some(token) = tokens.last_mut().filter(|_| !c.is_whitespace()) {
            token.push(c.to_ascii_lowercase());
        }
        last = c;
    }
    tokens
}

fn excerpt(text: &str) -> String {
    format!("{:?}", text.trim().chars().take(40).collect::<String>())
}

fn numbered(tokens: &[String], code: &str, number: usize) -> Result<Command, Fault> {
    if number > MAX_COMMANDS {
        return Err((format!("a machine may have at most {MAX_COMMANDS} commands"), "shorten it".into()));
    }
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    let rest = match &tokens[..] {
        [label, rest @ ..] if label.starts_with(|c: char| c.is_ascii_digit()) => {
            if label.parse() != Ok(number) {
                let cause = format!("command {number} is numbered {}", excerpt(label));
                return Err((cause, "number the commands 1, 2, 3 and so on".into()));
            }
            if let [":" | "." | ")", rest @ ..] = rest { rest } else { rest }
        }
        unnumbered => unnumbered,
    };
    let mut words: Vec<&str> = rest.iter().copied().filter(|&word| !matches!(word, "then" | "," | ";")).collect();
    words.dedup_by(|a, b| *a == "=" && *b == "=");
    let test = |name, zero, positive| {
        Ok(Command::Test { counter: counter(name)?, zero: target(zero)?, positive: target(positive)? })
    };
    match words[..] {
        ["inc", name] => Ok(Command::Inc(counter(name)?)),
        ["dec", name] => Ok(Command::Dec(counter(name)?)),
        ["goto", to] => Ok(Command::Goto(target(to)?)),
        ["halt"] => Ok(Command::Halt),
        ["if", name, sign @ ("=" | ">"), "0", "goto", yes, "else", "goto", no]
        | ["if", name, sign @ ("=" | ">"), "0", "goto", yes, "else", no] => {
            if sign == "=" {
                test(name, yes, no)
            } else {
                test(name, no, yes)
            }
        }
        ["if", ..] => Err((
            format!("{} is not a whole test", excerpt(code)),
            format!("write both branches, as in `{number}: if x=0 goto 1 else goto {}`", number + 1),
        )),
        _ => Err((
            format!("{} is not a command", excerpt(code)),
            "write `inc x`, `dec x`, `goto 1`, `if x=0 goto 1 else goto 2` or `halt`, one to a line".into(),
        )),
    }
}

fn counter(name: &str) -> Result<Counter, Fault> {
    match name {
        "x" => Ok(Counter::X),
        "y" => Ok(Counter::Y),
        _ => Err((format!("there is no counter {}", excerpt(name)), "the counters are x and y".into())),
    }
}

fn target(text: &str) -> Result<usize, Fault> {
    let fault = |_| (format!("there is no command {}", excerpt(text)), "jump to the number of a command".into());
    text.parse().map_err(fault)
}

fn check_successors(command: Command, number: usize, count: usize) -> Result<(), Fault> {
    let jump = |target: usize| match target {
        1.. if target <= count => Ok(()),
        _ => Err((format!("there is no command {target}"), format!("jump to a number from 1 to {count}"))),
    };
    match command {
        Command::Inc(_) | Command::Dec(_) if number == count => {
            Err(("the machine runs past its last command".into(), format!("add `{}: halt`", count + 1)))
        }
        Command::Goto(target) => jump(target),
        Command::Test { zero, positive, .. } => jump(zero).and(jump(positive)),
        _ => Ok(()),
    }
}
