//! `ocn completions` and `ocn man`, both made from the definition of the arguments.

use clap::Command;
use clap_complete::Shell;

use crate::output::{Destination, print};
use crate::status::{Outcome, Status};

#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "ocn", &mut script);
        print(script).map(|()| Status::Yes)
    }
}

#[derive(clap::Args)]
pub struct Man {
    #[command(flatten)]
    output: Destination,
}

impl Man {
    /// One page, with a section for each command.
    pub fn run(self, command: Command) -> Outcome {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let (mut page, whole) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        whole.render_title(&mut page)?;
        whole.render_name_section(&mut page)?;
        whole.render_synopsis_section(&mut page)?;
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        page.extend(format!(".SH DESCRIPTION\n.nf\n{}\n.fi\n", help.replace('-', r"\-")).bytes());
        sections(&command, &mut page)?;
        // Not every troff reads UTF-8.
        let spelled = |c: char| if c.is_ascii() { c.to_string() } else { format!(r"\[u{:04X}]", u32::from(c)) };
        let page: String = String::from_utf8_lossy(&page).chars().map(spelled).collect();
        self.output.write(page, &[]).map(|()| Status::Yes)
    }
}

fn sections(parent: &Command, page: &mut Vec<u8>) -> Outcome<()> {
    for command in parent.get_subcommands().filter(|command| command.get_name() != "help") {
        let (mut parts, man) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        man.render_description_section(&mut parts)?;
        man.render_synopsis_section(&mut parts)?;
        man.render_options_section(&mut parts)?;
        page.extend(format!(".SH \"{}\"\n", command.get_bin_name().unwrap_or_default().to_uppercase()).bytes());
        for line in String::from_utf8_lossy(&parts).lines() {
            page.extend(if line.starts_with(".SH") { ".PP" } else { line }.bytes().chain(*b"\n"));
        }
        sections(command, page)?;
    }
    Ok(())
}
