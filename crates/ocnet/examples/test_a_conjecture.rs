//! Looks among small nets for one that refutes a conjecture: "a universal net needs no foresight".

use std::error::Error;

use ocnet::census::{Census, Family};
use ocnet::{Answer, Options, Problem, formats};

fn main() -> Result<(), Box<dyn Error>> {
    let family = Census::new(Family::All, 2);
    let options = Options::default().with_certify(true);
    for number in 0..family.size()? {
        let problem = Problem::new(family.net(number)?);
        let with_foresight = ocnet::universal(&problem, &options)?;
        let without = ocnet::universal(&problem, &options.clone().with_online(true))?;
        if (with_foresight.answer, without.answer) == (Answer::Yes, Answer::No) {
            println!("Net {number} refutes it:\n\n{}", formats::to_ocn(problem.net()));
            for certificate in [with_foresight.certificate, without.certificate].iter().flatten() {
                ocnet::verify(&problem, certificate)?.iter().for_each(|claim| println!("Checked: {claim}."));
            }
            return Ok(());
        }
    }
    println!("No net of two states refutes it.");
    Ok(())
}
